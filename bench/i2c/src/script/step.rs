//! What a script's line can ask for.

use super::pulses::Pulses;
use crate::bus::{Line, Timing};
use std::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Transfer(Transfer),
    Bus(Vec<BusAction>),
    Speed(Timing),
    Spike(Line, Duration),
    Wait(Duration),
    Pin(String, u64),
    Pulses(String, u64, Pulses),
    Reset,
    /// The words of a line for another agent.
    Other(Vec<String>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transfer {
    pub messages: Vec<Request>,
    /// Print a read of two bytes as one word, as `i2cget` does.
    pub as_word: bool,
    /// For `i2cset -m`: the bits of the written value to change. The rest are read first.
    pub mask: Option<Vec<u8>>,
    pub allow_nack: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Write(u8, Vec<u8>),
    Read(u8, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BusAction {
    Start,
    Stop,
    /// SCL goes low, and stays so until the next bit.
    Low,
    /// A value and its count of bits.
    Bits(u32, u32),
}

/// Adds up roughly how long steps take, so that an endless script is refused before it runs.
pub struct Pace {
    bit: Duration,
    total: Duration,
}

impl Default for Pace {
    fn default() -> Self {
        Self { bit: Timing::FAST.low + Timing::FAST.high, total: Duration::ZERO }
    }
}

impl Pace {
    pub fn add(&mut self, step: &Step) -> Duration {
        let bytes = |request: &Request| match request {
            Request::Write(_, bytes) => bytes.len(),
            Request::Read(_, count) => *count,
        };
        let bits = match step {
            Step::Transfer(transfer) => transfer.messages.iter().map(|request| 9 * bytes(request) + 11).sum(),
            Step::Bus(actions) => actions
                .iter()
                .map(|action| if let BusAction::Bits(_, count) = action { *count as usize } else { 2 })
                .sum(),
            _ => 0,
        };
        match step {
            Step::Speed(timing) => self.bit = timing.low + timing.high,
            Step::Wait(time) => self.total = self.total.saturating_add(*time),
            _ => self.total = self.total.saturating_add(self.bit.saturating_mul(bits.try_into().unwrap_or(u32::MAX))),
        }
        self.total
    }
}
