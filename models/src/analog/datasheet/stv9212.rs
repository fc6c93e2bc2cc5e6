//! The STV9212's figures and controls.

use super::Direction::{Falls, Rises};
use super::control::field;
use super::figure::{limit, typ, within};
use super::meter::db;
use super::probe::Measure;
use super::{Control, Datasheet, Figure, Fixture, golden};
use crate::analog::{Stv9212Path, WHITE};
use crate::stv9212::Stv9212;

type Setting = super::Setting<Stv9212>;
type Meter = super::meter::Meter<Stv9212>;

const CRST: u16 = 0x01;
const BRIG: u16 = 0x02;
const DRIVES: [u16; 3] = [0x03, 0x04, 0x05];
const BRIGRG: u16 = 0x06;
const OSDCRST: u16 = 0x07;
const CLAMP: u16 = 0x08;
const CONTROL: u16 = 0x09;
const IBLS: [u16; 3] = [0x0a, 0x0b, 0x0c];
const OUTPUT: u16 = 0x0d;
const LEVELS: u16 = 0x0e;
const BOOST: u16 = 0x0f;
const VIVACITY: u16 = 0x10;

// `CONTROL`, with its test bit in the normal position.
const DC: u8 = 0x10;
const AC: u8 = 0x14;
const ASTBY: u8 = 0x80;
const ABLEN: u8 = 0x40;
// `LEVELS`.
const VIP: u8 = 0x80;
const WIDE: u8 = 0;
const NARROW: u8 = 1;
/// `PBGEN` and `PBINS`.
const BOOST_ON: u8 = 0xc0;
const PBVIVEN: u8 = 0x80;
/// `OCPSC` and `BCSC1`: both clamps copy the HS pin, so a pulse can be held.
const CLAMP_ON_HS: u8 = 0x94;

const AMPCTL: usize = 3;

fn gains(contrast: u8, drive: u8) -> Setting {
    Setting::new(&[(CRST, contrast << 1)]).with_all(&DRIVES, drive << 1)
}

fn full() -> Setting {
    gains(0x7e, 0x7e)
}

fn boosted(boost: u8, vivacity: u8) -> Setting {
    full().with(BOOST, boost).with(VIVACITY, vivacity)
}

fn in_flyback(setting: &Setting) -> Setting {
    setting.holding(|pins| pins.blk = true)
}

fn infra_black(setting: &Setting) -> Meter {
    in_flyback(setting).white()
}

fn insertion(setting: &Setting) -> Meter {
    setting.black().minus(infra_black(setting))
}

fn white_osd(setting: &Setting) -> Setting {
    setting.holding(|pins| (pins.fblk, pins.osd_rgb) = (true, 7))
}

fn osd_swing(setting: &Setting) -> Meter {
    white_osd(setting).white().minus(setting.black())
}

/// How far red is above its final level, each nanosecond after a step from black to white.
fn vivacity_tail(setting: &Setting) -> super::meter::Meter<Stv9212, Vec<f64>> {
    setting.probe(|p| {
        let end = p.outputs(WHITE)[0];
        p.outputs(0.0);
        (0..100).map(|_| p.step(WHITE, 1e-9)[0] - end).collect()
    })
}

/// The tail traced back to the middle of the edge, which hides its start.
fn vivacity_height(setting: &Setting) -> Meter {
    vivacity_tail(setting).map(|tail| tail[30] * (tail[30] / tail[60]).powf(27.0 / 30.0))
}

fn vivacity_nanoseconds(setting: &Setting) -> Meter {
    vivacity_tail(setting).map(|tail| {
        let seen = tail[30] > 1e-3;
        if seen { 30.0 / (tail[30] / tail[60]).ln() } else { 0.0 }
    })
}

