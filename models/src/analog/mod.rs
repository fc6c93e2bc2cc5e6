//! Real-number models of the chips' analog halves, and of the tube behind them.
//!
//! A model sees a chip's digital output pins and its analog input pins, never its registers. So it
//! runs alike behind a golden model and behind RTL.
//!
//! ```
//! use neckboard_models::analog::{AnalogPins, Lm1269Path, VideoPath, tube::Board};
//! use neckboard_models::{Chip, lm1269::Lm1269};
//!
//! let outputs = Lm1269::default().outputs();
//! let white = AnalogPins { video: [0.7; 3], ..AnalogPins::default() };
//! let volts = Lm1269Path::default().step(&outputs, &white, 25e-9);
//! assert_eq!(Lm1269Path::guns(&outputs).pixel(volts), [230; 3]);
//! ```

mod clamp;
mod curve;
mod dac;
// Test data for the scenarios, and no part of the API.
#[doc(hidden)]
pub mod datasheet;
mod deflection;
mod lm1229;
mod lm1238;
mod lm1269;
mod lm1279;
mod output;
mod picture;
mod stv9212;
#[cfg(test)]
mod tests;
pub mod tube;

pub use deflection::{Deflection, EhtPins};
pub use lm1229::Lm1229Path;
pub use lm1238::{Lm1238Controls, Lm1238Path};
pub use lm1269::Lm1269Path;
pub use lm1279::Lm1279Path;
pub use picture::Picture;
pub use stv9212::Stv9212Path;

/// One value for each channel: red, green, blue.
pub type Rgb = [f64; 3];

/// How far a standard video signal's white is above its black, in volts.
pub const WHITE: f64 = 0.7;

/// The analog inputs of a video path, in volts. A chip ignores those that it does not have.
///
/// The default is black video with no attenuation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AnalogPins {
    /// The video source, ahead of the coupling capacitors. Its black may be at any level.
    pub video: Rgb,
    /// The LM1229's analog OSD source, likewise.
    pub osd: Rgb,
    /// The beam limiter. It lowers the gain as it falls from 5 V.
    pub abl: f64,
    /// The LM1279's contrast, 0 to 4 V.
    pub contrast: f64,
    /// The LM1279's drives, 0 to 4 V.
    pub drive: Rgb,
}

impl Default for AnalogPins {
    fn default() -> Self {
        Self { video: [0.0; 3], osd: [0.0; 3], abl: 5.0, contrast: 4.0, drive: [4.0; 3] }
    }
}

/// A chip's three video channels and its DC outputs. `Default` is its state at power-on, with
/// every capacitor empty.
pub trait VideoPath: Clone + Default {
    /// The digital pins that steer it.
    type Controls: Copy;

    /// The names of the pins that [`VideoPath::dc_outputs`] gives.
    const DC_PINS: &'static [&'static str];

    /// Holds the inputs for `seconds`, and returns the video outputs at the end, in volts.
    fn step(&mut self, controls: &Self::Controls, pins: &AnalogPins, seconds: f64) -> Rgb;

    /// The DACs and other DC outputs, in volts.
    fn dc_outputs(controls: &Self::Controls) -> Vec<f64>;
}

fn channels(value: impl FnMut(usize) -> f64) -> Rgb {
    std::array::from_fn(value)
}

/// Whether a three-bit colour lights `channel`.
fn lit(colour: u8, channel: usize) -> bool {
    colour & (0b100 >> channel) != 0
}
