//! The LM1279's figures. It has no registers, so no setting writes anything.

use super::figure::{limit, typ, within};
use super::meter::{Meter, db, spread};
use super::national::{TABLE_WINS, TYPICAL_WINS};
use super::probe::{Measure, Probe};
use super::{Control, Datasheet, Figure, Fixture};
use crate::analog::{Lm1279Path, channels};
use crate::lm1279::{Lm1279, Outputs, comparators};

type Setting = super::Setting<Lm1279>;

/// The drive that gives the 3.5 V swing of the speed tests, in volts.
const DRIVE_3V5: f64 = 2.59;

fn sandcastle(volts: f64) -> Setting {
    Setting::new(&[]).holding(|pins| pins.sandcastle = comparators(volts))
}

fn idle() -> Setting {
    sandcastle(0.0)
}

fn osd(colour: u8) -> Setting {
    idle().holding(|pins| pins.osd_rgb = colour)
}

/// The highest sandcastle voltage, to 50 mV, that does not yet give `region`.
fn threshold(region: fn(&Outputs) -> bool) -> Meter<Lm1279> {
    let volts = |index: usize| index as f64 / 20.0;
    let sweep = (0..=160).map(|index| sandcastle(volts(index))).collect();
    Meter::new(sweep, move |outputs: &[Outputs]| outputs[1..].iter().position(region).map_or(f64::NAN, volts))
}

/// The gain for 635 mV with the output centred on 4 V, as the AC tests have it.
fn centred_gain() -> Meter<Lm1279> {
    const INPUT: f64 = 0.635;
    idle().probe(|p| {
        let black = p.output(0.0);
        let centre = 0.1 * (4.0 - black) / (p.output(0.1) - black);
        (p.output(centre + INPUT / 2.0) - p.output(centre - INPUT / 2.0)) / INPUT
    })
}

/// `read` with the contrast and drive pins at these volts.
fn with_pins<T: 'static>(contrast: f64, drive: f64, read: fn(&mut Probe<Lm1279>) -> T) -> Meter<Lm1279, T> {
    idle().probe(move |p| {
        (p.pins.contrast, p.pins.drive) = (contrast, [drive; 3]);
        // The clamp comes after the attenuators, so it must act again.
        p.restore();
        read(p)
    })
}

/// The time that red takes to go from OSD `from` to OSD `to` over black video.
fn osd_edge(from: u8, to: u8) -> Meter<Lm1279> {
    let settings = vec![Lm1279::clamping(idle()), osd(from), osd(to)];
    Meter::new(settings, |outputs: &[Outputs]| {
        let mut probe = Probe::<Lm1279>::new(outputs[0], outputs[1]);
        let start = probe.outputs(0.0)[0];
        probe.controls = outputs[2];
        probe.edge(start, 0.0).nanoseconds()
    })
}

/// A limit here is what the pin must be given to be sure of a region. So it bounds the threshold
/// from the other side: "1.7 V min to blank" is a threshold of at most 1.7 V.
fn sandcastle_figures() -> Vec<Figure<Lm1279>> {
    let blank = || threshold(|out| out.blank);
    let both = || threshold(|out| out.blank && out.clamp);
    let clamp = || threshold(|out| !out.blank && out.clamp);
    vec![
        typ("V_11 off", "Idle ends", 1.4, "V").min(1.2).fitted(blank()),
        typ("V_11 blank", "Blank starts", 1.4, "V").max(1.7).fitted(blank()),
        // Not turned round: this limit lies above its typical, so it can only bound the threshold.
        limit("V_11 blank", "Blank alone ends", "V").max(3.2).fitted(both()),
        typ("V_11 blank", "Its typical value alone", 2.8, "V").not_followed(
            3.2,
            "the next region typically starts at 3.2 V, and the model has one threshold for both",
            both(),
        ),
        limit("text", "Blank alone ends", "V").min(2.8).follows(both()),
        typ("V_11 clamp & blank", "Starts", 3.2, "V").max(3.6).fitted(both()),
        typ("V_11 clamp & blank", "Ends", 6.2, "V").min(5.8).fitted(clamp()),
        typ("V_11 clamp", "Clamp alone starts", 6.2, "V").max(6.5).fitted(clamp()),
    ]
}