fn video_figures() -> Vec<Figure<Stv9212>> {
    let range = |low: Setting| full().swing().db_over(low.swing());
    let osd = |code| osd_swing(&full().with(OSDCRST, code));
    // This contrast gives the 2 V swing of the speed tests.
    let speed = |code| gains(0x59, 0x7e).with(OUTPUT, code);
    let highest = full().with(OSDCRST, 15).with(LEVELS, 0xfe).with_all(&IBLS, 0xff);
    vec![
        typ("G", "Contrast and drive 0x7e", 12.0, "dB").fitted(full().gain().map(db)),
        typ("V_OM", "Swing, the same", 2.8, "V").follows(full().swing()),
        typ("V_OM", "The same, boosted, `PBCRST` 3", 4.0, "V").follows(boosted(BOOST_ON | 3 << 3, 0).swing()),
        typ("CAR", "Contrast 0x7e to 0x01", 28.0, "dB").fitted(range(gains(0x01, 0x7e))),
        typ("DAR", "Drive 0x7e to 0x01", 13.0, "dB").fitted(range(gains(0x7e, 0x01))),
        within("GM", "Contrast and drive 0x40", 0.1, "dB").zero(gains(0x40, 0x40).gain_mismatch()),
        typ("V_OSD", "Drive 0x7e, `OSDCRST` 15", 4.9, "V").fitted(osd(15)),
        typ("V_OSD", "The same, 0", 0.0, "V").fitted(osd(0)),
        limit("V_O", "Highest output, 8 V supply", "V").max(7.5).fitted(white_osd(&highest).white()),
        typ("G_ABL", "ABL at 3.2 V", 0.0, "dB").zero(full().abl_gain(3.2)),
        typ("G_ABL", "ABL at 1 V", -15.0, "dB").fitted(full().abl_gain(1.0)),
        typ("V_ThABL", "ABL starts", 3.0, "V").fitted(full().abl_range().map(|r| r[1])),
        typ("t_r", "2 V swing, `BW` 15", 3.5, "ns").fitted(speed(15).rise_time()),
        typ("t_f", "The same", 3.5, "ns").fitted(speed(15).fall_time()),
        typ("t_r", "2 V swing, `BW` 0", 7.0, "ns").fitted(speed(0).rise_time()),
        typ("t_f", "The same", 7.0, "ns").fitted(speed(0).fall_time()),
    ]
}

fn infra_black_figures() -> Vec<Figure<Stv9212>> {
    let depth = |levels| insertion(&Setting::new(&[(LEVELS, levels)]));
    let level =
        |mode, levels, ibl| infra_black(&Setting::new(&[(CONTROL, mode), (LEVELS, levels)]).with_all(&IBLS, ibl));
    let added = |mode, levels, ibl| level(mode, levels, ibl).minus(level(AC, 0, 0x00));
    vec![
        typ("V_VIP", "`VIP` 1", 0.4, "V").fitted(depth(VIP)),
        typ("V_VIP", "`VIP` 0", 0.2, "V").fitted(depth(0)),
        typ("V_ibmin", "Infra-black, `IBOF` 0, `IBL` 0x00", 0.4, "V").fitted(level(DC, 0, 0x00)),
        typ("V_ibof", "Added by `IBOF` 0x3f", 2.1, "V").fitted(added(DC, 0x3f << 1, 0x00)),
        typ("V_ibl", "Added by `IBL` 0x00, DC mode", 0.0, "V").fitted(added(DC, WIDE, 0x00)),
        typ("V_ibl", "`IBL` 0xff, AC mode", 0.0, "V").fitted(added(AC, WIDE, 0xff)),
        typ("V_ibl", "`IBL` 0xff, DC mode, narrow", 1.3, "V").fitted(added(DC, NARROW, 0xff)),
        typ("V_ibl", "The same, wide", 1.8, "V").fitted(added(DC, WIDE, 0xff)),
    ]
}

