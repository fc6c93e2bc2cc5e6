//! The LM1229's video, OSD and DACs.

use crate::analog::Rgb;
use crate::analog::WHITE;
use crate::analog::datasheet::Direction::{Falls, Rises};
use crate::analog::datasheet::control::field;
use crate::analog::datasheet::figure::{limit, typ, within};
use crate::analog::datasheet::meter::{Meter, outlier};
use crate::analog::datasheet::national::{Dacs, TABLE_WINS, above, gain_controls, mismatch, tracking};
use crate::analog::datasheet::probe::Measure;
use crate::analog::datasheet::{Control, Figure};
use crate::lm1229::Lm1229;

type Setting = crate::analog::datasheet::Setting<Lm1229>;

const GAINS: [u16; 3] = [0x00, 0x01, 0x02];
const CONTRAST: u16 = 0x03;
const BRIGHTNESS: u16 = 0x07;
const OFFSET: u16 = 0x08;
const GLOBAL: u16 = 0x09;
const OSD_TRANS: u16 = 0x0a;
const OSD: u16 = 0x0b;

const DCF: u8 = 0x20;
const HB: u8 = 0x04;
const AUX: u8 = 0x20;
const DA: u8 = 0x10;
const TRANS: u8 = 0x08;

/// The gains that give the tables' usual 2.4 V swing, and Table 3's 2.9 V.
const GAIN_2V4: u8 = 0x58;
const GAIN_2V9: u8 = 0x74;

fn levels(contrast: u8, gain: u8) -> Setting {
    Setting::new(&[(CONTRAST, contrast)]).with_all(&GAINS, gain)
}

fn full() -> Setting {
    levels(0x7f, 0x7f)
}

fn usual() -> Setting {
    levels(0x7f, GAIN_2V4)
}

fn dacs(global: u8) -> Dacs<Lm1229> {
    Dacs { base: Setting::new(&[(GLOBAL, global)]), registers: &[0x04, 0x05, 0x06] }
}

fn in_window(setting: &Setting) -> Setting {
    setting.holding(|pins| pins.osd_en = true)
}

/// White OSD above the video's black, with both the digital and the analog inputs driven.
fn osd_swings(setting: &Setting) -> Meter<Lm1229, Rgb> {
    let lit = in_window(setting).holding(|pins| pins.osd_rgb = 7);
    let white = lit.probe(|p| {
        p.osd_level = WHITE;
        p.outputs(0.0)
    });
    above(white, setting.probe(|p| p.outputs(0.0)))
}

fn osd_swing(setting: &Setting) -> Meter<Lm1229> {
    osd_swings(setting).map(|swings| outlier(&swings))
}

pub fn figures() -> Vec<Figure<Lm1229>> {
    let groups = [black_levels(), gains(), edges(), osd(), table_3(), bias()];
    groups.into_iter().flatten().collect()
}

fn black_levels() -> Vec<Figure<Lm1229>> {
    let offset = |code| usual().with(OFFSET, code).black();
    let bright = |code| full().with(OFFSET, 3).with(BRIGHTNESS, code);
    let blanked = bright(0x00).with(OFFSET, 0x0c).with(GLOBAL, HB);
    vec![
        typ("V_OB TYP", "Black, offset 3", 1.25, "V").follows(offset(3)),
        typ("V_OB MIN", "Black, offset 15", 0.5, "V").fitted(offset(15)),
        typ("V_OB MAX", "Black, offset 0", 1.45, "V").fitted(offset(0)),
        typ("text", "Black, offset 0", 1.4, "V").follows(offset(0)),
        typ("V_OB STEP", "Offset step", 65.0, "mV").follows(offset(0).minus(offset(15)).times(1000.0 / 15.0)),
        typ("V_OB MIN BRITE", "Black, offset 3, full gain, brightness 0xff", 0.8, "V").fitted(bright(0xff).black()),
        typ("V_OB MAX BRITE", "The same, brightness 0x00", 1.65, "V").fitted(bright(0x00).black()),
        limit("V_OBB STEP", "Brightness step, offset 3", "mV").min(6.3).not_followed(
            3.33,
            "255 such steps would span twice the two figures above",
            bright(0x00).black().minus(bright(0xff).black()).times(1000.0 / 255.0),
        ),
        limit("V_O MAX", "White, all full, offset 3", "V").min(4.75).fitted(bright(0x00).white()),
        limit("V_BLANK MAX", "Blanked, all full, offset 12", "V")
            .min(0.0)
            .max(0.25)
            .fitted(blanked.holding(|pins| pins.hflyback = true).white()),
        limit("t_PW CLAMP", "Clamp pulse needed", "ns").max(200.0).fitted(usual().clamp_time()),
    ]
}

