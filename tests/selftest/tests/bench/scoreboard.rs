//! The comparison of outputs, and its windows.

use crate::*;
use neckboard_bench::check::{expect, waive};
use neckboard_bench::model::{Golden, Model, Wiring};
use neckboard_bench::verilator_sys::Port;

pub fn waive_all_but(pins: toy::Pins, checked: &Port) {
    macro_rules! waive {
        ($($pin:ident),*) => { $(if pins.$pin.port() != checked { waive(pins.$pin) })* };
    }
    waive!(out, flag_o, count_o, wide_o, unreset_o, scl_pull_o, sda_pull_o);
}

/// Plays values of the model and of the RTL, one for each cycle, with a window of 3.
fn compare(model: &[Option<u8>], rtl: &[u8]) -> Result<(), Failure> {
    let outcome = run(async |env| {
        waive_all_but(env.pins, env.pins.out.port());
        expect(env.pins.out, 0, 0);
        for cycle in 0..model.len().max(rtl.len()) {
            // The RTL's value is set a cycle early, since it passes through a register.
            env.pins.r#in.set(*rtl.get(cycle).unwrap_or(rtl.last().unwrap()));
            clocks(1).await;
            model.get(cycle).into_iter().for_each(|value| expect(env.pins.out, *value, 3));
        }
        Ok(())
    });
    outcome.result
}

#[test]
fn the_rtl_may_lag_by_the_window_and_no_more() {
    for lag in 0..=3 {
        assert_eq!(compare(&[Some(5)], &[vec![0; lag], vec![5]].concat()), Ok(()), "lag {lag}");
    }
    let late = compare(&[Some(5)], &[0, 0, 0, 0, 5]).unwrap_err();
    assert_contains(&late.message, "out: model 0x05, RTL 0x00, for longer than the 3-cycle window");
    assert_eq!(late.cycle, 17 + 3);
}

/// Passes `in` on with no latency.
struct Wire<const CLOCKS: u64>;

struct Level {
    level: u8,
}

impl<const CLOCKS: u64> Model for Wire<CLOCKS> {
    type Inputs = Level;
    type Outputs = Level;

    fn cycle(&mut self, _: u64, inputs: &Level) -> Level {
        Level { level: inputs.level }
    }
}

wiring!(toy::Pins => Wire<0>, inputs { level: r#in } outputs { level: out after 0 });
wiring!(toy::Pins => Wire<1>, inputs { level: r#in } outputs after 1 { level: out });
wiring!(toy::Pins => Wire<2>, inputs { level: r#in } outputs within 5 { level: out after 2 });

#[test]
fn an_exact_latency_allows_neither_more_nor_less() {
    fn through<const CLOCKS: u64>() -> Result<(), Failure>
    where
        toy::Pins: Wiring<Wire<CLOCKS>>,
    {
        let outcome = run(async |env| {
            waive_all_but(env.pins, env.pins.out.port());
            Golden::new(env.pins, || Wire::<CLOCKS>);
            for level in [0, 0, 0, 0, 5, 6, 5] {
                env.pins.r#in.set(level);
                clocks(1).await;
            }
            Ok(())
        });
        outcome.result
    }
    assert_contains(&through::<0>().unwrap_err().message, "out: model 0x05, RTL 0x00, with no delay allowed");
    assert_eq!(through::<1>(), Ok(()));
    assert_contains(
        &through::<2>().unwrap_err().message,
        "changed it 1 cycle(s) after its cause, and its latency is 2",
    );
}

#[test]
fn a_window_still_open_when_the_scenario_returns_is_checked() {
    assert_contains(&compare(&[Some(5)], &[0]).unwrap_err().message, "for longer than");
}

#[test]
fn a_glitch_of_one_clock_fails() {
    assert_contains(
        &compare(&[Some(0)], &[0, 0, 0, 0, 0, 0, 1, 0]).unwrap_err().message,
        "the RTL changed it with no cause",
    );
    assert_contains(
        &compare(&[Some(5)], &[0, 4, 5]).unwrap_err().message,
        "RTL 0x04, which is not the old value 0x00 either",
    );
    assert!(compare(&[Some(5)], &[5, 0, 5]).is_err(), "back to the old value inside the window");
}

#[test]
fn a_pulse_shorter_than_the_window_cannot_be_skipped() {
    assert_eq!(compare(&[Some(1), Some(0)], &[0, 0, 1, 0]), Ok(()));
    assert!(compare(&[Some(1), Some(0)], &[0, 0, 0, 0]).is_err());
}

#[test]
fn anything_goes_while_the_model_says_none_and_until_the_next_window_closes() {
    let model = [None, None, Some(9)];
    assert_eq!(compare(&model, &[1, 2, 3, 4, 5, 9]), Ok(()));
    assert!(compare(&model, &[1, 2, 3, 4, 5, 6, 9]).is_err());
    assert!(compare(&model, &[1, 2, 3, 4, 5, 9, 8]).is_err());
}

#[test]
fn a_mismatch_in_a_wide_port_names_its_bits() {
    let failure = failure(async |env| {
        waive_all_but(env.pins, env.pins.wide_o.port());
        expect(env.pins.wide_o, [u64::MAX, u64::MAX, 3], 0);
        clocks(2).await;
        env.pins.wide_i.set([0, 0, 1]);
        idle(2).await
    });
    assert_contains(&failure.message, "wide_o[129:128]: model 0x03, RTL 0x02");
}

#[test]
fn an_output_that_nothing_checks_fails() {
    let failure = failure(async |env| {
        expect(env.pins.out, 0, 0);
        Ok(())
    });
    assert_contains(&failure.message, "nothing checks flag_o, ");
}
