//! The LM1279's video path: contrast, drive, clamp, OSD mix, blanking.

use super::clamp::Clamp;
use super::curve::Curve;
use super::output::{Output, Response, Stage, WELL_DAMPED};
use super::{AnalogPins, Rgb, VideoPath, channels, lit};
use crate::lm1279::Outputs;

const MAX_GAIN: f64 = 6.8;
const CONTRAST: Curve = Curve(&[(0.0, 0.01778), (4.0, 1.0)]);
const DRIVE: Curve = Curve(&[(0.0, 0.2512), (4.0, 1.0)]);
const BLACK_LEVEL: f64 = 1.35;
/// In volts above the video's black.
const OSD_WHITE: f64 = 2.1;
const OSD_BLACK: f64 = -0.4;
const BLANK_LEVEL: f64 = 0.1;
/// The gain test swings to 6.16 V, so the typical 5 V would fail its guaranteed limit.
const CEILING: f64 = 6.2;
const VIDEO_STAGE: Stage =
    Stage::with_tail(2.19e-9, Response { rise: 6.98e-9, fall: 5.84e-9, damping: WELL_DAMPED }, CEILING);
const OSD_STAGE: Stage = Stage::plain(5e-9, 10e-9, CEILING);

/// The LM1279's video path. Its contrast and drives are in [`AnalogPins`].
#[derive(Clone, Debug, Default)]
pub struct Lm1279Path {
    clamp: Clamp,
    output: Output,
    was_osd: bool,
}

impl VideoPath for Lm1279Path {
    type Controls = Outputs;

    const DC_PINS: &'static [&'static str] = &[];

    fn step(&mut self, controls: &Outputs, pins: &AnalogPins, seconds: f64) -> Rgb {
        let gain = MAX_GAIN * CONTRAST.at(pins.contrast);
        let driven = channels(|c| gain * DRIVE.at(pins.drive[c]) * pins.video[c]);
        let video = self.clamp.step(controls.clamp, driven, seconds);

        let target = channels(|c| {
            if controls.blank {
                BLANK_LEVEL
            } else if !controls.osd_en {
                BLACK_LEVEL + video[c]
            } else if lit(controls.osd_rgb, c) {
                BLACK_LEVEL + OSD_WHITE
            } else {
                BLACK_LEVEL + OSD_BLACK
            }
        });
        let osd_edge = controls.osd_en || self.was_osd;
        self.was_osd = controls.osd_en;
        let stage = if osd_edge { &OSD_STAGE } else { &VIDEO_STAGE };
        self.output.step(stage, target, seconds)
    }

    fn dc_outputs(_: &Outputs) -> Vec<f64> {
        Vec::new()
    }
}
