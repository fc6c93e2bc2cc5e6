//! The LM1229's video path: clamp, contrast, ABL, OSD mix, brightness, gain, offset, blanking.

use super::clamp::Clamp;
use super::curve::{Curve, bend, select};
use super::output::{Output, Response, Stage};
use super::{AnalogPins, Rgb, VideoPath, WHITE, channels, dac, lit};
use crate::lm1229::Outputs;

/// 2 % above the typical 4.35, which would fall short of the guaranteed 4.75 V output.
const MAX_GAIN: f64 = 4.44;
/// `OSD_TRANS` shares it, so its floor lies between their figures of −20.5 dB and 10 %.
const CONTRAST: Curve = Curve(&[(0.0, 0.097), (127.0, 1.0)]);
const GAIN: Curve = Curve(&[(0.0, 0.2512), (127.0, 1.0)]);
const ABL: Curve = Curve(&[(2.5, 0.5129), (4.5, 1.0)]);
/// In volts at full gain. It enters ahead of the gain, which is how it keeps the colour balance.
const BRIGHTNESS: Curve = Curve(&[(0.0, 0.39), (128.0, 0.0), (255.0, -0.46)]);
const OFFSET: Curve = Curve(&[(0.0, 1.45), (15.0, 0.5)]);
/// In volts at full gain. The second lies between the electrical table's figure and Table 3's.
const OSD_LEVELS: [f64; 4] = [1.75, 2.09, 2.35, 2.65];
const AUX_LEVEL: f64 = 3.0;
const BLANK_LEVEL: f64 = 0.1;
const DAC_HALF_SCALE: f64 = 2.1;
const STAGE: Stage = Stage::with_tail(2.82e-9, Response { rise: 11.65e-9, fall: 11.65e-9, damping: 0.591 }, 4.9);

/// The LM1229's video path. [`Deflection`](super::Deflection) is the chip's other analog half.
#[derive(Clone, Debug, Default)]
pub struct Lm1229Path {
    video_clamp: Clamp,
    osd_clamp: Clamp,
    output: Output,
}

impl VideoPath for Lm1229Path {
    type Controls = Outputs;

    const DC_PINS: &'static [&'static str] = &["dac1", "dac2", "dac3"];

    fn step(&mut self, controls: &Outputs, pins: &AnalogPins, seconds: f64) -> Rgb {
        let video = self.video_clamp.step(controls.clamp, pins.video, seconds);
        let osd = self.osd_clamp.step(controls.clamp, pins.osd, seconds);

        let contrast = if controls.video_en {
            CONTRAST.at(controls.contrast)
        } else if controls.video_trans {
            CONTRAST.at(controls.osd_trans)
        } else {
            0.0
        };
        let video_gain = MAX_GAIN * contrast * ABL.at(pins.abl);
        let osd_level = if controls.osd_aux { AUX_LEVEL } else { select(OSD_LEVELS, controls.osd_contrast) };
        let brightness = BRIGHTNESS.at(controls.brightness);
        let gains = [controls.red_gain, controls.green_gain, controls.blue_gain];

        let target = if controls.power_save {
            [0.0; 3]
        } else if controls.blank {
            [BLANK_LEVEL; 3]
        } else {
            channels(|c| {
                let mixed = if controls.osd_analog {
                    osd_level * osd[c] / WHITE
                } else if lit(controls.osd_rgb, c) {
                    osd_level
                } else {
                    video_gain * bend(video[c], WHITE)
                };
                OFFSET.at(controls.dc_offset) + GAIN.at(gains[c]) * (mixed + brightness)
            })
        };
        self.output.step(&STAGE, target, seconds)
    }

    fn dc_outputs(controls: &Outputs) -> Vec<f64> {
        let codes = [controls.dac1, controls.dac2, controls.dac3];
        dac::bias(codes, controls.dac_half.then_some(DAC_HALF_SCALE), None).to_vec()
    }
}
