//! Plain RGB buffers, and the built-in patterns.

use super::{Rgb, WHITE};

/// A picture as an image file holds it: 8 bits for each colour, gamma-encoded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// Asks `pixel` for each column and row, in the order of a scan.
    pub fn from_fn(width: usize, height: usize, mut pixel: impl FnMut(usize, usize) -> [u8; 3]) -> Self {
        let pixels = (0..width * height).map(|index| pixel(index % width, index / width)).collect();
        Self { width, height, pixels }
    }

    /// Colour bars, 16 grey steps and a grey ramp, with a circle and a border.
    pub fn test_card(width: usize, height: usize) -> Self {
        // White, yellow, cyan, green, magenta, red, blue, black.
        const BARS: [u8; 8] = [7, 6, 3, 2, 5, 4, 1, 0];
        let pen = pen_width(height);
        let (centre_x, centre_y) = (width as f64 / 2.0, height as f64 / 2.0);
        let radius = 0.9 * centre_x.min(centre_y);

        Self::from_fn(width, height, |x, y| {
            if x < pen || y < pen || x + pen >= width || y + pen >= height {
                return [255; 3];
            }
            let ground = match y * 8 / height {
                0..5 => [4, 2, 1].map(|bit| if BARS[x * 8 / width] & bit != 0 { 191 } else { 0 }),
                5..7 => [(x * 16 / width * 17) as u8; 3],
                _ => [255 - (x * 256 / width) as u8; 3],
            };
            let distance = (x as f64 + 0.5 - centre_x).hypot(y as f64 + 0.5 - centre_y);
            let ink = (pen as f64 + 0.5 - (distance - radius).abs()).clamp(0.0, 1.0);
            ground.map(|level| level + (f64::from(255 - level) * ink) as u8)
        })
    }

    /// White lines on black, in 16 by 12 cells.
    pub fn crosshatch(width: usize, height: usize) -> Self {
        let pen = pen_width(height);
        let on_line = |at: usize, size: usize, cells: usize| {
            (0..=cells).any(|line| {
                let start = line * size.saturating_sub(pen) / cells;
                (start..start + pen).contains(&at)
            })
        };
        Self::from_fn(width, height, |x, y| {
            let white = on_line(x, width, 16) || on_line(y, height, 12);
            [if white { 255 } else { 0 }; 3]
        })
    }

    /// Its columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Its rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Its pixels, row by row. `as_flattened` gives the bytes that an image encoder wants.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// What a video source sends for a pixel, in volts above black.
    ///
    /// # Panics
    ///
    /// If the pixel is outside the picture.
    pub fn volts(&self, x: usize, y: usize) -> Rgb {
        self.row(y)[x].map(|level| WHITE * f64::from(level) / 255.0)
    }

    pub(super) fn row(&self, y: usize) -> &[[u8; 3]] {
        &self.pixels[y * self.width..][..self.width]
    }
}

fn pen_width(height: usize) -> usize {
    (height / 240).max(1)
}
