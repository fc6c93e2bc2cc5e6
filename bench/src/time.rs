//! Simulated time: durations, and the clock that turns them into cycles.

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

/// Time in fractions of a clock. Agents keep it so that rounding to whole clocks never accumulates.
pub(crate) type Ticks = u64;

const TICK_BITS: u32 = 24;

pub(crate) const fn ticks_at(cycle: u64) -> Ticks {
    cycle << TICK_BITS
}

/// The cycle in which something that happens at `ticks` reaches the pins.
pub(crate) const fn cycle_at(ticks: Ticks) -> u64 {
    ticks.div_ceil(1 << TICK_BITS)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub hz: u64,
}

impl Clock {
    pub fn ticks(self, time: Duration) -> Ticks {
        let ticks = ((time.as_nanos().min(1 << 60) * u128::from(self.hz)) << TICK_BITS) / 1_000_000_000;
        // Far beyond any time limit, yet sums of a few cannot overflow.
        ticks.min(1 << 60) as u64
    }

    pub fn ticks_in_seconds(self, seconds: f64) -> Ticks {
        (seconds * self.hz as f64 * ticks_at(1) as f64).round() as u64
    }

    pub fn cycles_covering(self, time: Duration) -> u64 {
        cycle_at(self.ticks(time))
    }

    pub fn cycles_within(self, time: Duration) -> u64 {
        self.ticks(time) >> TICK_BITS
    }

    /// The time of a clock edge: even ones fall and begin a cycle, odd ones rise.
    pub fn edge_ps(self, edge: u64) -> u64 {
        (u128::from(edge) * 500_000_000_000 / u128::from(self.hz)) as u64
    }

    pub fn time(self, cycle: u64) -> Duration {
        ns(self.edge_ps(2 * cycle) / 1000)
    }

    pub fn show(self, cycle: u64) -> String {
        format!("{:.3} ms", cycle as f64 * 1e3 / self.hz as f64)
    }
}
