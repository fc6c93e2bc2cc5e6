//! The STV9212's video path: input clamp, contrast, ABL, PictureBooST, OSD mix, drive, insertion
//! pulse, output clamp. Also its cut-off and AMPCTL pins.

use super::clamp::Clamp;
use super::curve::{Curve, from_db, select};
use super::output::{Output, Stage};
use super::{AnalogPins, Rgb, VideoPath, channels, lit};
use crate::stv9212::Outputs;

const MAX_GAIN: f64 = 3.981;
// The prohibited codes 0x00 and 0x7f act as their neighbours.
const CONTRAST: Curve = Curve(&[(1.0, 0.03981), (126.0, 1.0)]);
const DRIVE: Curve = Curve(&[(1.0, 0.2239), (126.0, 1.0)]);
const ABL: Curve = Curve(&[(1.0, 0.1778), (3.0, 1.0)]);
/// In volts at full drive.
const OSD_LEVEL: Curve = Curve(&[(0.0, 0.0), (15.0, 4.9)]);
const EDGE_SECONDS: Curve = Curve(&[(0.0, 7e-9), (15.0, 3.5e-9)]);
/// Half a volt below the 8 V supply.
const CEILING: f64 = 7.5;

const BOOST_DB: [f64; 4] = [0.8, 1.6, 2.3, 3.0];
/// In volts at the input, at full contrast.
const BOOST_BRIGHTNESS: [f64; 4] = [0.064, 0.048, 0.032, 0.016];
const VIVACITY: [f64; 4] = [0.125, 0.25, 0.375, 0.5];
const VIVACITY_SECONDS_PER_CODE: f64 = 35e-9;

const INFRA_BLACK: Curve = Curve(&[(0.0, 0.4), (63.0, 2.5)]);
const CUT_OFF_FLOOR: f64 = 0.5;
const CUT_OFF_CEILING: f64 = 4.5;
const AC_BRIGHTNESS_RANGES: [f64; 4] = [0.4, 0.8, 1.25, 1.9];
const DC_BRIGHTNESS_RANGE: f64 = 4.0;
/// Stand-by, blanking and active. The fourth code does not occur.
const AMPCTL: [f64; 4] = [0.08, 1.6, 3.1, 3.1];

/// The STV9212's video path. Channels 1 to 3 are red, green and blue.
///
/// The output clamp puts whatever it meets at the infra-black level. So black sits above that
/// level only once an output clamp pulse has fallen inside an insertion pulse.
#[derive(Clone, Debug, Default)]
pub struct Stv9212Path {
    input_clamp: Clamp,
    /// The video's recent past. Vivacity adds the difference from it.
    lagging: Rgb,
    output_clamp: Clamp,
    output: Output,
}

impl Stv9212Path {
    /// PictureBooST, on video in volts at the input.
    fn boost(&mut self, controls: &Outputs, video: Rgb, seconds: f64) -> Rgb {
        let left = match controls.viv_time {
            0 => 0.0,
            code => (-seconds / (VIVACITY_SECONDS_PER_CODE * f64::from(code))).exp(),
        };
        let peak = channels(|c| (video[c] - self.lagging[c]) * left);
        self.lagging = channels(|c| video[c] - peak[c]);

        if !controls.boost {
            return video;
        }
        let gain = from_db(select(BOOST_DB, controls.pb_contrast));
        if !controls.vivacity {
            return video.map(|volts| gain * volts);
        }
        let vivacity = select(VIVACITY, controls.viv_amplitude);
        let brightness = select(BOOST_BRIGHTNESS, controls.pb_brightness);
        channels(|c| (gain * video[c] + vivacity * peak[c] + brightness).max(0.0))
    }
}

impl VideoPath for Stv9212Path {
    type Controls = Outputs;

    const DC_PINS: &'static [&'static str] = &["co1", "co2", "co3", "ampctl"];

    fn step(&mut self, controls: &Outputs, pins: &AnalogPins, seconds: f64) -> Rgb {
        let video = self.input_clamp.step(controls.icp, pins.video, seconds);
        let contrast = if controls.blank { 0.0 } else { CONTRAST.at(controls.contrast) * ABL.at(pins.abl) };
        let video = self.boost(controls, video.map(|volts| contrast * volts), seconds);

        let drives = [controls.drive1, controls.drive2, controls.drive3];
        let insertion = match (controls.vip, controls.vip_deep) {
            (false, _) => 0.0,
            (true, false) => 0.2,
            (true, true) => 0.4,
        };
        let signal = channels(|c| {
            // Blanking removes PictureBooST's brightness too.
            let mut mixed = if controls.blank { 0.0 } else { MAX_GAIN * video[c] };
            if lit(controls.osd_rgb, c) {
                mixed += OSD_LEVEL.at(controls.osd_contrast);
            }
            DRIVE.at(drives[c]) * mixed - insertion
        });
        let clamped = self.output_clamp.step(controls.ocp, signal, seconds);

        let target = if controls.standby {
            [0.0; 3]
        } else {
            let infra_black = infra_black(controls);
            channels(|c| infra_black[c] + clamped[c])
        };
        let edge = EDGE_SECONDS.at(controls.bandwidth);
        self.output.step(&Stage::plain(edge, edge, CEILING), target, seconds)
    }

    fn dc_outputs(controls: &Outputs) -> Vec<f64> {
        let [co1, co2, co3] = cut_off(controls);
        vec![co1, co2, co3, select(AMPCTL, controls.ampctl)]
    }
}

/// The output clamp's reference, in volts.
pub(super) fn infra_black(controls: &Outputs) -> Rgb {
    let range = match (controls.ac_mode, controls.ibl_narrow) {
        (true, _) => 0.0,
        (false, true) => 1.3,
        (false, false) => 1.8,
    };
    levels(controls).map(|level| INFRA_BLACK.at(controls.ib_offset) + range * level)
}

/// Pins CO1 to CO3, in volts.
pub(super) fn cut_off(controls: &Outputs) -> Rgb {
    let brightness = f64::from(controls.brightness) / 255.0;
    if !controls.ac_mode {
        return [0.0, 0.0, CUT_OFF_FLOOR + DC_BRIGHTNESS_RANGE * brightness];
    }
    let common = select(AC_BRIGHTNESS_RANGES, controls.brightness_range) * brightness;
    let range = if controls.ibl_narrow { 1.85 } else { 3.7 };
    levels(controls).map(|level| (CUT_OFF_FLOOR + common + range * level).min(CUT_OFF_CEILING))
}

/// The three `IBL` fields, from 0 to 1.
fn levels(controls: &Outputs) -> Rgb {
    [controls.ibl1, controls.ibl2, controls.ibl3].map(|code| f64::from(code) / 255.0)
}
