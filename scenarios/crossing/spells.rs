//! The parts of a commotion's round.

use neckboard_bench::regs::Field;

/// Spells of one kind, in a row.
pub struct Spells {
    pub count: usize,
    pub clocks: u64,
    /// Pins that stay regular, and fields that stay as they are and in sight. With any of these or of `still`, there
    /// is no reset, noise or new video.
    pub steady: &'static [&'static str],
    /// Pins that keep their level, fields as above, and registers that are not written.
    pub still: &'static [&'static str],
    /// The chance that the bus is hurried.
    pub hurry: f64,
    /// Once the registers are set, the bus is idle.
    pub is_quiet: bool,
    pub hunt: Option<Hunt>,
    /// Half of the rounds lack them.
    pub is_optional: bool,
}

/// Each byte waits for a rare moment, and little else is disturbed.
#[derive(Clone, Copy)]
pub struct Hunt {
    /// The most clocks to wait for one, and after it.
    pub patience: u64,
    /// A spell changes one or two of these, and no other.
    pub fields: &'static [Field],
}

pub const fn hunt(count: usize, clocks: u64, patience: u64, fields: &'static [Field]) -> Spells {
    Spells { count, clocks, hurry: 1.0, hunt: Some(Hunt { patience, fields }), ..BUSY }
}

pub const BUSY: Spells = Spells {
    count: 1,
    clocks: 4000,
    steady: &[],
    still: &[],
    hurry: 0.95,
    is_quiet: false,
    hunt: None,
    is_optional: false,
};
