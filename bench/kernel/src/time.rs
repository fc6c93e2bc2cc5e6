//! Simulated time: durations, and the rate that turns them into cycles.

use std::time::Duration;

/// Nanoseconds of simulated time.
pub const fn ns(count: u64) -> Duration {
    Duration::from_nanos(count)
}

/// Microseconds of simulated time.
pub const fn us(count: u64) -> Duration {
    Duration::from_micros(count)
}

/// Milliseconds of simulated time.
pub const fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// Kilohertz, in hertz.
pub const fn khz(count: u64) -> u64 {
    count * 1000
}

/// Megahertz, in hertz.
pub const fn mhz(count: u64) -> u64 {
    count * 1_000_000
}

/// A time in the largest of ms, µs and ns that shows it: `2.229 ms`.
pub fn show(time: Duration) -> String {
    match time.as_nanos() {
        nanos @ 1_000_000.. => format!("{:.3} ms", nanos as f64 / 1e6),
        nanos @ 1000.. => format!("{:.3} µs", nanos as f64 / 1e3),
        nanos => format!("{nanos} ns"),
    }
}

/// Far beyond any time limit, yet sums of a few cannot overflow.
const FOREVER: u128 = 1 << 60;

pub(crate) fn to_ps(time: Duration) -> u64 {
    (time.as_nanos() * 1000).min(FOREVER) as u64
}

#[doc(hidden)]
pub fn from_ps(ps: u64) -> Duration {
    ns(ps / 1000)
}

/// Time in fractions of a clock. An agent keeps it so that rounding to whole clocks never accumulates.
pub type Ticks = u64;

const TICK_BITS: u32 = 24;

/// The start of a cycle.
pub const fn ticks_at(cycle: u64) -> Ticks {
    cycle << TICK_BITS
}

/// The cycle in which something that happens at `ticks` reaches the pins.
pub const fn cycle_at(ticks: Ticks) -> u64 {
    ticks.div_ceil(1 << TICK_BITS)
}

/// A clock's frequency, for turning times into its cycles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rate {
    pub(crate) hz: u64,
}

impl Rate {
    /// In hertz.
    pub fn hz(self) -> u64 {
        self.hz
    }

    /// A time in fractions of a clock.
    pub fn ticks(self, time: Duration) -> Ticks {
        let ticks = ((time.as_nanos().min(FOREVER) * u128::from(self.hz)) << TICK_BITS) / 1_000_000_000;
        ticks.min(FOREVER) as u64
    }

    /// Likewise, for a time that is no whole count of nanoseconds.
    pub fn ticks_in_seconds(self, seconds: f64) -> Ticks {
        (seconds * self.hz as f64 * ticks_at(1) as f64).round() as u64
    }

    /// The fewest cycles that last at least `time`.
    pub fn cycles_covering(self, time: Duration) -> u64 {
        cycle_at(self.ticks(time))
    }

    /// The most cycles that last at most `time`.
    pub fn cycles_within(self, time: Duration) -> u64 {
        self.ticks(time) >> TICK_BITS
    }

    /// How long so many cycles last.
    pub fn time(self, cycles: u64) -> Duration {
        from_ps(self.edge_ps(2 * cycles))
    }

    /// The time of a clock edge: even ones fall and begin a cycle, odd ones rise.
    pub(crate) fn edge_ps(self, edge: u64) -> u64 {
        (u128::from(edge) * 500_000_000_000 / u128::from(self.hz)).min(FOREVER) as u64
    }
}
