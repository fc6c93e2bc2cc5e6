//! How soon a slave must answer, by the speed that the bus shows.

use neckboard_core::time::{Rate, ns};
use std::time::Duration;

/// One of UM10204's modes.
#[derive(Clone, Copy)]
pub struct Speed {
    pub name: &'static str,
    /// The least tLOW.
    low: Duration,
    /// The most tVD;DAT and tVD;ACK.
    pub valid: Duration,
    /// The least tSU;DAT.
    pub setup: Duration,
}

pub const SPEEDS: [Speed; 3] = [
    Speed { name: "standard mode", low: ns(4700), valid: ns(3450), setup: ns(250) },
    Speed { name: "fast mode", low: ns(900), valid: ns(900), setup: ns(100) },
    Speed { name: "fast mode plus", low: Duration::ZERO, valid: ns(450), setup: ns(50) },
];

/// A mode's limits in clocks.
#[derive(Clone, Copy)]
pub struct Limits {
    pub speed: Speed,
    low: u64,
    pub valid: u64,
    pub setup: u64,
}

/// The limits of each mode, and which of them apply.
pub struct Modes {
    all: [Limits; 3],
    present: usize,
}

impl Modes {
    /// Until the bus has shown its speed, it counts as being in fast mode.
    pub fn new(rate: Rate) -> Self {
        let within = |time: Duration| rate.cycles_within(time);
        let limits = |speed: Speed| Limits {
            speed,
            low: within(speed.low),
            valid: within(speed.valid),
            setup: within(speed.setup),
        };
        Self { all: SPEEDS.map(limits), present: 1 }
    }

    /// The master held SCL low for so many clocks. A bus a little too quick for fast mode keeps its limits, for as
    /// long as an answer within them still comes before the rise.
    #[inline]
    pub fn follow(&mut self, low: u64) {
        self.present = self.all.iter().position(|limits| low >= limits.low).unwrap_or(2);
    }

    #[inline]
    pub fn present(&self) -> &Limits {
        &self.all[self.present]
    }
}