fn gains() -> Vec<Figure<Lm1229>> {
    let below_full = |contrast, gain| levels(contrast, gain).swing().db_over(full().swing());
    let at_abl = |volts| {
        usual().probe(move |p| {
            p.pins.abl = volts;
            p.swings()
        })
    };
    vec![
        typ("LE", "16-step staircase", 5.0, "%").fitted(usual().linearity_error()),
        typ("A_V MAX", "Full contrast and gain", 4.35, "V/V").fitted(full().gain()),
        typ("A_V 50% CONT", "Contrast 0x40", -5.15, "dB").follows(below_full(0x40, 0x7f)),
        typ("A_V MIN", "Contrast 0x00", -20.5, "dB").fitted(below_full(0x00, 0x7f)),
        typ("A_V 50% GAIN", "Gain 0x40", -4.15, "dB").follows(below_full(0x7f, 0x40)),
        typ("A_V MIN GAIN", "Gain 0x00", -12.0, "dB").fitted(below_full(0x7f, 0x00)),
        within("A_V MATCH", "Between channels", 0.6, "dB").zero(full().gain_mismatch()),
        within("A_V TRACK", "Contrast 0x7f to 0x40", 0.6, "dB").zero(full().gain_tracking(&levels(0x40, 0x7f))),
        typ("V_ABL HIGH", "ABL starts", 4.5, "V").fitted(usual().abl_range().map(|r| r[1])),
        typ("V_ABL LOW", "ABL ends", 2.5, "V").fitted(usual().abl_range().map(|r| r[0])),
        typ("A_V 2.5", "ABL at 2.5 V", -5.8, "dB").fitted(usual().abl_gain(2.5)),
        typ("A_V ABL TRACK", "ABL from 4.5 to 3 V", 0.0, "%").max(7.5).zero(tracking(at_abl(4.5), at_abl(3.0))),
    ]
}

fn edges() -> Vec<Figure<Lm1229>> {
    vec![
        typ("t_R", "Rise time", 8.0, "ns").fitted(usual().rise_time()),
        typ("OS_R", "Rising overshoot", 2.0, "%").fitted(usual().rise_overshoot()),
        typ("t_F", "Fall time", 8.0, "ns").fitted(usual().fall_time()),
        typ("OS_F", "Falling overshoot", 2.0, "%").fitted(usual().fall_overshoot()),
        typ("BW", "−3 dB", 70.0, "MHz").fitted(usual().bandwidth()),
    ]
}

