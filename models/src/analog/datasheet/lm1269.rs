//! The LM1269's figures and controls.

use super::Direction::Rises;
use super::control::field;
use super::figure::{limit, typ, within};
use super::meter::{Meter, active_range, outlier, spread};
use super::national::{Dacs, TYPICAL_WINS, above, gain_controls, tracking};
use super::probe::Measure;
use super::{Control, Datasheet, Figure, Fixture, golden};
use crate::analog::curve::from_db;
use crate::analog::{Lm1269Path, Rgb, WHITE};
use crate::lm1269::Lm1269;

type Setting = super::Setting<Lm1269>;

const GAINS: [u16; 3] = [0x00, 0x02, 0x01];
const CONTRAST: u16 = 0x03;
const DACS: [u16; 4] = [0x04, 0x05, 0x06, 0x07];
const OFFSET: u16 = 0x08;
const GLOBAL: u16 = 0x09;

const HALF: u8 = 0x08;
const MIX: u8 = 0x10;

/// The datasheet's basic test settings.
fn test(number: u8) -> Setting {
    let (contrast, gain, offset) = match number {
        1 => (0x7f, 0x7f, 0x18),
        2 => (0x00, 0x7f, 0x1d),
        3 => (0x7f, 0x7f, 0x07),
        // This gain gives the 2 V swing that it asks for.
        4 => (0x7f, 0x5a, 0x1d),
        5 => (0x40, 0x7f, 0x1d),
        6 => (0x7f, 0x40, 0x1d),
        7 => (0x7f, 0x00, 0x1d),
        8 => (0x7f, 0x7f, 0x1d),
        _ => unreachable!("there is no setting {number}"),
    };
    Setting::new(&[(CONTRAST, contrast), (OFFSET, offset)]).with_all(&GAINS, gain)
}

fn dacs(mode: u8, count: usize) -> Dacs<Lm1269> {
    Dacs { base: Setting::new(&[(GLOBAL, mode), (DACS[3], 0x00)]), registers: &DACS[..count] }
}

/// OSD of `colour` over white video, above the video's black.
fn osd(setting: &Setting, colour: u8) -> Meter<Lm1269, Rgb> {
    let selected = setting.holding(|pins| (pins.osd_sel, pins.osd_rgb) = (true, colour));
    above(selected.probe(|p| p.outputs(WHITE)), setting.probe(|p| p.outputs(0.0)))
}

fn osd_level(setting: &Setting, colour: u8) -> Meter<Lm1269> {
    osd(setting, colour).map(|levels| outlier(&levels))
}

/// How far the ABL pin must fall from its threshold to change the gain by `decibels`.
fn abl_span(decibels: f64) -> Meter<Lm1269> {
    test(4).probe(move |p| {
        let floor = p.swing_at_abl(5.0) * from_db(decibels);
        let [low, high] = active_range(|volts| p.swing_at_abl(volts).max(floor));
        high - low
    })
}

fn level_figures() -> Vec<Figure<Lm1269>> {
    let black = |offset| test(4).with(OFFSET, offset).black();
    let flyback = test(4).holding(|pins| pins.hflyback = true);
    vec![
        typ("V_O Blk Typ", "Black, setting 4", 1.25, "V").min(1.05).max(1.45).fitted(test(4).black()),
        typ("V_O Blk Step", "Offset step, setting 4", 90.0, "mV")
            .min(60.0)
            .max(120.0)
            .fitted(black(7).minus(black(0)).times(1000.0 / 7.0)),
        typ("text", "Black, offset 0", 0.75, "V").follows(black(0)),
        typ("text", "Black, offset 7", 1.55, "V").not_followed(
            1.45,
            "the table's limits allow its 114 mV steps, but the model takes the test settings' 100",
            black(7),
        ),
        typ("V_O White-Max", "White, setting 3", 4.2, "V").min(4.0).follows(test(3).white()),
        typ("V_Blank", "Blanked, setting 4", 0.2, "V").min(0.0).max(0.5).fitted(flyback.white()),
        limit("t_PW Clamp", "Clamp pulse needed", "ns").max(200.0).fitted(test(4).clamp_time()),
    ]
}