fn cut_off_figures() -> Vec<Figure<Stv9212>> {
    let zero = Setting::new(&[(CONTROL, AC), (BRIG, 0), (BRIGRG, 0), (LEVELS, WIDE)]).with_all(&IBLS, 0);
    let pins = |setting: &Setting| Meter::worst((0..3).map(|pin| setting.dc(pin)));
    let added = |setting: Setting| pins(&setting).minus(pins(&zero));
    let dc_added = |register, code| zero.with(CONTROL, DC).with(register, code).dc(2).minus(zero.dc(2));
    let cut_off = zero.with_all(&IBLS, 0xff);

    let mut figures = vec![
        typ("V_COmin", "AC mode, `BRIG` and `IBL` 0x00", 0.5, "V").fitted(pins(&zero)),
        typ("V_COmax", "Both 0xff, widest ranges", 4.5, "V").fitted(pins(&cut_off.with(BRIG, 0xff).with(BRIGRG, 3))),
        typ("V_briAC", "Added by `BRIG` 0x00, `BRIGRG` 3", 0.0, "V").fitted(added(zero.with(BRIGRG, 3))),
    ];
    figures.extend((0..).zip([0.4, 0.8, 1.25, 1.9]).map(|(code, volts)| {
        typ("V_briAC", format!("`BRIG` 0xff, `BRIGRG` {code}"), volts, "V")
            .fitted(added(zero.with(BRIG, 0xff).with(BRIGRG, code)))
    }));
    figures.extend([
        typ("V_briDC", "Added on CO3 by `BRIG` 0x00, DC mode", 0.0, "V").fitted(dc_added(BRIG, 0x00)),
        typ("V_briDC", "The same, 0xff", 4.0, "V").fitted(dc_added(BRIG, 0xff)),
        typ("V_iblAC", "Added by `IBL` 0xff, DC mode", 0.0, "V").fitted(dc_added(IBLS[2], 0xff)),
        typ("V_iblAC", "`IBL` 0xff, AC mode, wide", 3.7, "V").fitted(added(cut_off.clone())),
        typ("V_iblAC", "The same, narrow", 1.85, "V").fitted(added(cut_off.with(LEVELS, NARROW))),
    ]);
    figures
}

fn boost_figures() -> Vec<Figure<Stv9212>> {
    let plain = boosted(0, 0);
    let mut figures = Vec::new();
    for (code, decibels) in (0..).zip([0.8, 1.6, 2.3, 3.0]) {
        let gain = boosted(BOOST_ON | code << 3, 0).swing().db_over(plain.swing());
        figures.push(typ("G_PB", format!("`PBCRST` {code}"), decibels, "dB").fitted(gain));
    }
    for (code, millivolts) in (0..).zip([64.0, 48.0, 32.0, 16.0]) {
        let lift = boosted(BOOST_ON | code, PBVIVEN).black().minus(plain.black());
        let spec = typ("V_BriPB", format!("At the input, `PBBRIG` {code}"), millivolts, "mV");
        figures.push(spec.fitted(lift.over(plain.gain()).times(1000.0)));
    }
    for (code, percent) in (0..).zip([12.5, 25.0, 37.5, 50.0]) {
        let height = vivacity_height(&boosted(BOOST_ON, PBVIVEN | code << 5 | 0x08));
        let spec = typ("V_viv/A", format!("`PBVIVAM` {code}"), percent, "%");
        figures.push(spec.fitted(height.percent_of(plain.swing())));
    }
    let time = |code: u8| vivacity_nanoseconds(&boosted(BOOST_ON, PBVIVEN | 0x20 | code << 1));
    figures.extend([
        typ("τ_viv", "`PBVIVTC` 0", 0.0, "ns").zero(time(0)),
        typ("τ_viv", "`PBVIVTC` 1", 35.0, "ns").fitted(time(1)),
        typ("τ_viv", "`PBVIVTC` 7", 245.0, "ns").follows(time(7)),
    ]);
    figures
}

fn ampctl_figures() -> Vec<Figure<Stv9212>> {
    let control = |bits| Setting::new(&[(CONTROL, DC | bits)]);
    let millivolts = |setting: Setting| setting.dc(AMPCTL).times(1000.0);
    let low_supply = control(0).holding(|pins| pins.vccp_low = true);
    vec![
        typ("V_AMPSB", "`ASTBY`", 80.0, "mV").max(200.0).fitted(millivolts(control(ASTBY))),
        typ("V_AMPSB", "Low supply", 80.0, "mV").max(200.0).fitted(millivolts(low_supply)),
        typ("V_AMPBL", "`ABLEN`, in flyback", 1.6, "V").fitted(in_flyback(&control(ABLEN)).dc(AMPCTL)),
        typ("V_AMPBL", "The same with `ASTBY`, as listed", 1.6, "V").not_followed(
            0.08,
            "V_AMPSB covers `ASTBY`, which overrides `ABLEN`",
            in_flyback(&control(ASTBY | ABLEN)).dc(AMPCTL),
        ),
        typ("V_AMPHI", "Active", 3.1, "V").fitted(control(0).dc(AMPCTL)),
    ]
}

