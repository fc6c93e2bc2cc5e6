//! The lengths and low times that an HDRIVE line may have, in clocks.

use std::ops::RangeInclusive;

use crate::lm1229::frequency::FREE_RUN;

/// The pulse that must have the full low time.
pub const SOFT_START_PULSES: u64 = 60;

pub fn longest(free_run: u64) -> u64 {
    free_run * 114 / 100
}

/// `free` says that HLOCK has been 0 for the whole line.
pub fn length(free_run: u64, free: bool) -> RangeInclusive<u64> {
    if free { free_run..=free_run } else { (free_run * 86).div_ceil(100)..=longest(free_run) }
}

/// The full low time.
pub fn low(free_run: u64, free: bool) -> RangeInclusive<u64> {
    if free { free_run / 2..=free_run / 2 } else { (free_run * 45).div_ceil(100)..=free_run * 55 / 100 }
}

/// The growth of the low time after enabling.
#[derive(Clone, Copy, Debug, Default)]
pub struct SoftStart {
    pulses: u64,
    /// HDRIVE was off so briefly that its first pulse may have hidden in the latency window.
    may_miss_one: bool,
    retuned: bool,
}

impl SoftStart {
    pub fn new(may_miss_one: bool) -> Self {
        Self { may_miss_one, ..Self::default() }
    }

    pub fn count_pulse(&mut self) {
        self.pulses += 1;
    }

    /// The number of the pulse in progress, from 1.
    pub fn pulses(&self) -> u64 {
        self.pulses
    }

    /// The free-run line changed, which frees the ramp's slope.
    pub fn retune(&mut self) {
        self.retuned = true;
    }

    pub fn is_over(&self) -> bool {
        self.pulses > SOFT_START_PULSES
    }

    /// Cuts the `full` low time down to what this pulse may have, after one of `previous` clocks.
    pub fn low(&self, full: RangeInclusive<u64>, free_run: u64, previous: u64) -> RangeInclusive<u64> {
        if self.pulses >= SOFT_START_PULSES {
            return full;
        }
        let (least, most) = if self.retuned {
            (previous, u64::MAX)
        } else {
            let (half, highest) = (free_run / 2, self.pulses + u64::from(self.may_miss_one));
            let least = (self.pulses * half).div_ceil(SOFT_START_PULSES) - 1;
            let most = if highest < SOFT_START_PULSES { highest * half / SOFT_START_PULSES + 1 } else { u64::MAX };
            (least, most)
        };
        least.min(*full.start())..=most.min(*full.end())
    }
}

/// A set of rows of Table 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rows(u8);

impl Rows {
    pub fn with(self, row: usize) -> Self {
        Self(self.0 | 1 << row)
    }

    /// The longest free-run line of a set that is not empty.
    pub fn slowest(self) -> u64 {
        FREE_RUN[self.0.trailing_zeros() as usize]
    }

    /// Keeps the rows whose free-run line allows `measured`. If none does, says what they allow.
    pub fn narrow(self, measured: u64, allowed: impl Fn(u64) -> RangeInclusive<u64>) -> Result<Self, String> {
        let fitting = self.iter().filter(|&row| allowed(FREE_RUN[row]).contains(&measured));
        let rows = fitting.fold(Self::default(), Self::with);
        if rows != Self::default() {
            return Ok(rows);
        }
        let describe = |row: usize| match allowed(FREE_RUN[row]).into_inner() {
            (least, most) if least == most => format!("{least} (free run {})", FREE_RUN[row]),
            (least, most) => format!("{least} to {most} (free run {})", FREE_RUN[row]),
        };
        Err(self.iter().map(describe).collect::<Vec<_>>().join(" or "))
    }

    fn iter(self) -> impl Iterator<Item = usize> {
        (0..FREE_RUN.len()).filter(move |row| self.0 & 1 << row != 0)
    }
}
