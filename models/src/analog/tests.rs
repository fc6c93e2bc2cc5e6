//! Behaviour that no datasheet figure pins down.

use super::*;
use crate::chip::Chip;
use crate::{lm1229, lm1238, lm1269, lm1279, stv9212};

const LONG: f64 = 10e-6;

fn video(volts: f64) -> AnalogPins {
    AnalogPins { video: [volts; 3], ..AnalogPins::default() }
}

fn settled<P: VideoPath>(controls: P::Controls, pins: AnalogPins) -> Rgb {
    P::default().step(&controls, &pins, LONG)
}

#[track_caller]
fn assert_close(left: Rgb, right: Rgb) {
    let close = (0..3).all(|c| (left[c] - right[c]).abs() < 1e-6);
    assert!(close, "{left:?} is not {right:?}");
}

fn vivid() -> stv9212::Outputs {
    stv9212::Outputs { boost: true, vivacity: true, ..stv9212::Stv9212::default().outputs() }
}

#[test]
fn the_clamp_holds_the_level_that_it_last_saw() {
    let idle = lm1269::Lm1269::default().outputs();
    let clamp = lm1269::Outputs { clamp: true, ..idle };
    let mut path = Lm1269Path::default();
    assert!(path.step(&idle, &video(0.3), LONG)[0] > 1.7);
    path.step(&clamp, &video(0.3), LONG);
    assert_close(path.step(&idle, &video(0.3), LONG), [1.25; 3]);
    assert!(path.step(&idle, &video(0.0), LONG)[0] < 1.0);
}

#[test]
fn one_long_step_equals_many_short_ones() {
    let plain = stv9212::Stv9212::default().outputs();
    let once = Stv9212Path::default().step(&plain, &video(WHITE), 4e-9);
    let mut path = Stv9212Path::default();
    let parts = [(); 8].map(|()| path.step(&plain, &video(WHITE), 0.5e-9));
    assert_close(parts[7], once);
}

#[test]
fn a_step_of_no_time_changes_nothing() {
    let mut path = Stv9212Path::default();
    let before = path.step(&vivid(), &video(0.2), LONG);
    assert_close(path.step(&vivid(), &video(WHITE), 0.0), before);
}

#[test]
fn outputs_clip_at_the_rails() {
    let controls = lm1229::Lm1229::default().outputs();
    assert_close(settled::<Lm1229Path>(controls, video(5.0)), [4.9; 3]);
    assert_close(settled::<Lm1229Path>(controls, video(-5.0)), [0.0; 3]);
}

#[test]
fn power_save_grounds_the_outputs() {
    let mut a = lm1229::Lm1229::default().outputs();
    let mut b = lm1238::Lm1238::default().outputs();
    let mut c = lm1269::Lm1269::default().outputs();
    let mut d = stv9212::Stv9212::default().outputs();
    (a.power_save, b.power_save, c.power_save, d.standby) = (true, true, true, true);
    assert_close(settled::<Lm1229Path>(a, video(WHITE)), [0.0; 3]);
    assert_close(settled::<Lm1238Path>(b.into(), video(WHITE)), [0.0; 3]);
    assert_close(settled::<Lm1269Path>(c, video(WHITE)), [0.0; 3]);
    assert_close(settled::<Stv9212Path>(d, video(WHITE)), [0.0; 3]);
}

#[test]
fn contrast_and_abl_leave_the_osd_alone_and_gain_does_not() {
    let osd = |contrast, red_gain, abl| {
        let mut outputs = lm1238::Lm1238::default().outputs();
        (outputs.contrast, outputs.red_gain) = (contrast, red_gain);
        let controls = Lm1238Controls { outputs, pixel: 8 + 0b100 };
        settled::<Lm1238Path>(controls, AnalogPins { abl, ..video(WHITE) })
    };
    let red = osd(0x7f, 0x7f, 5.0);
    assert!(red[0] > 3.0 && red[1] < 1.2 && red[2] < 1.2);
    assert_close(osd(0x00, 0x7f, 2.0), red);
    assert!(osd(0x7f, 0x00, 5.0)[0] < 2.0);
}

