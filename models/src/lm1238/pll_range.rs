//! Warns of a PLL range that Table 2 does not recommend.

use std::ops::RangeInclusive;

use super::Lm1238;
use crate::{Chip, Warning};

/// A mode change passes through wrong settings, so only a lasting one is reported.
const PATIENCE_LINES: u32 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Setting {
    pub range: u8,
    pub pixels: u32,
}

impl Setting {
    /// Table 2, which has no row for range 0.
    fn recommended_khz(self) -> Option<RangeInclusive<u64>> {
        let limits = match self.pixels {
            130 => [30, 45, 89, 100],
            240 => [30, 40, 79, 100],
            _ => [30, 41, 82, 100],
        };
        let row = usize::from(self.range.checked_sub(1)?);
        Some(limits[row]..=limits[row + 1])
    }

    fn suits(self, period: u64) -> bool {
        let clock_khz = Lm1238::CLOCK_HZ / 1000;
        self.recommended_khz().is_some_and(|khz| {
            (khz.start().saturating_mul(period)..=khz.end().saturating_mul(period)).contains(&clock_khz)
        })
    }

    fn warning(self, period: u64) -> Warning {
        let Self { range, pixels } = self;
        let rate = Lm1238::CLOCK_HZ as f64 / 1000.0 / period as f64;
        let advice = match self.recommended_khz() {
            Some(khz) => format!("for {} to {} kHz", khz.start(), khz.end()),
            None => "for no line rate".to_owned(),
        };
        Warning {
            rule: "pll-range",
            detail: format!(
                "lines come at {rate:.1} kHz, but Table 2 recommends PFR {range} with {pixels} pixels per line {advice}"
            ),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct RangeCheck {
    setting: Setting,
    wrong_lines: u32,
}

impl RangeCheck {
    /// Judges a line that flyback started. A run of wrong lines gives one warning.
    pub fn flyback_line(&mut self, setting: Setting, period: u64) -> Option<Warning> {
        if setting != self.setting {
            *self = Self { setting, wrong_lines: 0 };
        }
        self.wrong_lines = if setting.suits(period) { 0 } else { self.wrong_lines.saturating_add(1) };
        (self.wrong_lines == PATIENCE_LINES).then(|| setting.warning(period))
    }

    /// A free-running line ends the run.
    pub fn free_line(&mut self) {
        self.wrong_lines = 0;
    }
}
