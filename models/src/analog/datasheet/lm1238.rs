//! The LM1238's figures and controls.

use super::Direction::Rises;
use super::control::field;
use super::figure::{limit, typ, within};
use super::meter::{Meter, outlier};
use super::national::{Dacs, TYPICAL_WINS, above, gain_controls, mismatch, tracking};
use super::probe::Measure;
use super::{Control, Datasheet, Figure, Fixture, golden};
use crate::analog::{Lm1238Path, Rgb, WHITE};
use crate::lm1238::Lm1238;

type Setting = super::Setting<Lm1238>;

const GAINS: [u16; 3] = [0x0812, 0x0811, 0x0810];
const CONTRAST: u16 = 0x0813;
const DACS: [u16; 4] = [0x0816, 0x0814, 0x0815, 0x0817];
const OFFSET: u16 = 0x0818;

const HALF: u8 = 0x20;
const MIX: u8 = 0x40;

const BLACK_PIXEL: u8 = 8;
const WHITE_PIXEL: u8 = 15;

/// Table 1's test settings.
fn test(number: u8) -> Setting {
    let (contrast, gain, offset) = match number {
        2 => (0x00, 0x7f, 5),
        3 => (0x7f, 0x7f, 7),
        // This gain gives the 2 V swing that it asks for.
        4 => (0x7f, 0x49, 5),
        5 => (0x40, 0x7f, 5),
        6 => (0x7f, 0x40, 5),
        7 => (0x7f, 0x00, 5),
        8 => (0x7f, 0x7f, 5),
        _ => unreachable!("no transfer figure uses setting {number}"),
    };
    Setting::new(&[(CONTRAST, contrast), (OFFSET, offset)]).with_all(&GAINS, gain)
}

fn dacs(mode: u8, count: usize) -> Dacs<Lm1238> {
    Dacs { base: Setting::new(&[(OFFSET, mode)]), registers: &DACS[..count] }
}

/// The outputs where `pixel` covers white video.
fn osd(setting: &Setting, pixel: u8) -> Meter<Lm1238, Rgb> {
    setting.probe(move |p| {
        p.controls.pixel = pixel;
        p.outputs(WHITE)
    })
}

fn osd_level(setting: &Setting, pixel: u8) -> Meter<Lm1238> {
    osd(setting, pixel).map(|levels| outlier(&levels))
}

fn video_figures() -> Vec<Figure<Lm1238>> {
    let black = |offset| test(4).with(OFFSET, offset).black();
    let below_full = |number| test(number).swing().db_over(test(8).swing());
    let flyback = test(4).holding(|pins| pins.hflyback = true);
    vec![
        typ("V_O BLK", "Black, setting 4, `OFFSET` 0xd5", 1.2, "V").fitted(black(0xd5)),
        typ("V_O BLK STEP", "Offset step, setting 4", 100.0, "mV").fitted(black(7).minus(black(0)).times(1000.0 / 7.0)),
        typ("V_O Max", "White, setting 3", 4.3, "V").min(3.9).follows(test(3).white()),
        limit("V_BLANK Max", "Blanked, setting 4", "V").min(0.0).max(0.25).fitted(flyback.white()),
        limit("t_PW CLAMP", "Clamp pulse needed", "ns").max(200.0).fitted(test(4).clamp_time()),
        typ("LE", "16-step staircase, setting 4", 5.0, "%").fitted(test(4).linearity_error()),
        typ("t_r", "Rise time, setting 4", 3.7, "ns").fitted(test(4).rise_time()),
        typ("OS_R", "Rising overshoot", 2.0, "%").fitted(test(4).rise_overshoot()),
        typ("t_f", "Fall time, setting 4", 3.5, "ns").fitted(test(4).fall_time()),
        typ("OS_F", "Falling overshoot", 2.0, "%").fitted(test(4).fall_overshoot()),
        typ("BW", "−3 dB, setting 4", 110.0, "MHz").fitted(test(4).bandwidth()),
        typ("A_V Max", "Setting 8", 4.2, "V/V").min(3.8).fitted(test(8).gain()),
        typ("A_V C-50%", "Contrast 0x40 (setting 5)", -5.2, "dB").follows(below_full(5)),
        typ("A_V Min", "Contrast 0x00 (setting 2)", -20.0, "dB").fitted(below_full(2)),
        typ("A_V G-50%", "Gain 0x40 (setting 6)", -4.2, "dB").follows(below_full(6)),
        typ("A_V G-Min", "Gain 0x00 (setting 7)", -12.0, "dB").fitted(below_full(7)),
        within("A_V Match", "Setting 3", 0.5, "dB").zero(test(3).gain_mismatch()),
        within("A_V Track", "Setting 8 to 5", 0.5, "dB").zero(test(8).gain_tracking(&test(5))),
        typ("V_ABL TH", "ABL starts", 4.8, "V").fitted(test(4).abl_range().map(|r| r[1])),
        typ("V_ABL Range", "ABL's span", 2.8, "V").fitted(test(4).abl_range().map(|r| r[1] - r[0])),
        typ("A_V 3.25", "ABL at 3.25 V, setting 4", -3.0, "dB").fitted(test(4).abl_gain(3.25)),
    ]
}

