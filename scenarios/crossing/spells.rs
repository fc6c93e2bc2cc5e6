//! The parts of a commotion's round.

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
    /// Half of the rounds lack them.
    pub is_optional: bool,
}

pub const BUSY: Spells =
    Spells { count: 1, clocks: 4000, steady: &[], still: &[], hurry: 0.95, is_quiet: false, is_optional: false };
