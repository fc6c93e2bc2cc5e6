//! Sync that the chip must lock to.

use crate::lm1229::frequency::{JITTER, MUST_LOCK, near};
use crate::lm1229::periods::Periods;

/// The lines that locking may take.
const LOCK_LINES: u32 = 64;

/// The lines of half-line pulses that lock must ride through.
const RIDE_LINES: u32 = 12;

/// An unbroken run of lines inside ±5.8 %.
#[derive(Clone, Debug, Default)]
pub struct GoodSync {
    last_edge: Option<u64>,
    /// Two half lines count as one period.
    periods: Periods,
    /// Plain lines in a row, before any half-line pulses now in progress.
    plain_lines: u32,
    split_lines: u32,
    /// The length of a line's first half, while its second is in progress.
    first_half: Option<u64>,
    /// While lock is demanded, the first clock that is too late for the next edge.
    overdue_at: Option<u64>,
}

impl GoodSync {
    pub fn demands_lock(&self) -> bool {
        self.overdue_at.is_some()
    }

    pub fn overdue_at(&self) -> Option<u64> {
        self.overdue_at
    }

    pub fn advance(&mut self, now: u64) {
        if self.overdue_at.is_some_and(|overdue| now >= overdue) {
            self.forget();
        }
    }

    pub fn edge(&mut self, now: u64, free_run: u64) {
        if self.last_edge.is_some_and(|last| !self.extend(now - last, free_run)) {
            self.forget();
        }
        self.last_edge = Some(now);

        if self.demands_lock() || self.plain_lines >= LOCK_LINES {
            let longest = match self.first_half {
                Some(_) => self.half_line() + JITTER,
                None => *near(free_run, MUST_LOCK, JITTER).end(),
            };
            self.overdue_at = Some(now + longest + 1);
        }
    }

    pub fn forget(&mut self) {
        *self = Self::default();
    }

    /// Adds the time between two edges to the run. Returns whether the run survives it.
    fn extend(&mut self, interval: u64, free_run: u64) -> bool {
        let is_half = self.demands_lock() && interval.abs_diff(self.half_line()) <= JITTER;
        let period = match (self.first_half.take(), is_half) {
            (None, true) => {
                self.first_half = Some(interval);
                return self.plain_lines >= LOCK_LINES && self.split_lines < RIDE_LINES;
            }
            (Some(first_half), true) => {
                self.split_lines += 1;
                first_half + interval
            }
            // An odd number of halves is a jump in phase, not a vertical interval.
            (Some(_), false) => return false,
            (None, false) => {
                if std::mem::take(&mut self.split_lines) > 0 {
                    self.plain_lines = 0;
                }
                self.plain_lines = self.plain_lines.saturating_add(1);
                interval
            }
        };

        self.periods.push(period);
        let inside = |(lines, clocks)| near(lines * free_run, MUST_LOCK, 1).contains(&clocks);
        near(free_run, MUST_LOCK, JITTER).contains(&period) && self.periods.stretches().all(inside)
    }

    fn half_line(&self) -> u64 {
        self.periods.sum(16) / 32
    }
}