fn osd_figures() -> Vec<Figure<Lm1238>> {
    let contrast = |code: u8| test(3).with(OFFSET, code << 3 | 7);
    let white = |code| osd_level(&contrast(code), WHITE_PIXEL);
    let swings = |code| above(osd(&contrast(code), WHITE_PIXEL), osd(&contrast(code), BLACK_PIXEL));
    let lowest = test(8).with(OFFSET, 0x18);
    vec![
        typ("V_OSDHIGH max", "White OSD, setting 3, contrast 3", 4.3, "V").fitted(white(3)),
        typ("V_OSDHIGH 10", "The same, contrast 2", 3.8, "V").fitted(white(2)),
        typ("V_OSDHIGH 01", "The same, contrast 1", 3.0, "V").fitted(white(1)),
        typ("V_OSDHIGH 00", "The same, contrast 0", 2.3, "V").fitted(white(0)),
        typ("ΔV_OSD (Black)", "From video black, setting 8, `OFFSET` 0x18", 20.0, "mV")
            .fitted(osd_level(&lowest, BLACK_PIXEL).minus(lowest.black()).times(1000.0)),
        within("ΔV_OSD (White)", "Between channels", 5.0, "%").zero(swings(3).map(mismatch)),
        within("V_OSD-out (Track)", "OSD contrast 3 to 0", 5.0, "%").zero(tracking(swings(3), swings(0))),
    ]
}

fn dac_figures() -> Vec<Figure<Lm1238>> {
    let (full, half) = (dacs(0, 4), dacs(HALF, 3));
    vec![
        typ("V_Min DAC", "Code 0x00", 0.5, "V").max(0.7).fitted(full.at(0x00)),
        typ("V_Max DAC Mode 00", "Code 0xff", 4.2, "V").min(3.5).fitted(full.at(0xff)),
        typ("text", "DAC at 0xff", 4.5, "V").not_followed(4.2, TYPICAL_WINS, full.at(0xff)),
        typ("V_Max DAC Mode 01", "Code 0xff, half scale", 2.35, "V").min(1.85).fitted(half.at(0xff)),
        typ("text", "DAC at 0xff, half scale", 2.5, "V").not_followed(2.35, TYPICAL_WINS, half.at(0xff)),
        typ("text", "DAC 4 mixed in", 50.0, "%").fitted(dacs(HALF | MIX, 3).mixed_percent(DACS[3])),
        typ("Linearity", "DAC, 16-level staircase", 5.0, "%").fitted(full.linearity_error()),
        within("Monotonicity", "DAC, worst step", 0.5, "LSB").follows(full.step_error()),
    ]
}

impl Datasheet for Lm1238 {
    type Path = Lm1238Path;

    const NAME: &'static str = "LM1238";

    fn figures() -> Vec<Figure<Self>> {
        let groups = [video_figures(), osd_figures(), dac_figures()];
        groups.into_iter().flatten().collect()
    }

    fn controls() -> Vec<Control<Self>> {
        let base = Setting::new(&[]);
        let mixing = base.with(OFFSET, HALF | MIX);
        let mut controls = gain_controls(GAINS, CONTRAST);
        controls.extend(dacs(0, 4).controls());
        controls.extend([
            field("DAC4", DACS[3], 7, 0).moves("DAC 1, when mixed", Rises, &mixing, |s| s.dc(0)),
            field("DC_OFFSET", OFFSET, 2, 0).moves("black", Rises, &base, Setting::black),
            field("OSD_CONTRAST", OFFSET, 4, 3).moves("white OSD", Rises, &base, |s| osd_level(s, WHITE_PIXEL)),
        ]);
        controls
    }
}

impl Fixture for Lm1238 {
    fn clamping(setting: Setting) -> Setting {
        setting.holding(|pins| pins.clamp = true)
    }

    fn write_register(&mut self, sub_address: u16, byte: u8) {
        let [low, high] = sub_address.to_le_bytes();
        golden::send(self, 0x5d, &[low, high, byte]);
    }
}
