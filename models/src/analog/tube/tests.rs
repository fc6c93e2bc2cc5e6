use super::*;
use crate::analog::{
    AnalogPins, Deflection, EhtPins, Lm1229Path, Lm1238Path, Lm1269Path, Lm1279Path, Picture, Stv9212Path, VideoPath,
    WHITE,
};
use crate::chip::Chip;
use crate::{lm1229, lm1238, lm1269, lm1279, stv9212};

/// What the tube shows of a grey of `volts`.
fn shown<P: Board>(mut path: P, controls: P::Controls, volts: f64) -> [u8; 3] {
    let pins = AnalogPins { video: [volts; 3], ..AnalogPins::default() };
    P::guns(&controls).pixel(path.step(&controls, &pins, 10e-6))
}

/// After one line's clamp pulses.
fn stv9212_path() -> Stv9212Path {
    let flyback = stv9212::Outputs { vip: true, ocp: true, ..stv9212::Stv9212::default().outputs() };
    let mut path = Stv9212Path::default();
    path.step(&flyback, &AnalogPins::default(), 1e-6);
    path
}

fn geometry(change: impl FnOnce(&mut lm1229::Outputs)) -> impl Fn(f64) -> Deflection {
    let mut controls = lm1229::Lm1229::default().outputs();
    change(&mut controls);
    move |place| Deflection::at(&controls, &EhtPins::default(), place)
}

#[test]
fn power_on_defaults_give_black_and_white() {
    fn check<P: Board>(path: P, controls: P::Controls) {
        let levels = [0.0, WHITE].map(|volts| shown(path.clone(), controls, volts));
        assert_eq!(levels, [[0; 3], [230; 3]]);
        assert_ne!(shown(path, controls, 0.01), [0; 3]);
    }
    check(Lm1229Path::default(), lm1229::Lm1229::default().outputs());
    check(Lm1238Path::default(), lm1238::Lm1238::default().outputs().into());
    check(Lm1269Path::default(), lm1269::Lm1269::default().outputs());
    check(Lm1279Path::default(), lm1279::Lm1279::default().outputs());
    let dc = stv9212::Stv9212::default().outputs();
    check(stv9212_path(), dc);
    check(stv9212_path(), stv9212::Outputs { ac_mode: true, ..dc });
}

#[test]
fn a_bias_control_tints_and_a_brightness_control_lifts() {
    fn check<P: Board>(path: P, base: P::Controls, lifted: [bool; 3], change: fn(&mut P::Controls)) {
        let mut changed = base;
        change(&mut changed);
        let [before, after] = [base, changed].map(|c| shown(path.clone(), c, 0.2));
        for c in 0..3 {
            let rise = i32::from(after[c]) - i32::from(before[c]);
            assert!(if lifted[c] { rise >= 10 } else { rise == 0 }, "{before:?} to {after:?}");
        }
    }
    let (red, green, blue) = ([true, false, false], [false, true, false], [false, false, true]);

    let base = lm1229::Lm1229::default().outputs();
    check(Lm1229Path::default(), base, blue, |o| o.dac3 = 0x80);
    let base = lm1238::Lm1238::default().outputs().into();
    check(Lm1238Path::default(), base, red, |c| c.outputs.dac1 = 0xff);
    let mut base = lm1269::Lm1269::default().outputs();
    check(Lm1269Path::default(), base, green, |o| o.dac2 = 0xff);
    check(Lm1269Path::default(), base, [true; 3], |o| o.dac4 = 0xff);
    (base.dac_half, base.dac_mix) = (true, true);
    check(Lm1269Path::default(), base, [true; 3], |o| o.dac4 = 0xff);
    for ac_mode in [false, true] {
        let base = stv9212::Outputs { ac_mode, ..stv9212::Stv9212::default().outputs() };
        check(stv9212_path(), base, green, |o| o.ibl2 = 0xff);
        check(stv9212_path(), base, [true; 3], |o| o.brightness = 0xff);
    }
}

#[test]
fn power_on_defaults_give_a_centred_rectangle_in_focus() {
    let deflection = geometry(|_| ());
    for place in (0..=20).map(|n| f64::from(n) / 20.0) {
        for across in [0.0, 0.5, 1.0] {
            let spot = land(&deflection(place), across);
            assert!((spot.x - 0.85 * (2.0 * across - 1.0)).abs() < 0.01, "{spot:?}");
            assert!((spot.y - 0.85 * (2.0 * place - 1.0)).abs() < 0.01, "{spot:?}");
            assert!(spot.blur < 0.001);
        }
    }
}

#[test]
fn the_tube_has_a_pincushion_and_needs_dynamic_focus() {
    let deflection = geometry(|o| (o.pincushion, o.dyn_focus) = (0, 0));
    let [corner, side] = [0.0, 0.5].map(|place| land(&deflection(place), 1.0));
    assert!(corner.x > 1.08 * side.x);
    assert!(corner.blur > 0.01 && side.blur < 0.001);
}

#[test]
fn warping_keeps_a_flat_field_flat() {
    let grey = Picture::from_fn(200, 150, |_, _| [128; 3]);
    let screen = warp(&grey, geometry(|o| (o.s_corr, o.trap) = (0x40, 0x50)));
    assert_eq!(screen.row(2)[2], [0; 3]);
    assert!((30..120).all(|y| screen.row(y)[30..170].iter().all(|&p| p == [128; 3])));
}

#[test]
fn a_thin_line_keeps_its_light_wherever_it_lands() {
    let line = Picture::from_fn(200, 150, |x, _| [if x == 100 { 255 } else { 0 }; 3]);
    let screen = warp(&line, geometry(|o| o.par = 0));
    for y in 40..110 {
        let light: f64 = screen.row(y).iter().map(|pixel| decode(pixel[0])).sum();
        assert!((light - 0.85).abs() < 0.03, "row {y} has {light}");
    }
}

#[test]
fn a_stopped_ramp_draws_the_service_line() {
    let screen = warp(&Picture::test_card(200, 151), geometry(|o| o.ramp_en = false));
    let lit: Vec<_> = (0..151).filter(|&y| screen.row(y)[100] != [0; 3]).collect();
    assert_eq!(lit, [75]);
}

#[test]
fn tiny_pictures_do_no_harm() {
    for (width, height) in [(0, 0), (0, 3), (3, 0), (1, 1), (2, 500)] {
        for picture in [Picture::test_card(width, height), Picture::crosshatch(width, height)] {
            let screen = warp(&picture, geometry(|o| o.vpos = 0));
            assert_eq!(screen.pixels().len(), width * height);
        }
    }
}
