//! A monitor around the chips: from volts to light, and from deflection signals to places.
//!
//! No datasheet describes it. It is aligned so that each chip's power-on defaults give a good
//! picture.

mod geometry;
mod guns;
#[cfg(test)]
mod tests;
mod warp;

pub use geometry::{Spot, land};
pub use guns::{Board, Guns};
pub use warp::warp;

/// The tube's, and also that of the display that shows a [`Picture`](super::Picture).
const GAMMA: f64 = 2.2;

/// The level in a picture that gives `light`, where 1 is the most that a picture can hold.
fn encode(light: f64) -> u8 {
    (255.0 * light.max(0.0).powf(1.0 / GAMMA)).round() as u8
}

fn decode(level: u8) -> f64 {
    (f64::from(level) / 255.0).powf(GAMMA)
}
