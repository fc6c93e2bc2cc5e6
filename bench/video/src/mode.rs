//! Video timings.

use anyhow::{Result, anyhow, ensure};
use std::str::FromStr;
use std::time::Duration;

/// A video timing. Start from a constant, [`Mode::new`] or [`Mode::custom`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode {
    pub(super) line_hz: f64,
    /// As shares of a line.
    pub(super) hsync: f64,
    pub(super) hblank: f64,
    /// In lines of a frame.
    pub(super) lines: u32,
    pub(super) vsync_lines: u32,
    pub(super) interlaced: bool,
    pub(super) positive: [bool; 2],
    pub(super) jitter: Duration,
}

impl Mode {
    /// CEA-861 480i, 15.734 kHz.
    pub const I480: Self =
        Self::new(13.5, [720, 739, 801, 858], [480, 488, 494, 525]).polarity(false, false).interlaced();
    /// CEA-861 1080i at 50 Hz, 28.125 kHz.
    pub const I1080_50: Self = Self::new(74.25, [1920, 2448, 2492, 2640], [1080, 1084, 1094, 1125]).interlaced();
    /// CEA-861 480p, 31.469 kHz.
    pub const P480: Self = Self::new(27.0, [720, 736, 798, 858], [480, 489, 495, 525]).polarity(false, false);
    /// CEA-861 1080i at 60 Hz, 33.750 kHz.
    pub const I1080_60: Self = Self::new(74.25, [1920, 2008, 2052, 2200], [1080, 1084, 1094, 1125]).interlaced();
    /// VESA 800×600 at 60 Hz, 37.879 kHz.
    pub const SVGA_60: Self = Self::new(40.0, [800, 840, 968, 1056], [600, 601, 605, 628]);
    /// CEA-861 720p at 60 Hz, 45.000 kHz.
    pub const P720: Self = Self::new(74.25, [1280, 1390, 1430, 1650], [720, 725, 730, 750]);
    /// VESA 800×600 at 72 Hz, 48.077 kHz.
    pub const SVGA_72: Self = Self::new(50.0, [800, 856, 976, 1040], [600, 637, 643, 666]);
    /// VESA 1024×768 at 85 Hz, 68.677 kHz.
    pub const XGA_85: Self = Self::new(94.5, [1024, 1072, 1168, 1376], [768, 769, 772, 808]);

    /// The standard modes, slowest first, by the names that they parse from.
    pub const NAMED: &'static [(&'static str, Self)] = &[
        ("480i", Self::I480),
        ("1080i50", Self::I1080_50),
        ("480p", Self::P480),
        ("1080i60", Self::I1080_60),
        ("800x600@60", Self::SVGA_60),
        ("720p60", Self::P720),
        ("800x600@72", Self::SVGA_72),
        ("1024x768@85", Self::XGA_85),
    ];

    /// A progressive mode with positive sync, from a modeline: the pixel clock, then active, sync
    /// start, sync end and total, across and for a frame.
    ///
    /// # Panics
    /// If those do not increase.
    pub const fn new(pixel_mhz: f64, h: [u32; 4], v: [u32; 4]) -> Self {
        assert!(pixel_mhz > 0.0 && h[0] <= h[1] && h[1] < h[2] && h[2] <= h[3], "horizontal timing must increase");
        assert!(v[0] <= v[1] && v[1] < v[2] && v[2] <= v[3], "vertical timing must increase");
        let total = h[3] as f64;
        Self {
            line_hz: pixel_mhz * 1e6 / total,
            hsync: (h[2] - h[1]) as f64 / total,
            hblank: (h[3] - h[0]) as f64 / total,
            lines: v[3],
            vsync_lines: v[2] - v[1],
            interlaced: false,
            positive: [true; 2],
            jitter: Duration::ZERO,
        }
    }

    /// A progressive mode of any line rate and any count of lines from 2, with typical pulses.
    pub const fn custom(line_hz: f64, lines: u32) -> Self {
        Self { line_hz, ..Self::SVGA_60 }.lines(lines)
    }

    /// With another count of lines in a frame, from 2. Short frames keep scenarios quick.
    pub const fn lines(self, lines: u32) -> Self {
        assert!(lines >= 2, "a frame has at least 2 lines");
        let vsync_lines = if self.vsync_lines > lines / 2 { lines / 2 } else { self.vsync_lines };
        Self { lines, vsync_lines, ..self }
    }

    /// With two fields in a frame, and half-line pulses from 3 lines before VSYNC to 3 after.
    pub const fn interlaced(self) -> Self {
        Self { interlaced: true, ..self }
    }

    /// With positive (`true`) or negative sync pulses.
    pub const fn polarity(self, hsync: bool, vsync: bool) -> Self {
        Self { positive: [hsync, vsync], ..self }
    }

    /// With the line rate, and so the field rate, off by a percentage.
    pub const fn offset(self, percent: f64) -> Self {
        self.at_line_hz(self.line_hz * (1.0 + percent / 100.0))
    }

    /// With another line rate.
    pub const fn at_line_hz(self, line_hz: f64) -> Self {
        Self { line_hz, ..self }
    }

    /// With each line's pulses late by a random time of up to `jitter`.
    pub const fn jitter(self, jitter: Duration) -> Self {
        Self { jitter, ..self }
    }

    /// The line rate.
    pub const fn line_hz(self) -> f64 {
        self.line_hz
    }

    /// The lines in a field.
    pub fn field_lines(self) -> f64 {
        f64::from(self.lines) / if self.interlaced { 2.0 } else { 1.0 }
    }

    /// Whether HSYNC and VSYNC are positive pulses.
    pub const fn is_positive(self) -> (bool, bool) {
        (self.positive[0], self.positive[1])
    }
}

/// A standard mode's name, or a custom mode such as `31.5kHz/525`, with `i` after it to interlace.
impl FromStr for Mode {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_lowercase().replace('×', "x").replace(',', ".");
        if let Some((_, mode)) = Self::NAMED.iter().find(|(known, _)| *known == name) {
            return Ok(*mode);
        }
        let custom = name.split_once("khz/").and_then(|(khz, lines)| {
            Some((khz.parse::<f64>().ok()?, lines.strip_suffix('i').unwrap_or(lines).parse().ok()?))
        });
        let (khz, lines) = custom.ok_or_else(|| {
            let names: Vec<&str> = Self::NAMED.iter().map(|(name, _)| *name).collect();
            anyhow!("unknown video mode {text:?}; choose {}, or write one as 31.5kHz/525", names.join(", "))
        })?;
        ensure!((1.0..=250.0).contains(&khz), "the line rate in {text:?} must be from 1 to 250 kHz");
        ensure!((2..=8192).contains(&lines), "the count of lines in {text:?} must be from 2 to 8192");
        let mode = Self::custom(khz * 1e3, lines);
        Ok(if name.ends_with('i') { mode.interlaced() } else { mode })
    }
}