fn level_figures() -> Vec<Figure<Lm1279>> {
    let clamped = sandcastle(6.5);
    let clipped = || idle().probe(|p| p.output(1.0));
    let unlit = || osd(0b011).probe(|p| p.outputs(0.0)[0]).minus(idle().black());
    let lit = || osd(0b111).black().minus(idle().black());
    vec![
        typ("V_OL", "Black, sandcastle at 6.5 V", 1.35, "V").max(1.55).fitted(clamped.black()),
        within("ΔV_OL", "Between channels", 200.0, "mV").zero(clamped.probe(|p| 1000.0 * spread(&p.outputs(0.0)))),
        limit("V_OH", "Clipping, at 1 V in", "V").min(4.6).follows(clipped()),
        typ("V_OH", "Its typical value alone", 5.0, "V").not_followed(
            6.2,
            "the A_V max test swings to 6.16 V",
            clipped(),
        ),
        typ("V_OL(Blank)", "Sandcastle at 1.7 V", 0.1, "V").max(0.5).fitted(sandcastle(1.7).white()),
        limit("T_pw(Clamp)", "Clamp pulse needed", "ns").max(200.0).fitted(idle().clamp_time()),
        typ("ΔV_OL(OSD)", "OSD black, from video black", -0.4, "V").min(-0.7).fitted(unlit()),
        typ("text", "OSD black", -0.3, "V").not_followed(-0.4, TYPICAL_WINS, unlit()),
        typ("V_OH(OSD)", "OSD white, from video black", 2.1, "V").max(2.4).fitted(lit()),
        typ("text", "OSD white", 2.3, "V").not_followed(2.1, TYPICAL_WINS, lit()),
        typ("text", "OSD white, in another place", 2.4, "V").not_followed(2.1, TYPICAL_WINS, lit()),
    ]
}

fn gain_figures() -> Vec<Figure<Lm1279>> {
    let swing = |contrast, drive| with_pins(contrast, drive, Probe::swing);
    let contrast = |volts| swing(volts, 4.0).db_over(swing(4.0, 4.0));
    let drive_range = || swing(4.0, 4.0).db_over(swing(4.0, 0.0));
    let tracking = Meter::all([4.0, 2.0].map(|volts| with_pins(volts, 4.0, Probe::swings)))
        .map(|swings| spread(&channels(|c| db(swings[1][c] / swings[0][c]))));
    let speed = |read| with_pins(4.0, DRIVE_3V5, read);
    vec![
        typ("A_V max", "635 mV in, centred on 4 V out", 6.8, "V/V").min(5.9).fitted(centred_gain()),
        typ("A_V max", "The same", 16.7, "dB").min(15.4).fitted(centred_gain().map(db)),
        typ("ΔA_V 2V", "Contrast at 2 V", -6.0, "dB").follows(contrast(2.0)),
        typ("ΔA_V 0.25V", "Contrast at 0 V", -35.0, "dB").fitted(contrast(0.0)),
        limit("text", "Contrast at 0 V", "dB").max(-40.0).not_followed(-35.0, TABLE_WINS, contrast(0.0)),
        typ("ΔDrive", "Drive from 0 to 4 V", 12.0, "dB").fitted(drive_range()),
        typ("text", "Drive range", 20.0, "dB").not_followed(12.0, TABLE_WINS, drive_range()),
        within("A_V match", "Between channels", 0.3, "dB").zero(idle().gain_mismatch()),
        within("A_V track", "Contrast from 4 to 2 V", 0.3, "dB").zero(tracking),
        typ("f(−3 dB)", "3.5 V swing", 110.0, "MHz").fitted(speed(Probe::bandwidth)),
        typ("t_r(Video)", "Rise time, 3.5 V swing", 3.6, "ns").fitted(speed(|p| p.rise().nanoseconds())),
        typ("t_f(Video)", "Fall time, 3.5 V swing", 3.2, "ns").fitted(speed(|p| p.fall().nanoseconds())),
        typ("t_r(OSD)", "Into OSD", 5.0, "ns").fitted(osd_edge(0, 7)),
        typ("t_f(OSD)", "Out of OSD", 10.0, "ns").fitted(osd_edge(7, 0)),
    ]
}

impl Datasheet for Lm1279 {
    type Path = Lm1279Path;

    const NAME: &'static str = "LM1279";

    fn figures() -> Vec<Figure<Self>> {
        let groups = [sandcastle_figures(), level_figures(), gain_figures()];
        groups.into_iter().flatten().collect()
    }

    fn controls() -> Vec<Control<Self>> {
        Vec::new()
    }
}

impl Fixture for Lm1279 {
    fn clamping(setting: Setting) -> Setting {
        setting.holding(|pins| pins.sandcastle = comparators(7.0))
    }

    fn write_register(&mut self, _: u16, _: u8) {
        unreachable!("the LM1279 has no bus");
    }
}
