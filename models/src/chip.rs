//! What every model offers.

use std::fmt;

/// A chip's digital behaviour. `Default` is its state in power-on reset.
///
/// Time is in clocks, from 0 at the first clock out of reset. A model has no latency: an output
/// changes on the clock of its cause.
pub trait Chip: Default {
    /// The input pins other than clock, reset and bus.
    type Inputs: Copy + Default;
    /// The output pins other than the bus.
    type Outputs;

    /// The clock frequency.
    const CLOCK_HZ: u64;

    /// Takes the pins at clock `now`.
    ///
    /// Call it at clock 0, on each clock where a pin changes, at [`Chip::next_change`], and on the
    /// clock of a bus event (before the event) and the one after. More calls do no harm, but no
    /// clock is sampled twice.
    fn sample(&mut self, now: u64, pins: &Self::Inputs);

    /// The next clock on which something happens even if no pin changes.
    fn next_change(&self) -> Option<u64>;

    /// What the output pins must show now.
    fn outputs(&self) -> Self::Outputs;
}

/// A chip's video-rate paths and counters, for a bench that checks exact latencies.
///
/// A video-rate path follows its pins at once and its steering later, so the two are given apart.
pub trait Timed: Chip {
    /// What the registers, latches and counters contribute to the video-rate paths. Small.
    type Steering: Copy + PartialEq;

    /// The counters, timers and filters that can be in mid-run, as short lower-case names.
    const COUNTERS: &'static [&'static str];

    /// The steering now. That of `Self::default()` is the steering in reset.
    fn steering(&self) -> Self::Steering;

    /// Overwrites exactly those outputs that have a video-rate path.
    fn pass_video(steering: Self::Steering, pins: &Self::Inputs, outputs: &mut Self::Outputs);

    /// Bit n is set while `COUNTERS[n]` is in mid-run, as of the last sample.
    fn running(&self) -> u32;
}

/// Packs flags for [`Timed::running`], the first into bit 0.
pub(crate) fn bit_mask<const N: usize>(flags: [bool; N]) -> u32 {
    flags.iter().rev().fold(0, |mask, &flag| mask << 1 | u32::from(flag))
}

/// A chip's answers on I²C, a byte at a time.
pub trait BusChip: Chip {
    /// An address byte followed a START. Returns whether the chip acknowledges it. The other
    /// methods are called only after one that it acknowledged.
    fn select(&mut self, address: u8, read: bool) -> bool;

    /// The master wrote a whole byte. Returns the sub-address that it went to, or `None` if it
    /// was part of the sub-address.
    fn write(&mut self, byte: u8) -> Option<u16>;

    /// The chip starts to send a byte.
    fn read(&mut self) -> ReadByte;

    /// All eight bits of that byte were clocked out.
    fn read_done(&mut self);

    /// What the register at `sub_address` holds, with no side effect.
    fn peek(&self, sub_address: u16) -> ReadByte;

    /// The datasheet rules broken since the last call.
    fn take_warnings(&mut self) -> Vec<Warning>;
}

/// A byte that a chip sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadByte {
    /// The bits.
    pub value: u8,
    /// Which bits are settled. The specification allows either value for the others.
    pub known: u8,
}

/// Use of the chip that its datasheet forbids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The rule's short name, such as `unmapped-address`.
    pub rule: &'static str,
    /// What happened.
    pub detail: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.rule, self.detail)
    }
}
