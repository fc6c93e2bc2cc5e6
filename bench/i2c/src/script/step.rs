//! What a script's line can ask for.

use super::pulses::Pulses;
use crate::bus::{Line, Timing};
use std::ops::Range;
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

/// The most bytes in an SMBus block.
pub const LONGEST_BLOCK: usize = 32;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transfer {
    /// At least one.
    pub messages: Vec<Request>,
    pub shown: Shown,
    pub is_quiet: bool,
    /// The last message ends in SMBus's packet error code.
    pub pec: bool,
    pub update: Option<Update>,
    pub allow_nack: bool,
}

/// How what was read is printed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shown {
    #[default]
    Bytes,
    Word,
    /// Without its count.
    SmbusBlock,
    Verbose,
    Raw,
}

/// The reads that `i2cset` makes around its write.
#[derive(Clone, Debug, PartialEq)]
pub struct Update {
    /// Which of the written bytes are the value. Those before it say where to read.
    pub value: Range<usize>,
    /// The bits of the value to change. The rest are read first.
    pub mask: Option<Vec<u8>>,
    pub reads_back: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub address: u8,
    pub payload: Payload,
    /// The letters before its `r` or `w`.
    pub modifiers: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Payload {
    Write(Vec<u8>),
    Read(usize),
    /// A read whose first byte says how many follow.
    Block,
}

impl Request {
    pub fn new(address: u8, payload: Payload) -> Self {
        Self { address, payload, modifiers: String::new() }
    }

    pub fn address_byte(&self) -> u8 {
        self.address << 1 | u8::from(!matches!(self.payload, Payload::Write(_)))
    }

    pub fn is_plain(&self) -> bool {
        self.modifiers.is_empty() && self.payload != Payload::Block
    }

    pub fn most_bytes(&self) -> usize {
        match &self.payload {
            Payload::Write(bytes) => bytes.len(),
            Payload::Read(count) => *count,
            Payload::Block => 256,
        }
    }

    /// The bytes to write, or room for those that are sure to be read.
    pub fn first_contents(&self) -> Vec<u8> {
        match &self.payload {
            Payload::Write(bytes) => bytes.clone(),
            Payload::Read(count) => vec![0; *count],
            Payload::Block => vec![0],
        }
    }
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
        let bits = match step {
            Step::Transfer(transfer) => transfer.messages.iter().map(|request| 9 * request.most_bytes() + 11).sum(),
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
