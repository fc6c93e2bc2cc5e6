use std::{env, fs};

use super::figure::{limit, typ};
use super::{Basis, Figure, Fixture, golden, table};
use crate::chip::BusChip;
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};

/// Every figure and control that `C` fails, once `fault` has been at its outputs.
fn failures<C: Fixture>(fault: impl Fn(&mut C::Outputs)) -> Vec<String> {
    let outputs = |settings: &_| {
        let (_, mut outputs) = golden::run::<C>(settings);
        outputs.iter_mut().for_each(&fault);
        outputs
    };
    let (figures, controls) = (C::figures(), C::controls());
    let figures = figures.iter().map(|f| f.check(&outputs(f.settings())).err());
    let controls = controls.iter().map(|c| c.check(&outputs(c.settings())).err());
    figures.chain(controls).flatten().collect()
}

fn assert_meets_its_datasheet<C: Fixture>() {
    let failures = failures::<C>(|_| ());
    assert!(failures.is_empty(), "{}", failures.join("\n"));

    for figure in C::figures() {
        let spec = &figure.spec;
        assert!(spec.min.or(spec.typ).or(spec.max).is_some(), "{spec}");
        if let Basis::NotFollowed { .. } = figure.basis {
            let value = figure.measure(&golden::run(figure.settings()).1);
            assert!(!spec.admits(value), "{spec} is met after all");
        }
    }
}

#[test]
fn the_lm1229_meets_its_datasheet() {
    assert_meets_its_datasheet::<Lm1229>();
}

#[test]
fn the_lm1238_meets_its_datasheet() {
    assert_meets_its_datasheet::<Lm1238>();
}

#[test]
fn the_lm1269_meets_its_datasheet() {
    assert_meets_its_datasheet::<Lm1269>();
}

#[test]
fn the_lm1279_meets_its_datasheet() {
    assert_meets_its_datasheet::<Lm1279>();
}

#[test]
fn the_stv9212_meets_its_datasheet() {
    assert_meets_its_datasheet::<Stv9212>();
}

/// The figures that follow, each with its value.
fn following<C: Fixture>() -> impl Iterator<Item = (f64, Figure<C>)> {
    let figures = C::figures().into_iter().filter(|f| f.basis == Basis::Follows);
    figures.map(|f| (f.measure(&golden::run(f.settings()).1), f))
}

#[test]
fn a_figure_that_follows_measures_zero_just_when_it_is_marked_so() {
    fn check<C: Fixture>() {
        for (value, figure) in following::<C>() {
            assert_eq!(value.abs() < 1e-9, figure.is_zero_by_construction(), "{} gives {value}", figure.spec);
        }
    }
    check::<Lm1229>();
    check::<Lm1238>();
    check::<Lm1269>();
    check::<Lm1279>();
    check::<Stv9212>();
}

#[test]
fn a_figure_that_follows_meets_its_typical_as_well_as_its_limits() {
    fn check<C: Fixture>() {
        for (value, Figure { spec, .. }) in following::<C>() {
            assert!(spec.typ.is_none_or(|typ| spec.is_near(typ, value)), "{spec} gives {value}");
        }
    }
    check::<Lm1229>();
    check::<Lm1238>();
    check::<Lm1269>();
    check::<Lm1279>();
    check::<Stv9212>();
}

#[test]
fn no_setting_breaks_a_datasheet_rule() {
    fn check<C: Fixture + BusChip>() {
        let (figures, controls) = (C::figures(), C::controls());
        let figures = figures.iter().map(|f| f.settings());
        for settings in figures.chain(controls.iter().map(|c| c.settings())) {
            assert_eq!(golden::run(settings).0.take_warnings(), [], "{}", C::NAME);
        }
    }
    check::<Lm1229>();
    check::<Lm1238>();
    check::<Lm1269>();
    check::<Stv9212>();
}

#[test]
fn wrong_wiring_shows_in_volts() {
    fn caught<C: Fixture>(by: &str, fault: impl Fn(&mut C::Outputs)) {
        let failures = failures::<C>(fault);
        assert!(failures.iter().any(|f| f.starts_with(by)), "{by}: {failures:?}");
    }
    use std::mem::swap;
    caught::<Lm1269>("GREEN_GAIN", |o| swap(&mut o.green_gain, &mut o.blue_gain));
    caught::<Lm1269>("V_O Blk Typ", |o| o.clamp = false);
    caught::<Lm1269>("A_V Max", |o| o.blue_gain >>= 1);
    caught::<Lm1238>("DAC1", |o| swap(&mut o.dac1, &mut o.dac2));
    caught::<Lm1229>("V_OB MIN BRITE", |o| o.brightness = !o.brightness);
    caught::<Lm1229>("VEHT1", |o| swap(&mut o.veht1, &mut o.veht2));
    caught::<Lm1279>("V_OL(Blank)", |o| o.blank = false);
    caught::<Stv9212>("V_ibmin", |o| o.ocp = false);
}

#[test]
fn limits_decide_where_there_are_any() {
    let spec = typ("V", "", 1.0, "V").min(0.5);
    assert_eq!([0.49, 0.5, 9.0, f64::NAN].map(|v| spec.admits(v)), [false, true, true, false]);
    let spec = limit("V", "", "V").max(2.0);
    assert_eq!([2.0, 2.01].map(|v| spec.admits(v)), [true, false]);
}

#[test]
fn a_typical_value_allows_half_a_decibel_or_five_percent() {
    let spec = typ("V", "", -2.0, "V");
    assert_eq!([-2.11, -2.1, -1.9, -1.89].map(|v| spec.admits(v)), [false, true, true, false]);
    let spec = typ("A", "", -20.0, "dB");
    assert_eq!([-20.6, -20.5, -19.5, -19.4].map(|v| spec.admits(v)), [false, true, true, false]);
}

#[test]
fn the_manual_holds_the_table() {
    const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/analog.md");
    const MARK: &str = "<!-- The rest of this page is generated. -->\n\n";
    let page = fs::read_to_string(PAGE).unwrap();
    let (prose, _) = page.split_once(MARK).expect("the page has lost its mark");
    let fresh = format!("{prose}{MARK}{}", table());
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PAGE, fresh).unwrap();
    } else {
        assert!(page == fresh, "docs/analog.md is stale: run this test with UPDATE_DOCS=1");
    }
}
