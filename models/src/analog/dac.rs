//! The bias DACs of the LM1229, LM1238 and LM1269.

use super::curve::bend;

const FLOOR: f64 = 0.5;
const FULL_SCALE: f64 = 4.2;
/// Only mixing at full scale gets here.
const CEILING: f64 = 4.5;

/// A DAC's output for `code`, where 0xff gives `top` volts.
fn scaled(code: u8, top: f64) -> f64 {
    FLOOR + (top - FLOOR) * bend(f64::from(code) / 255.0, 1.0)
}

pub(super) fn full_scale(code: u8) -> f64 {
    scaled(code, FULL_SCALE)
}

/// DACs 1 to 3. `half_scale` is their top in that mode, and `mixed` is DAC 4's code if it is added.
pub(super) fn bias(codes: [u8; 3], half_scale: Option<f64>, mixed: Option<u8>) -> [f64; 3] {
    let added = mixed.map_or(0.0, |code| (full_scale(code) - FLOOR) / 2.0);
    codes.map(|code| (scaled(code, half_scale.unwrap_or(FULL_SCALE)) + added).min(CEILING))
}
