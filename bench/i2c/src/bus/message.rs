//! What the monitor reports.

use std::fmt;

/// Something that happened on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A START, or a repeated one.
    Start {
        /// How many bits of a byte it cut off, or `None` on a free bus.
        after_bits: Option<u8>,
    },
    /// A STOP.
    Stop {
        /// How many bits of a byte it cut off, or `None` on a free bus.
        after_bits: Option<u8>,
    },
    /// The byte after a START.
    Address {
        /// The 7-bit address.
        address: u8,
        /// Whether the master reads.
        read: bool,
    },
    /// Any later byte.
    Data(u8),
    /// The ninth bit: true for ACK, false for NACK.
    Ack(bool),
}

/// Everything from one START to the next START or STOP.
///
/// It prints as `w@0x50 ack 0x00 ack 0x12 nack`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The 7-bit address.
    pub address: u8,
    /// Whether the master reads.
    pub read: bool,
    /// The bytes after the address.
    pub data: Vec<u8>,
    /// Whether the address, and then each byte, was acknowledged. The last may be missing, if the
    /// message was cut short.
    pub acks: Vec<bool>,
}

impl Message {
    /// A message of which only the address has been seen.
    pub(crate) fn new(address: u8, read: bool) -> Self {
        Self { address, read, data: Vec::new(), acks: Vec::new() }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ack = |index: usize| self.acks.get(index).map_or("", |&ack| if ack { " ack" } else { " nack" });
        write!(f, "{}@{:#04x}{}", if self.read { 'r' } else { 'w' }, self.address, ack(0))?;
        self.data.iter().enumerate().try_for_each(|(index, byte)| write!(f, " {byte:#04x}{}", ack(index + 1)))
    }
}
