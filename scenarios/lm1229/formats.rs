//! The scan formats that the FREQ pins select.

use super::pins::rtl;
use neckboard_bench::prelude::*;
use neckboard_models::Chip;
use neckboard_models::lm1229::Lm1229;

/// A row of the datasheet's Table 1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Format {
    /// FREQ1 and FREQ2: 0 low, 1 high, 2 floating.
    pub pins: [u8; 2],
    /// The free-run frequency, to the table's one decimal.
    pub free_run_khz: f64,
    /// The free-run line in clocks.
    pub divider: u64,
    /// The video that it is meant for.
    pub mode: Mode,
}

/// Table 1.
pub const FORMATS: [Format; 7] = [
    Format { pins: [2, 0], free_run_khz: 15.7, divider: 764, mode: Mode::I480 },
    Format { pins: [0, 0], free_run_khz: 28.1, divider: 427, mode: Mode::I1080_50 },
    Format { pins: [0, 2], free_run_khz: 31.4, divider: 382, mode: Mode::P480 },
    Format { pins: [0, 1], free_run_khz: 33.8, divider: 355, mode: Mode::I1080_60 },
    Format { pins: [1, 0], free_run_khz: 37.9, divider: 317, mode: Mode::SVGA_60 },
    Format { pins: [1, 2], free_run_khz: 45.1, divider: 266, mode: Mode::P720 },
    Format { pins: [1, 1], free_run_khz: 48.0, divider: 250, mode: Mode::SVGA_72 },
];

impl Format {
    /// The row that the FREQ pins select.
    #[inline]
    pub(super) fn selected([freq1, freq2]: [u8; 2]) -> &'static Self {
        let row = if freq1 >= 2 { [2, 0] } else { [freq1, freq2.min(2)] };
        FORMATS.iter().find(|format| format.pins == row).expect("Table 1 has every row")
    }

    /// Sets the FREQ pins.
    pub fn select(self, pins: rtl::Pins) {
        pins.freq1_i.set(self.pins[0]);
        pins.freq2_i.set(self.pins[1]);
    }

    /// Its video, with the line rate a percentage away from free run.
    pub fn off_free_run(self, percent: f64) -> Mode {
        self.mode.at_line_hz(Lm1229::CLOCK_HZ as f64 / self.divider as f64).offset(percent)
    }
}