fn osd() -> Vec<Figure<Lm1229>> {
    let swing = |mode| osd_swing(&full().with(OSD, mode));
    let swings = |mode| osd_swings(&full().with(OSD, mode));
    let background = |code| {
        let setting = full().with(OSD, TRANS).with(OSD_TRANS, code);
        in_window(&setting).swing().percent_of(setting.swing())
    };
    let default = levels(0x60, 0x60);
    vec![
        typ("V_OSD-11", "Digital OSD, full gain, contrast 3", 2.65, "V").fitted(swing(3)),
        typ("V_OSD-10", "The same, contrast 2", 2.35, "V").fitted(swing(2)),
        typ("V_OSD-01", "The same, contrast 1", 2.15, "V").fitted(swing(1)),
        typ("V_OSD-00", "The same, contrast 0", 1.75, "V").fitted(swing(0)),
        typ("V_OSD-AUX", "`AUX`, analog OSD", 3.0, "V").fitted(swing(AUX | DA | 2)),
        typ("V_OSD-AUX", "`AUX`, digital OSD, as listed", 3.0, "V").not_followed(
            2.35,
            "Table 3 and the register description give `AUX` no effect there",
            swing(AUX | 2),
        ),
        limit("ΔV_OSD BLACK", "From video black, contrast and gain 0x60", "mV")
            .min(-85.0)
            .max(100.0)
            .zero(in_window(&default).white().minus(default.black()).times(1000.0)),
        within("ΔV_OSD WHITE", "Between channels", 3.0, "%").zero(swings(3).map(mismatch)),
        within("V_OSD TRACK", "OSD contrast 3 to 0", 3.0, "%").zero(tracking(swings(3), swings(0))),
        typ("HT_MAX", "Background, `OSD_TRANS` 0x7f", 100.0, "%").fitted(background(0x7f)),
        typ("HT_MIN", "Background, `OSD_TRANS` 0x00", 10.0, "%").fitted(background(0x00)),
        typ("A_V ANALOG OSD", "Full gain, contrast 3", 3.75, "V/V").follows(swing(DA | 3).times(1.0 / WHITE)),
    ]
}

fn table_3() -> Vec<Figure<Lm1229>> {
    let spec = |mode, volts| typ("Table 3", format!("Analog OSD, 2.9 V video, {mode}"), volts, "V");
    let swing = |mode| osd_swing(&levels(0x7f, GAIN_2V9).with(OSD, DA | mode));
    vec![
        spec("contrast 0", 1.6).follows(swing(0)),
        spec("contrast 1", 1.89).fitted(swing(1)),
        spec("contrast 2", 2.18).follows(swing(2)),
        spec("contrast 3", 2.47).follows(swing(3)),
        spec("`AUX`", 2.9).follows(swing(AUX)),
        // The text names no gain setting, but its two gains are this table's swings over 0.7 V.
        typ("text", "Analog OSD gain, 2.9 V video, contrast 3", 3.5, "V/V").follows(swing(3).times(1.0 / WHITE)),
        typ("text", "The same with `AUX`", 4.14, "V/V").follows(swing(AUX).times(1.0 / WHITE)),
    ]
}

fn bias() -> Vec<Figure<Lm1229>> {
    vec![
        typ("V_DAC MIN", "Code 0x00", 0.5, "V").fitted(dacs(0).at(0x00)),
        typ("text", "DAC at 0x00", 0.0, "V").not_followed(0.5, TABLE_WINS, dacs(0).at(0x00)),
        typ("V_DAC MAX MODE 0", "Code 0xff", 4.2, "V").fitted(dacs(0).at(0xff)),
        typ("V_DAC MAX MODE 1", "Code 0xff, half scale", 2.1, "V").fitted(dacs(DCF).at(0xff)),
        typ("Linearity", "DAC, 16-level staircase", 5.0, "%").fitted(dacs(0).linearity_error()),
        within("Monotonicity", "DAC, worst step", 0.5, "LSB").follows(dacs(0).step_error()),
    ]
}

pub fn controls() -> Vec<Control<Lm1229>> {
    let base = Setting::new(&[]);
    let transparent = in_window(&base.with(OSD, TRANS));
    let osd_contrast = || field("OSD_CONTRAST", OSD, 1, 0);
    let mut controls = gain_controls(GAINS, CONTRAST);
    controls.extend(dacs(0).controls());
    controls.extend([
        field("BRIGHTNESS", BRIGHTNESS, 7, 0).moves("black", Falls, &base, Setting::black),
        field("OFFSET", OFFSET, 3, 0).moves("black", Falls, &base, Setting::black),
        field("OSD_TRANS", OSD_TRANS, 6, 0).moves("the background's swing", Rises, &transparent, Setting::swing),
        osd_contrast().moves("digital OSD's swing", Rises, &base, osd_swing),
        osd_contrast().moves("analog OSD's swing", Rises, &base.with(OSD, DA), osd_swing),
    ]);
    controls
}
