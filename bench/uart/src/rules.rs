//! The rules' names, and which of them are waived.

use neckboard_core::check::fail;
use std::cell::RefCell;
use std::fmt::Arguments;

pub(crate) const PARITY: &str = "parity";
pub(crate) const STOP_BIT: &str = "stop_bit";
pub(crate) const BIT_TIME: &str = "bit_time";
pub(crate) const FALSE_START: &str = "false_start";
pub(crate) const IDLE_IN_RESET: &str = "idle_in_reset";
pub(crate) const FRAME_IN_TIME: &str = "frame_in_time";
pub(crate) const ALL_FINISHED: &str = "all_finished";
pub(crate) const ALL_TAKEN: &str = "all_taken";
pub(crate) const ALL_SENT: &str = "all_sent";
const ALL: [&str; 9] =
    [PARITY, STOP_BIT, BIT_TIME, FALSE_START, IDLE_IN_RESET, FRAME_IN_TIME, ALL_FINISHED, ALL_TAKEN, ALL_SENT];

pub(crate) struct Rules {
    agent: &'static str,
    waived: RefCell<Vec<String>>,
}

impl Rules {
    pub fn new(agent: &'static str) -> Self {
        Self { agent, waived: RefCell::default() }
    }

    #[track_caller]
    pub fn waive(&self, rule: &str) {
        assert!(ALL.contains(&rule), "{}: a UART has no rule {rule}; it has {}", self.agent, ALL.join(", "));
        self.waived.borrow_mut().push(rule.into());
    }

    #[cold]
    pub fn broken(&self, rule: &str, how: Arguments<'_>) {
        if !self.waived.borrow().iter().any(|waived| waived == rule) {
            fail(format!("{}: {rule}: {how}", self.agent));
        }
    }
}