fn channel_controls(channel: usize) -> [Control<Stv9212>; 3] {
    let (dc, ac) = (Setting::new(&[]), Setting::new(&[(CONTROL, AC)]));
    let drive = field(["DRIVE1", "DRIVE2", "DRIVE3"][channel], DRIVES[channel], 7, 1);
    let level = || field(["IBL1", "IBL2", "IBL3"][channel], IBLS[channel], 7, 0);
    let black = |s: &Setting| s.probe(move |p| p.outputs(0.0)[channel]);
    [
        drive.only(0x01..=0x7e).moves("its channel's swing", Rises, &dc, |s| s.swing_of(channel)),
        level().moves("its channel's black in DC mode", Rises, &dc, black),
        level().moves("its CO pin in AC mode", Rises, &ac, |s| s.dc(channel)),
    ]
}

impl Datasheet for Stv9212 {
    type Path = Stv9212Path;

    const NAME: &'static str = "STV9212";

    fn figures() -> Vec<Figure<Self>> {
        let groups = [video_figures(), infra_black_figures(), cut_off_figures(), boost_figures(), ampctl_figures()];
        groups.into_iter().flatten().collect()
    }

    fn controls() -> Vec<Control<Self>> {
        let (dc, ac) = (Setting::new(&[]), Setting::new(&[(CONTROL, AC)]));
        let boost = boosted(BOOST_ON, PBVIVEN | 0x28);
        let contrast = field("CRST", CRST, 7, 1).only(0x01..=0x7e);
        let brightness = || field("BRIG", BRIG, 7, 0);
        let mut controls = vec![
            contrast.moves("the swing", Rises, &dc, Setting::swing),
            brightness().moves("CO3 in DC mode", Rises, &dc, |s| s.dc(2)),
            brightness().moves("CO1 in AC mode", Rises, &ac, |s| s.dc(0)),
            field("BRIGRG", BRIGRG, 1, 0).moves("CO1 in AC mode", Rises, &ac, |s| s.dc(0)),
            field("OSDCRST", OSDCRST, 3, 0).moves("the OSD's swing", Rises, &dc, osd_swing),
            field("BW", OUTPUT, 3, 0).moves("the rise time", Falls, &dc, Setting::rise_time),
            field("VIP", LEVELS, 7, 7).moves("the insertion pulse", Rises, &dc, insertion),
            field("IBOF", LEVELS, 6, 1).moves("infra-black", Rises, &dc, infra_black),
            field("IBLRG", LEVELS, 0, 0).moves("infra-black", Falls, &dc, infra_black),
            field("PBCRST", BOOST, 4, 3).moves("the swing", Rises, &boost, Setting::swing),
            field("PBBRIG", BOOST, 1, 0).moves("black", Falls, &boost, Setting::black),
            field("PBVIVAM", VIVACITY, 6, 5).moves("the peak", Rises, &boost, vivacity_height),
            field("PBVIVTC", VIVACITY, 3, 1).moves("its decay time", Rises, &boost, vivacity_nanoseconds),
        ];
        controls.extend((0..3).flat_map(channel_controls));
        controls
    }
}

impl Fixture for Stv9212 {
    fn clamping(setting: Setting) -> Setting {
        in_flyback(&setting.with(CLAMP, CLAMP_ON_HS)).holding(|pins| pins.hs = true)
    }

    fn write_register(&mut self, sub_address: u16, byte: u8) {
        golden::send(self, 0x6e, &[sub_address as u8, byte]);
    }
}
