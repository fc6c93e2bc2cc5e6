//! The LM1229's deflection signals.

use super::curve::{Curve, select};
use crate::lm1229::Outputs;

// Controls that work both ways, from −1 to 1. Their neutral code is one below the default.
const SIGNED_7: Curve = Curve(&[(0.0, -1.0), (63.0, 0.0), (127.0, 1.0)]);
const SIGNED_8: Curve = Curve(&[(0.0, -1.0), (127.0, 0.0), (255.0, 1.0)]);

/// Peak to peak, in volts.
const VSIZE: Curve = Curve(&[(0.0, 1.4), (255.0, 2.2)]);
/// In volts. The range is that at which one step undoes two of C correction.
const VPOS: Curve = Curve(&[(0.0, -0.53), (128.0, 0.0), (255.0, 0.53)]);
// As parts of the ramp's amplitude.
const S_CORRECTION: Curve = Curve(&[(0.0, 0.0), (127.0, 0.1)]);
const C_CORRECTION: f64 = 0.11;

// In volts.
const HSIZE: Curve = Curve(&[(0.0, 1.4), (127.0, 2.5)]);
const PINCUSHION: Curve = Curve(&[(0.0, 0.0), (127.0, 1.2)]);
const TRAPEZOID: f64 = 0.375;
const CORNER: f64 = 0.375;
const FOCUS: Curve = Curve(&[(0.0, 0.0), (127.0, 1.1)]);

// As parts of a line. The last two are 1 µs and 0.5 µs at 31.468 kHz.
const HPOS: Curve = Curve(&[(0.0, -0.25), (255.0, 0.25)]);
const PARALLELOGRAM: f64 = 0.031468;
const BOW: f64 = PARALLELOGRAM / 2.0;

/// The phase shift as pin 20 falls from its upper limit to 1.5 V, as a part of a line.
const HEHT_SHIFTS: [f64; 4] = [0.0256, 0.0317, 0.0381, 0.0444];
const HEHT_SPAN: f64 = 3.4 - 1.5;
/// Where pin 20 shifts nothing, so that 1.5 V gives the table's 2.7 or 2.8 %.
const HEHT_NEUTRAL: f64 = 2.68;
/// The middle of the range of pins 8 and 9.
const VEHT_NEUTRAL: f64 = 2.5;
// For each volt of sag: the part of the ramp that goes, and the volts that E-W gains.
const VEHT1: Curve = Curve(&[(0.0, 0.0), (15.0, 0.044)]);
const VEHT2: Curve = Curve(&[(0.0, 0.0), (15.0, 0.348)]);

/// The pins that sense the tube's high voltage, in volts. They fall as the beam loads it.
///
/// The default is the level at which each corrects nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EhtPins {
    /// Pin 20, for horizontal phase. It acts from 1.4 to 3.4 V.
    pub heht: f64,
    /// Pin 8, for height. It acts from 1 to 4 V.
    pub veht1: f64,
    /// Pin 9, for width. It acts from 1 to 4 V.
    pub veht2: f64,
}

impl Default for EhtPins {
    fn default() -> Self {
        Self { heht: HEHT_NEUTRAL, veht1: VEHT_NEUTRAL, veht2: VEHT_NEUTRAL }
    }
}

/// The LM1229's deflection signals at one place in the field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deflection {
    /// The vertical ramp, in volts. It rises from top to bottom.
    pub vdrive: f64,
    /// The east-west output, in volts. A higher level narrows the line.
    pub east_west: f64,
    /// The dynamic focus output, in volts.
    pub focus: f64,
    /// The horizontal phase, as a part of a line. Positive moves the picture right.
    pub phase: f64,
}

impl Deflection {
    /// The ramp's reference pin, in volts. The focus parabola rests on it too.
    pub const REFERENCE: f64 = 2.5;

    /// The signals at `place`, from 0 at the top of the field to 1 at the bottom.
    pub fn at(controls: &Outputs, eht: &EhtPins, place: f64) -> Self {
        Self::driven(controls, HPOS.at(controls.hpos), eht, place)
    }

    /// Likewise, with HDRIVE measured to `lead` HSYNC by that part of a line, whatever `HPOS` asks for.
    pub fn driven(controls: &Outputs, lead: f64, eht: &EhtPins, place: f64) -> Self {
        // All four come from one ramp, so stopping it leaves them as they are in mid-field.
        let y = if controls.ramp_en { 2.0 * place.clamp(0.0, 1.0) - 1.0 } else { 0.0 };
        Self {
            vdrive: Self::REFERENCE + ramp(controls, eht, y),
            east_west: east_west(controls, eht, y),
            focus: Self::REFERENCE + FOCUS.at(controls.dyn_focus) * y * y,
            phase: lead + correction(controls, eht, y),
        }
    }
}

fn veht_sag(enabled: bool, volts: f64) -> f64 {
    if enabled { VEHT_NEUTRAL - volts.clamp(1.0, 4.0) } else { 0.0 }
}

fn ramp(controls: &Outputs, eht: &EhtPins, y: f64) -> f64 {
    if !controls.ramp_en {
        return 0.0;
    }
    let sag = veht_sag(controls.veht1_en, eht.veht1);
    let amplitude = VSIZE.at(controls.vsize) * (1.0 - VEHT1.at(controls.veht1) * sag);
    // C acts on the result of S: added side by side, their extremes would fold the ramp back.
    let s = y - 2.0 * S_CORRECTION.at(controls.s_corr) * y.powi(3);
    let c = C_CORRECTION * SIGNED_7.at(controls.c_corr) * (1.0 - s * s);
    amplitude * (s / 2.0 + c) + VPOS.at(controls.vpos)
}

fn east_west(controls: &Outputs, eht: &EhtPins, y: f64) -> f64 {
    let corner = if y < 0.0 { controls.top_corner } else { controls.bottom_corner };
    HSIZE.at(controls.hsize)
        + VEHT2.at(controls.veht2) * veht_sag(controls.veht2_en, eht.veht2)
        + TRAPEZOID * SIGNED_7.at(controls.trap) * y
        + PINCUSHION.at(controls.pincushion) * y * y
        + CORNER * SIGNED_7.at(corner) * y.powi(4)
}

fn correction(controls: &Outputs, eht: &EhtPins, y: f64) -> f64 {
    let mut phase = 0.0;
    if controls.hphase_en {
        phase += PARALLELOGRAM * SIGNED_8.at(controls.par) * y;
        phase += BOW * SIGNED_8.at(controls.pin_bal) * y * y;
    }
    if controls.heht_en {
        let sag = HEHT_NEUTRAL - eht.heht.clamp(1.4, 3.4);
        let shift = select(HEHT_SHIFTS, controls.heht) * sag / HEHT_SPAN;
        phase += if controls.heht_pol { shift } else { -shift };
    }
    phase
}
