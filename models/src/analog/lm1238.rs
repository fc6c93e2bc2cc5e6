//! The LM1238's video path: clamp, contrast, ABL, OSD mix, gain, offset, blanking.

use super::clamp::Clamp;
use super::curve::{Curve, bend, select};
use super::output::{Output, Response, Stage};
use super::{AnalogPins, Rgb, VideoPath, WHITE, channels, dac, lit};
use crate::lm1238::Outputs;

const MAX_GAIN: f64 = 4.2;
const CONTRAST: Curve = Curve(&[(0.0, 0.1), (127.0, 1.0)]);
const GAIN: Curve = Curve(&[(0.0, 0.2512), (127.0, 1.0)]);
/// The datasheet places the knee at 3.7 V, but gives no gain there (−1 dB) or at 2 V (−8.5 dB).
const ABL: Curve = Curve(&[(2.0, 0.376), (3.25, 0.708), (3.7, 0.891), (4.8, 1.0)]);
const OFFSET: Curve = Curve(&[(0.0, 0.7), (7.0, 1.4)]);
/// In volts above the video's black, at full gain.
const OSD_LEVELS: [f64; 4] = [0.9, 1.6, 2.4, 2.9];
const OSD_BLACK: f64 = 0.02;
const BLANK_LEVEL: f64 = 0.1;
const DAC_HALF_SCALE: f64 = 2.35;
const STAGE: Stage = Stage::with_tail(1.76e-9, Response { rise: 5.5e-9, fall: 5.2e-9, damping: 0.591 }, 4.5);

/// The digital pins that steer the LM1238's video path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lm1238Controls {
    /// All but the pixel pins.
    pub outputs: Outputs,
    /// The OSD pixel: 0 shows video, and 8 + colour covers it.
    pub pixel: u8,
}

impl From<Outputs> for Lm1238Controls {
    /// With no OSD.
    fn from(outputs: Outputs) -> Self {
        Self { outputs, pixel: 0 }
    }
}

/// The LM1238's video path.
#[derive(Clone, Debug, Default)]
pub struct Lm1238Path {
    clamp: Clamp,
    output: Output,
}

impl VideoPath for Lm1238Path {
    type Controls = Lm1238Controls;

    const DC_PINS: &'static [&'static str] = &["dac1", "dac2", "dac3", "dac4"];

    fn step(&mut self, controls: &Lm1238Controls, pins: &AnalogPins, seconds: f64) -> Rgb {
        let Lm1238Controls { outputs, pixel } = *controls;
        let video = self.clamp.step(outputs.clamp, pins.video, seconds);
        let video_gain = MAX_GAIN * CONTRAST.at(outputs.contrast) * ABL.at(pins.abl);
        let gains = [outputs.red_gain, outputs.green_gain, outputs.blue_gain];

        let target = if outputs.power_save {
            [0.0; 3]
        } else if outputs.blank {
            [BLANK_LEVEL; 3]
        } else {
            channels(|c| {
                let mixed = if pixel == 0 && outputs.video_en {
                    video_gain * bend(video[c], WHITE)
                } else if lit(pixel, c) {
                    select(OSD_LEVELS, outputs.osd_contrast)
                } else {
                    OSD_BLACK
                };
                OFFSET.at(outputs.dc_offset) + GAIN.at(gains[c]) * mixed
            })
        };
        self.output.step(&STAGE, target, seconds)
    }

    fn dc_outputs(controls: &Lm1238Controls) -> Vec<f64> {
        let outputs = controls.outputs;
        let [dac1, dac2, dac3] = dac::bias(
            [outputs.dac1, outputs.dac2, outputs.dac3],
            outputs.dac_half.then_some(DAC_HALF_SCALE),
            outputs.dac_mix.then_some(outputs.dac4),
        );
        vec![dac1, dac2, dac3, dac::full_scale(outputs.dac4)]
    }
}
