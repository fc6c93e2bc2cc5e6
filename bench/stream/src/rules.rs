//! The rules' names, and which of them are waived.

use neckboard_core::check::fail;
use std::cell::RefCell;
use std::fmt::Arguments;

pub(crate) const VALID_HELD: &str = "valid_held";
pub(crate) const PAYLOAD_STABLE: &str = "payload_stable";
pub(crate) const QUIET_IN_RESET: &str = "quiet_in_reset";
pub(crate) const ALL_SENT: &str = "all_sent";
pub(crate) const ALL_TAKEN: &str = "all_taken";
const ALL: [&str; 5] = [VALID_HELD, PAYLOAD_STABLE, QUIET_IN_RESET, ALL_SENT, ALL_TAKEN];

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
        assert!(ALL.contains(&rule), "{}: a stream has no rule {rule}; it has {}", self.agent, ALL.join(", "));
        self.waived.borrow_mut().push(rule.into());
    }

    #[cold]
    pub fn broken(&self, rule: &str, how: Arguments<'_>) {
        if !self.waived.borrow().iter().any(|waived| waived == rule) {
            fail(format!("{}: {rule}: {how}", self.agent));
        }
    }
}
