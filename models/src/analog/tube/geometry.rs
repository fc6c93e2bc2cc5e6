//! Where the beam lands.

use crate::analog::Deflection;

/// The part of the screen's width and height that the picture fills at power-on.
const FILL: f64 = 0.85;
/// The part of a line that the picture takes.
const ACTIVE_LINE: f64 = 0.8;
/// The part of the width that goes for each volt on the east-west output.
const WIDTH_PER_VOLT: f64 = 0.16;

// The LM1229's signals at power-on, which the monitor is aligned to.
const RAMP_PEAK: f64 = 0.9;
const EAST_WEST: f64 = 1.954;
const PHASE: f64 = -0.1245;
const FOCUS_PARABOLA: f64 = 0.554;
/// How much wider the tube draws the top and bottom: about what the default parabola takes off.
const PINCUSHION: f64 = 0.105;

/// The beam's growth for each volt of wrong focus, in screen half-heights.
const BLUR_PER_VOLT: f64 = 0.04;

/// The beam on the screen. The screen runs from −1 to 1 each way, rightwards and downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    /// Across.
    pub x: f64,
    /// Down.
    pub y: f64,
    /// How much wider it is than a spot in focus, in the units of `y`.
    pub blur: f64,
}

/// Where a line's video lands under `deflection`. `across` is 0 at its left end and 1 at its right.
pub fn land(deflection: &Deflection, across: f64) -> Spot {
    let y = (deflection.vdrive - Deflection::REFERENCE) / RAMP_PEAK;
    let sweep = 2.0 * (across + (deflection.phase - PHASE) / ACTIVE_LINE) - 1.0;
    let width = 1.0 - WIDTH_PER_VOLT * (deflection.east_west - EAST_WEST);
    let focus_error = deflection.focus - Deflection::REFERENCE - FOCUS_PARABOLA * y * y;
    Spot { x: FILL * sweep * width * (1.0 + PINCUSHION * y * y), y: FILL * y, blur: BLUR_PER_VOLT * focus_error.abs() }
}
