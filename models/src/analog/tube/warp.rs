//! Drawing a picture through the geometry.
//!
//! A scan line lands as a level strip. So each is stretched on its own and added to the rows that
//! it touches, and a pixel gets the mean light over the spot's area.

use super::{decode, encode, land};
use crate::analog::{Deflection, Picture, Rgb, channels};

/// The least height of a strip, in pixels. With the ramp stopped, the strips add up to a line.
const THINNEST: f64 = 0.1;

/// What the screen shows of `picture`, at the same size.
///
/// `deflection` gives the signals at each place in the field, from 0 at the top to 1 at the bottom.
pub fn warp(picture: &Picture, deflection: impl Fn(f64) -> Deflection) -> Picture {
    let (width, height) = (picture.width(), picture.height());
    let in_pixels = |position: f64, size: usize| (position + 1.0) / 2.0 * size as f64;
    let signals = |row: f64| deflection(row / height as f64);
    let lights: Vec<f64> = (0..=255).map(decode).collect();
    let mut screen = vec![[0.0; 3]; width * height];

    for row in 0..height {
        let middle = signals(row as f64 + 0.5);
        let [left, right] = [0.0, 1.0].map(|across| in_pixels(land(&middle, across).x, width));
        let [top, bottom] = [row, row + 1].map(|edge| in_pixels(land(&signals(edge as f64), 0.5).y, height));
        let bottom = bottom.max(top + THINNEST);
        let spot = (land(&middle, 0.5).blur * height as f64 / 2.0).hypot(1.0);

        let line = stretch(picture.row(row), &lights, left, right, spot);
        let touched = (top - spot) as usize..((bottom + spot).ceil() as usize).min(height);
        for y in touched {
            let centre = y as f64 + 0.5;
            let overlap = bottom.min(centre + spot / 2.0) - top.max(centre - spot / 2.0);
            if overlap > 0.0 {
                for (sum, light) in screen[y * width..].iter_mut().zip(&line) {
                    *sum = channels(|c| sum[c] + light[c] * overlap / spot);
                }
            }
        }
    }
    Picture::from_fn(width, height, |x, y| screen[y * width + x].map(encode))
}

/// The light in each column when `row` runs from `left` to `right`. Lengths are in pixels.
fn stretch(row: &[[u8; 3]], lights: &[f64], left: f64, right: f64, spot: f64) -> Vec<Rgb> {
    let mut sums = vec![[0.0; 3]];
    for (x, pixel) in row.iter().enumerate() {
        sums.push(channels(|c| sums[x][c] + lights[usize::from(pixel[c])]));
    }

    let scale = row.len() as f64 / (right - left);
    let light_before = |column: f64| {
        let at = ((column - left) * scale).clamp(0.0, row.len() as f64);
        let x = (at as usize).min(row.len() - 1);
        channels(|c| sums[x][c] + (sums[x + 1][c] - sums[x][c]) * (at - x as f64))
    };
    (0..row.len())
        .map(|x| {
            let centre = x as f64 + 0.5;
            let [from, to] = [centre - spot / 2.0, centre + spot / 2.0].map(light_before);
            channels(|c| (to[c] - from[c]) / (spot * scale))
        })
        .collect()
}
