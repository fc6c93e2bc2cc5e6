//! Each temporal operator, on a case that keeps it and on one that just breaks it.

use crate::*;
use neckboard_bench::check::Property;
use std::cell::Cell;
use std::rc::Rc;

/// Plays `press` and `put` from cycle 16, and returns how many cycles later `property` fails.
fn fails_after(property: fn(PinsOf<Mealy>), press: &str, put: &str) -> Option<u64> {
    let outcome = run(async |env: &Env<Mealy>| {
        property(env.pins);
        let (pressed, put) = join!(play(env.pins.press, levels(press)), play(env.pins.put, levels(put)));
        pressed.and(put).and(idle(100).await)
    });
    outcome.result.err().map(|failure| failure.cycle - 16)
}

#[test]
fn a_stalled_word_must_be_stable_on_the_clock_that_takes_it() {
    let stalls: [fn(PinsOf<Mealy>); 2] = [
        |p| Property::when("stall", move || p.filled.get() && !p.take.get()).after(1).holds(move || p.word_o.stable()),
        |p| Property::when("stall", move || p.filled.get() && !p.take.get()).after(1).stable(p.word_o),
    ];
    for (stall, message) in stalls.into_iter().zip(["with word_o = 0xff (was 0x00)", "word_o changed from 0 to 255"]) {
        let play = |spoil: bool| {
            run(async |env: &Env<Mealy>| {
                stall(env.pins);
                play(env.pins.put, levels("10000")).await?;
                play(env.pins.spoil, [spoil]).await?;
                play(env.pins.take, levels("10")).await
            })
        };
        assert_eq!(play(false).result, Ok(()));
        assert_contains(play(true).result.unwrap_err(), message);
    }
}

#[test]
fn a_delay_counts_exact_clocks_for_every_overlapping_attempt() {
    let echo: fn(PinsOf<Mealy>) = |p| Property::when("echo", move || p.press.get()).after(3).holds(move || p.put.get());
    assert_eq!(fails_after(echo, "11010", "00011010"), None);
    assert_eq!(fails_after(echo, "11010", "00010010"), Some(4));
    assert_eq!(fails_after(echo, "11111111110", "000111111111000"), Some(12), "no pin changed for a while");
}

#[test]
fn a_sequence_applies_only_when_all_of_it_matches() {
    let rule: fn(PinsOf<Mealy>) = |p| {
        Property::when("rule", move || p.press.get())
            .after(2)
            .and(move || p.press.get())
            .after(1)
            .holds(move || p.put.get())
    };
    assert_eq!(fails_after(rule, "110010", "0"), None);
    assert_eq!(fails_after(rule, "1010", "00010"), None);
    assert_eq!(fails_after(rule, "1010", "00100"), Some(3));
}

#[test]
fn rose_fell_and_past_look_back_while_no_pin_changes() {
    let rose: fn(PinsOf<Mealy>) = |p| Property::when("rose", move || p.put.get()).holds(move || p.press.rose());
    assert_eq!(fails_after(rose, "0111", "0100"), None);
    assert_eq!(fails_after(rose, "01", "01"), Some(2));
    let fell: fn(PinsOf<Mealy>) = |p| Property::when("fell", move || p.press.fell()).holds(move || p.put.get());
    assert_eq!(fails_after(fell, "110", "0010"), None);
    assert_eq!(fails_after(fell, "110", "0100"), Some(2));
    let past: fn(PinsOf<Mealy>) = |p| Property::always("past").never(move || p.press.past(40) && !p.put.get());
    assert_eq!(fails_after(past, "0010", "1"), None);
    assert_eq!(fails_after(past, "0010", "0"), Some(42));
}

#[test]
fn until_holds_up_to_its_end_and_not_on_it() {
    let rule: fn(PinsOf<Mealy>) =
        |p| Property::when("rule", move || p.press.rose()).holds_until(move || p.press.get(), move || p.put.get());
    assert_eq!(fails_after(rule, "01110", "000010"), None);
    assert_eq!(fails_after(rule, "01110", "000001"), Some(4));
}

#[test]
fn a_pin_that_a_condition_reaches_only_later_is_followed_from_then_on() {
    let rule: fn(PinsOf<Mealy>) = |p| Property::always("rule").never(move || p.press.get() && p.put.get());
    assert_eq!(fails_after(rule, "001", "1000001"), Some(6));
}

#[test]
fn a_condition_on_the_cycle_or_on_state_of_its_own_is_checked_on_every_clock() {
    assert_eq!(fails_after(|_| Property::always("rule").never(|| cycle() == 66), "", ""), Some(50));
    let failure = failure(async |_: &Env<Mealy>| {
        let flag = Rc::new(Cell::new(false));
        let seen = Rc::clone(&flag);
        Property::always("rule").never(move || seen.get());
        clocks(30).await;
        flag.set(true);
        idle(30).await
    });
    assert_eq!(failure.cycle, 46);
}

#[test]
fn so_is_one_on_state_that_its_closure_does_not_own() {
    thread_local!(static FLAG: Cell<bool> = const { Cell::new(false) });
    let failure = failure(async |_: &Env<Mealy>| {
        FLAG.set(false);
        Property::always("rule").never(|| FLAG.get());
        clocks(30).await;
        FLAG.set(true);
        idle(30).await
    });
    assert_eq!(failure.cycle, 46);
}

#[test]
fn reset_drops_the_attempts_under_way() {
    let result = run(async |env: &Env<Mealy>| {
        let p = env.pins;
        Property::when("echo", move || p.press.get()).after(12).holds(move || p.put.get());
        play(p.press, levels("10")).await?;
        env.reset().await;
        idle(20).await
    });
    assert_eq!(result.result, Ok(()));
}
