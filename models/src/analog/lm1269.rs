//! The LM1269's video path: clamp, contrast, ABL, OSD mix, gain, offset, blanking.

use super::clamp::Clamp;
use super::curve::{Curve, bend, from_db};
use super::output::{Output, Response, Stage};
use super::{AnalogPins, Rgb, VideoPath, WHITE, channels, dac, lit};
use crate::lm1269::Outputs;

const MAX_GAIN: f64 = 4.0;
// Unlike its siblings', this chip's attenuators are linear in decibels.
const CONTRAST_DB: Curve = Curve(&[(0.0, -20.0), (127.0, 0.0)]);
const GAIN_DB: Curve = Curve(&[(0.0, -10.0), (127.0, 0.0)]);
/// The table's range ends at 3 V. The text gives one point beyond it.
const ABL_DB: Curve = Curve(&[(2.0, -10.0), (3.0, -8.0), (5.0, 0.0)]);
/// The test settings put code 5 half a volt above code 0, so a step is 100 mV, not the typical 90.
const OFFSET: Curve = Curve(&[(0.0, 0.75), (7.0, 1.45)]);
/// As a part of full video. The datasheet gives codes 1 and 3; we space the four evenly.
const OSD_LEVEL: Curve = Curve(&[(0.0, 0.3916), (3.0, 0.88)]);
const BLANK_LEVEL: f64 = 0.2;
const DAC_HALF_SCALE: f64 = 2.1;
const STAGE: Stage = Stage::with_tail(1.85e-9, Response { rise: 6.33e-9, fall: 5.67e-9, damping: 0.69 }, 4.5);

/// The LM1269's video path.
#[derive(Clone, Debug, Default)]
pub struct Lm1269Path {
    clamp: Clamp,
    output: Output,
}

impl VideoPath for Lm1269Path {
    type Controls = Outputs;

    const DC_PINS: &'static [&'static str] = &["dac1", "dac2", "dac3", "dac4"];

    fn step(&mut self, controls: &Outputs, pins: &AnalogPins, seconds: f64) -> Rgb {
        let video = self.clamp.step(controls.clamp, pins.video, seconds);
        let contrast = from_db(CONTRAST_DB.at(controls.contrast) + ABL_DB.at(pins.abl));
        let gains = [controls.red_gain, controls.green_gain, controls.blue_gain];

        let target = if controls.power_save {
            [0.0; 3]
        } else if controls.blank {
            [BLANK_LEVEL; 3]
        } else {
            channels(|c| {
                let mixed = if !controls.osd_en {
                    contrast * bend(video[c], WHITE)
                } else if lit(controls.osd_rgb, c) {
                    WHITE * OSD_LEVEL.at(controls.osd_contrast)
                } else {
                    0.0
                };
                OFFSET.at(controls.dc_offset) + MAX_GAIN * from_db(GAIN_DB.at(gains[c])) * mixed
            })
        };
        self.output.step(&STAGE, target, seconds)
    }

    fn dc_outputs(controls: &Outputs) -> Vec<f64> {
        let [dac1, dac2, dac3] = dac::bias(
            [controls.dac1, controls.dac2, controls.dac3],
            controls.dac_half.then_some(DAC_HALF_SCALE),
            controls.dac_mix.then_some(controls.dac4),
        );
        vec![dac1, dac2, dac3, dac::full_scale(controls.dac4)]
    }
}
