//! The lengths and low times that an HDRIVE line may have, in clocks.

use std::ops::RangeInclusive;

use crate::lm1229::frequency::FREE_RUN;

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

    /// The shortest free-run line of a set that is not empty.
    pub fn fastest(self) -> u64 {
        FREE_RUN[self.0.ilog2() as usize]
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
