//! The growth of HDRIVE's low time after enabling.

use std::ops::RangeInclusive;

use super::limits::Rows;

/// The first pulse that must have the full low time.
const PULSES: u64 = 60;

#[derive(Clone, Copy, Debug, Default)]
pub struct SoftStart {
    pulses: u64,
    may_be_one_ahead: bool,
    /// Bounds on the sum, in 1/`PULSES` of a clock. They part when FREQ changes as a line starts.
    least_sum: u64,
    most_sum: u64,
}

impl SoftStart {
    /// A line started with one of `rows` selected.
    pub fn count_pulse(&mut self, rows: Rows) {
        self.pulses += 1;
        self.least_sum += rows.fastest() / 2;
        self.most_sum += rows.slowest() / 2;
    }

    /// HDRIVE was off so briefly that this pulse may date from before or after.
    pub fn count_doubtful_pulse(&mut self, rows: Rows) {
        self.may_be_one_ahead = true;
        self.most_sum = rows.slowest() / 2;
    }

    pub fn may_be_one_ahead(&self) -> bool {
        self.may_be_one_ahead
    }

    /// The number of the pulse in progress, from 1.
    pub fn pulses(&self) -> u64 {
        self.pulses
    }

    pub fn is_ramping(&self) -> bool {
        self.pulses < PULSES
    }

    pub fn is_over(&self) -> bool {
        self.pulses > PULSES
    }

    /// Cuts the `full` low time down to what this pulse may have.
    pub fn low(&self, full: RangeInclusive<u64>) -> RangeInclusive<u64> {
        if !self.is_ramping() {
            return full;
        }
        let (shortest, longest) = full.into_inner();
        let may_be_last = self.may_be_one_ahead && self.pulses + 1 == PULSES;
        let least = shortest.min(self.least_sum.div_ceil(PULSES) - 1);
        let most = if may_be_last || self.least_sum > longest * PULSES {
            longest
        } else {
            longest.min(self.most_sum / PULSES) + 1
        };
        least..=most
    }

    /// An allowed low time shows which sum the chip has, so that doubts do not add up.
    pub fn learn(&mut self, low: u64, shortest_full: u64) {
        self.least_sum = self.least_sum.max((low - 1) * PULSES);
        if low < shortest_full {
            self.most_sum = self.most_sum.min((low + 1) * PULSES);
        }
    }
}
