//! Warns of a PLL range that the datasheet does not give for the line rate.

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
    /// Table 2, stretched to the electrical table's 25 and 110 kHz.
    fn recommended_khz(self) -> (u64, u64) {
        let limits = match self.pixels {
            130 => [25, 30, 45, 89, 110],
            240 => [25, 30, 40, 79, 110],
            _ => [25, 30, 41, 82, 110],
        };
        let row = usize::from(self.range);
        (limits[row], limits[row + 1])
    }

    /// A line is measured in whole clocks, so it suits if it is less than one clock out.
    fn suits(self, period: u64) -> bool {
        let clock_khz = Lm1238::CLOCK_HZ / 1000;
        let (slowest, fastest) = self.recommended_khz();
        (clock_khz / fastest..=clock_khz.div_ceil(slowest)).contains(&period)
    }

    fn warning(self, period: u64) -> Warning {
        let Self { range, pixels } = self;
        let rate = Lm1238::CLOCK_HZ as f64 / 1000.0 / period as f64;
        let (slowest, fastest) = self.recommended_khz();
        Warning {
            rule: "pll-range",
            detail: format!(
                "lines come at {rate:.1} kHz, but PFR {range} with {pixels} pixels per line is for {slowest} to {fastest} kHz"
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
