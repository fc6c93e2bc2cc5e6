//! One scan line's OSD pixels: when each starts and what it shows.

use std::rc::Rc;

use super::Screen;
use super::window::{self, Bitmap};

/// The line lengths that the PLL can follow, in clocks: 120 to 23.4 kHz.
const SHORTEST_LINE: u64 = 400;
const LONGEST_LINE: u64 = 2047;

/// Equal for lines whose pixels start on the same clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PixelTiming {
    pixels: u32,
    /// The clocks that the pixels are spread over.
    span: u32,
    /// The first pixel's delay, in units of 1/`pixels` clock.
    phase: u32,
}

impl PixelTiming {
    /// Spreads `pixels` over a line expected to last `period` clocks.
    pub(super) fn new(period: u64, pixels: u32, half_pixel_late: bool) -> Self {
        let period = period.clamp(SHORTEST_LINE, LONGEST_LINE) as u32;
        // The margin lets a slightly shorter line finish its pixels.
        let span = period - period / 64;
        let phase = if half_pixel_late { span / 2 } else { 0 };
        Self { pixels, span, phase }
    }
}

/// The row of the window that a scan line crosses.
#[derive(Clone, Debug)]
pub(super) struct WindowRow {
    pub bitmap: Rc<Bitmap>,
    pub screen: Screen,
    pub y: usize,
    pub left: usize,
}

/// A scan line, as decided at its start. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct ScanLine {
    pub(super) field: u64,
    pub(super) index: u32,
    pub(super) timing: PixelTiming,
    pub(super) burn_in: bool,
    pub(super) window: Option<WindowRow>,
}

impl ScanLine {
    /// The number of its field, from 1. It is 0 before the first field.
    pub fn field(&self) -> u64 {
        self.field
    }

    /// Its place in the field, from 0. Before the first field it counts from power-on.
    pub fn index(&self) -> u32 {
        self.index
    }

    /// The pixels it has, unless the next line cuts it short.
    pub fn pixel_count(&self) -> usize {
        self.timing.pixels as usize
    }

    /// Each pixel's start, in clocks after the line's start.
    pub fn pixel_clocks(&self) -> impl ExactSizeIterator<Item = u32> + use<> {
        let PixelTiming { pixels, span, phase } = self.timing;
        // ⌈(k × span + phase) / pixels⌉, kept as a quotient and a remainder.
        let (step, step_rest) = (span / pixels, span % pixels);
        let first = phase + pixels - 1;
        let (mut clock, mut rest) = (first / pixels, first % pixels);
        (0..pixels).map(move |_| {
            let start = clock;
            clock += step;
            rest += step_rest;
            if rest >= pixels {
                rest -= pixels;
                clock += 1;
            }
            start
        })
    }

    /// A key for caching [`ScanLine::pixel_clocks`].
    pub fn timing(&self) -> PixelTiming {
        self.timing
    }

    /// The part of the window at `pixel`, such as `icon` or `up button`, with x and y inside the
    /// window. `None` outside it.
    pub fn place(&self, pixel: usize) -> Option<(&'static str, usize, usize)> {
        let row = self.window.as_ref()?;
        let x = pixel.checked_sub(row.left)?;
        (x < window::WIDTH && pixel < self.pixel_count()).then(|| (window::part_at(x, row.y), x, row.y))
    }

    /// The screen in the icon's place, if this line shows any part of the window.
    pub fn screen(&self) -> Option<Screen> {
        self.window.as_ref().map(|row| row.screen)
    }

    /// The same line with `screen` in the icon's place. It copies the whole window.
    pub fn showing(&self, screen: Screen) -> ScanLine {
        let mut line = self.clone();
        if let Some(row) = &mut line.window {
            row.screen = screen;
            Rc::make_mut(&mut row.bitmap).icon(screen);
        }
        line
    }

    /// Fills `row` with 0 for each pixel that shows video, and 8 + colour for each that covers it.
    ///
    /// # Panics
    ///
    /// If `row` is not [`ScanLine::pixel_count`] long.
    pub fn paint(&self, row: &mut [u8]) {
        assert_eq!(row.len(), self.pixel_count(), "a row needs one byte for each pixel");
        row.fill(if self.burn_in { window::WHITE } else { 0 });
        if let Some(window) = &self.window
            && let Some(rest) = row.get_mut(window.left..)
        {
            let width = rest.len().min(window::WIDTH);
            rest[..width].copy_from_slice(&window.bitmap.row(window.y)[..width]);
        }
    }
}