#[test]
fn the_osd_override_hides_the_video() {
    let mut outputs = lm1238::Lm1238::default().outputs();
    outputs.video_en = false;
    let [black, white] = [0.0, WHITE].map(|v| settled::<Lm1238Path>(outputs.into(), video(v)));
    assert_close(black, white);
}

#[test]
fn the_lm1229s_brightness_follows_each_gain() {
    let mut controls = lm1229::Lm1229::default().outputs();
    controls.blue_gain = 0;
    let [black, white] = [0.0, WHITE].map(|v| settled::<Lm1229Path>(controls, video(v)));
    controls.brightness = 0;
    let lifted = settled::<Lm1229Path>(controls, video(0.0));
    let lift = channels(|c| (lifted[c] - black[c]) / (white[c] - black[c]));
    assert_close(lift, [lift[0]; 3]);
}

#[test]
fn the_lm1279s_pins_raise_their_own_channels() {
    let white = |contrast, green| {
        let pins = AnalogPins { contrast, drive: [4.0, green, 4.0], ..video(WHITE) };
        settled::<Lm1279Path>(lm1279::Outputs::default(), pins)
    };
    for tenths in 0..40 {
        let [low, high] = [tenths, tenths + 1].map(|n| f64::from(n) / 10.0);
        assert!((0..3).all(|c| white(high, 4.0)[c] > white(low, 4.0)[c]));
        assert!(white(4.0, high)[1] > white(4.0, low)[1]);
        assert_eq!(white(4.0, high)[0], white(4.0, low)[0]);
    }
}

#[test]
fn the_lm1279s_blanking_beats_its_osd() {
    let controls = lm1279::Outputs { blank: true, clamp: false, osd_en: true, osd_rgb: 7 };
    assert_close(settled::<Lm1279Path>(controls, video(WHITE)), [0.1; 3]);
}

#[test]
fn vivacity_never_undershoots_black() {
    let controls = stv9212::Outputs { viv_amplitude: 3, ..vivid() };
    let black = settled::<Stv9212Path>(stv9212::Stv9212::default().outputs(), video(0.0));
    let mut path = Stv9212Path::default();
    path.step(&controls, &video(WHITE), LONG);
    assert_close(path.step(&controls, &video(0.0), 50e-9), black);
}

#[test]
fn the_output_clamp_takes_black_when_there_is_no_insertion_pulse() {
    let idle = stv9212::Stv9212::default().outputs();
    let black_after = |vip| {
        let mut path = Stv9212Path::default();
        path.step(&stv9212::Outputs { ocp: true, vip, ..idle }, &video(0.0), LONG);
        path.step(&idle, &video(0.0), LONG)
    };
    assert_close(black_after(true), black_after(false).map(|volts| volts + 0.4));
}

#[test]
fn each_dc_output_has_a_name() {
    fn check<C: datasheet::Datasheet>() {
        let volts = C::Path::dc_outputs(&C::default().outputs().into());
        assert_eq!(volts.len(), C::Path::DC_PINS.len());
    }
    check::<lm1229::Lm1229>();
    check::<lm1238::Lm1238>();
    check::<lm1269::Lm1269>();
    check::<lm1279::Lm1279>();
    check::<stv9212::Stv9212>();
}

#[test]
fn corrections_that_are_off_do_nothing() {
    let mut controls = lm1229::Lm1229::default().outputs();
    controls.hphase_en = false;
    let before = Deflection::at(&controls, &EhtPins::default(), 0.1);
    (controls.par, controls.pin_bal) = (0, 0);
    let sagged = EhtPins { heht: 1.5, veht1: 1.5, veht2: 1.5 };
    assert_eq!(Deflection::at(&controls, &sagged, 0.1), before);
}

#[test]
fn the_ramp_never_folds_back() {
    let mut controls = lm1229::Lm1229::default().outputs();
    controls.s_corr = 0x7f;
    for c_corr in [0x00, 0x7f] {
        controls.c_corr = c_corr;
        let ramp = |n| Deflection::at(&controls, &EhtPins::default(), f64::from(n) / 100.0).vdrive;
        assert!((0..100).all(|n| ramp(n + 1) > ramp(n)));
    }
}