fn gain_figures() -> Vec<Figure<Lm1269>> {
    let below_full = |number| test(number).swing().db_over(test(8).swing());
    vec![
        typ("LE", "16-step staircase, setting 4", 5.0, "%").fitted(test(4).linearity_error()),
        typ("t_r", "Rise time, setting 4", 3.9, "ns").fitted(test(4).rise_time()),
        typ("OS_R", "Rising overshoot", 1.0, "%").fitted(test(4).rise_overshoot()),
        typ("t_f", "Fall time, setting 4", 3.5, "ns").fitted(test(4).fall_time()),
        typ("OS_F", "Falling overshoot", 1.0, "%").fitted(test(4).fall_overshoot()),
        typ("f(−3 dB)", "Setting 8", 110.0, "MHz").fitted(test(8).bandwidth()),
        typ("A_V Max", "Setting 8", 4.0, "V/V").fitted(test(8).gain()),
        typ("A_V 1/2", "Contrast 0x40 (setting 5)", -10.0, "dB").follows(below_full(5)),
        typ("A_V Min", "Contrast 0x00 (setting 2)", -20.0, "dB").fitted(below_full(2)),
        typ("A_V Gain 1/2", "Gain 0x40 (setting 6)", -5.0, "dB").follows(below_full(6)),
        typ("A_V Gain Min", "Gain 0x00 (setting 7)", -10.0, "dB").fitted(below_full(7)),
        within("A_V Match", "Setting 3", 0.5, "dB").zero(test(3).gain_mismatch()),
        within("A_V Track", "Setting 8 to 5", 0.5, "dB").zero(test(8).gain_tracking(&test(5))),
        typ("V_ABL TH", "ABL starts", 5.0, "V").fitted(test(4).abl_range().map(|r| r[1])),
        typ("V_ABL Range", "From there to −8 dB", 2.0, "V").fitted(abl_span(-8.0)),
        typ("ΔA_ABL", "ABL at 3 V, setting 4", -8.0, "dB").fitted(test(4).abl_gain(3.0)),
        typ("text", "ABL at 2 V", -10.0, "dB").fitted(test(4).abl_gain(2.0)),
    ]
}

fn osd_figures() -> Vec<Figure<Lm1269>> {
    let (high, low) = (test(1), test(1).with(OFFSET, 0x08));
    vec![
        within("ΔV_O-OSD(Blk)", "From video black, `OFFSET` 0x18", 150.0, "mV").zero(osd_level(&high, 0).times(1000.0)),
        within("V_O-OSD(Blk)", "Between channels", 100.0, "mV")
            .zero(osd(&high, 0).map(|levels| 1000.0 * spread(&levels))),
        typ("V_OSD-out", "Of full video, `OFFSET` 0x18", 88.0, "%")
            .min(75.0)
            .max(100.0)
            .fitted(osd_level(&high, 7).percent_of(high.swing())),
        typ("ΔV_OSD-out", "Of that, `OFFSET` 0x08", 63.0, "%")
            .min(58.0)
            .max(68.0)
            .fitted(osd_level(&low, 7).percent_of(osd_level(&high, 7))),
        within("V_OSD-out (Track)", "`OFFSET` 0x18 to 0x08", 5.0, "%").zero(tracking(osd(&high, 7), osd(&low, 7))),
    ]
}

fn dac_figures() -> Vec<Figure<Lm1269>> {
    let (full, mixed) = (dacs(0, 4), dacs(HALF | MIX, 3));
    vec![
        typ("V_Min DAC", "Code 0x00", 0.5, "V").max(0.75).fitted(full.at(0x00)),
        typ("text", "DAC at 0x00", 0.0, "V").not_followed(0.5, TYPICAL_WINS, full.at(0x00)),
        typ("V_Max DAC Mode 00", "Code 0xff", 4.2, "V").min(3.6).fitted(full.at(0xff)),
        typ("text", "DAC at 0xff", 4.5, "V").not_followed(4.2, TYPICAL_WINS, full.at(0xff)),
        typ("V_Max DAC Mode 11", "Code 0xff, half scale, DAC 4 mixed in at 0x00", 2.1, "V")
            .min(1.85)
            .max(2.35)
            .fitted(mixed.at(0xff)),
        typ("text", "Code 0xff, half scale", 2.25, "V").not_followed(2.1, TYPICAL_WINS, dacs(HALF, 3).at(0xff)),
        typ("text", "DAC 4 mixed in", 50.0, "%").fitted(mixed.mixed_percent(DACS[3])),
        typ("Linearity", "DAC, 16-level staircase", 5.0, "%").fitted(full.linearity_error()),
        within("Monotonicity", "DAC, worst step", 0.5, "LSB").follows(full.step_error()),
    ]
}

impl Datasheet for Lm1269 {
    type Path = Lm1269Path;

    const NAME: &'static str = "LM1269";

    fn figures() -> Vec<Figure<Self>> {
        let groups = [level_figures(), gain_figures(), osd_figures(), dac_figures()];
        groups.into_iter().flatten().collect()
    }

    fn controls() -> Vec<Control<Self>> {
        let base = Setting::new(&[]);
        let mixing = base.with(GLOBAL, HALF | MIX);
        let mut controls = gain_controls(GAINS, CONTRAST);
        controls.extend(dacs(0, 4).controls());
        controls.extend([
            field("DAC4", DACS[3], 7, 0).moves("DAC 1, when mixed", Rises, &mixing, |s| s.dc(0)),
            field("DC_OFFSET", OFFSET, 2, 0).moves("black", Rises, &base, Setting::black),
            field("OSD_CONTRAST", OFFSET, 4, 3).moves("white OSD", Rises, &base, |s| osd_level(s, 7)),
        ]);
        controls
    }
}

impl Fixture for Lm1269 {
    fn clamping(setting: Setting) -> Setting {
        setting.holding(|pins| pins.clamp = true)
    }

    fn write_register(&mut self, sub_address: u16, byte: u8) {
        golden::send(self, 0x6e, &[sub_address as u8, byte]);
    }
}
