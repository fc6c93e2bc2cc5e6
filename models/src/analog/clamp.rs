//! DC restoration.

use super::{Rgb, channels};

/// Short enough for the 200 ns pulse that the datasheets guarantee.
const TIME_CONSTANT: f64 = 30e-9;

/// Three capacitors that learn a signal's level during a pulse, and take it off from then on.
#[derive(Clone, Debug, Default)]
pub(super) struct Clamp {
    held: Rgb,
}

impl Clamp {
    /// Returns `signal` relative to its level in the last pulse.
    pub fn step(&mut self, pulse: bool, signal: Rgb, seconds: f64) -> Rgb {
        if pulse {
            let left = (-seconds / TIME_CONSTANT).exp();
            self.held = channels(|c| signal[c] + (self.held[c] - signal[c]) * left);
        }
        channels(|c| signal[c] - self.held[c])
    }
}
