//! From a chip's outputs to light.

use super::{GAMMA, encode};
use crate::analog::{
    Lm1229Path, Lm1238Path, Lm1269Path, Lm1279Path, Rgb, Stv9212Path, VideoPath, channels, dac, stv9212,
};

/// How hard a chip's white drives a gun at power-on. The rest is room to turn the controls up.
const DEFAULT_DRIVE: f64 = 230.0 / 255.0;
/// The part of that white's swing by which one volt on a bias pin lifts a gun.
const LIFT_PER_VOLT: f64 = 0.15;

/// The three guns, as biased by a chip's DC outputs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guns {
    /// The video output at which each starts to glow, in volts.
    cut_off: Rgb,
    /// From black to white at power-on, in volts.
    swing: f64,
}

impl Guns {
    /// `bias` is how far each gun's bias pins are above their power-on level, in volts.
    fn new(black: Rgb, swing: f64, bias: Rgb) -> Self {
        Self { cut_off: channels(|c| black[c] - LIFT_PER_VOLT * swing * bias[c]), swing }
    }

    /// DACs 1 to 3 bias red, green and blue. DAC 4 drives the grid, unless it is mixed into them.
    fn with_four_dacs(black: f64, swing: f64, dacs: &[f64], mixed: bool) -> Self {
        let default = dac::full_scale(0x80);
        let grid = if mixed { 0.0 } else { dacs[3] - default };
        Self::new([black; 3], swing, channels(|c| dacs[c] - default + grid))
    }

    /// The light from the video outputs `volts`. 1 is the most that a picture can hold.
    pub fn light(&self, volts: Rgb) -> Rgb {
        channels(|c| {
            let drive = DEFAULT_DRIVE * (volts[c] - self.cut_off[c]) / self.swing;
            drive.max(0.0).powf(GAMMA)
        })
    }

    /// That light as a pixel of a [`Picture`](crate::analog::Picture).
    pub fn pixel(&self, volts: Rgb) -> [u8; 3] {
        self.light(volts).map(encode)
    }
}

/// The neck board that joins a video path to the tube. A higher bias pin gives more light.
pub trait Board: VideoPath {
    /// The guns under these controls. Only the DC outputs move them, so once a line is enough.
    fn guns(controls: &Self::Controls) -> Guns;
}

impl Board for Lm1229Path {
    fn guns(controls: &Self::Controls) -> Guns {
        let dacs = Self::dc_outputs(controls);
        Guns::new([0.69; 3], 1.98, channels(|c| dacs[c] - dac::full_scale(0)))
    }
}

impl Board for Lm1238Path {
    fn guns(controls: &Self::Controls) -> Guns {
        let mixed = controls.outputs.dac_mix;
        Guns::with_four_dacs(1.1, 1.875, &Self::dc_outputs(controls), mixed)
    }
}

impl Board for Lm1269Path {
    fn guns(controls: &Self::Controls) -> Guns {
        Guns::with_four_dacs(1.25, 1.205, &Self::dc_outputs(controls), controls.dac_mix)
    }
}

impl Board for Lm1279Path {
    fn guns(_: &Self::Controls) -> Guns {
        Guns::new([1.35; 3], 4.76, [0.0; 3])
    }
}

impl Board for Stv9212Path {
    fn guns(controls: &Self::Controls) -> Guns {
        const SWING: f64 = 0.897;
        let pins = stv9212::cut_off(controls);
        if controls.ac_mode {
            // The cathodes are restored at infra-black, so its level at the chip does not matter.
            let black = stv9212::infra_black(controls).map(|volts| volts + 0.4);
            Guns::new(black, SWING, pins.map(|volts| volts - 1.83))
        } else {
            // CO3 drives the grid.
            Guns::new([2.519; 3], SWING, [pins[2] - 2.508; 3])
        }
    }
}
