//! Checks and waits see what the edge samples.

use crate::*;
use neckboard_bench::check::{Expected, Property, expect, waive};
use neckboard_bench::sim::{Mailbox, monitor, stream, until};

fn waive_all_but_pressed(p: PinsOf<Mealy>) {
    [p.held, p.room, p.filled].into_iter().for_each(waive);
    [p.presses, p.word_o].into_iter().for_each(waive);
}

#[test]
fn a_property_the_scoreboard_and_a_stream_each_catch_a_mealy_strobe() {
    let checks: [fn(PinsOf<Mealy>); 4] = [
        |p| Property::new("quiet", &[p.pressed.port()], || true).never(move || p.pressed.get()),
        |p| Property::always("quiet").never(move || p.pressed.get()),
        |p| expect(p.pressed, false, 0),
        |p| {
            stream(&[p.pressed.port()], move |mut samples| {
                if let Some(sample) = samples.find(|sample| sample.get(p.pressed)) {
                    neckboard_bench::check::fail_at(sample.cycle(), "pressed");
                }
            })
        },
    ];
    for check in checks {
        let failure = failure(async |env: &Env<Mealy>| {
            check(env.pins);
            waive_all_but_pressed(env.pins);
            clocks(20).await;
            play(env.pins.press, levels("1111")).await
        });
        assert_eq!(failure.cycle, 36, "{failure}");
    }
}

#[test]
fn a_stream_of_a_combinational_output_gets_every_cycle_once() {
    let seen = value(async |env: &Env<Mealy>| {
        let (p, seen) = (env.pins, Mailbox::new());
        let sender = seen.clone();
        stream(&[p.pressed.port()], move |samples| {
            samples.for_each(|s| sender.try_put((s.cycle(), s.get(p.pressed))).unwrap())
        });
        waive_all_but_pressed(p);
        clocks(2000).await;
        p.press.set(true);
        clocks(10).await;
        Ok(std::iter::from_fn(|| seen.try_get()).collect::<Vec<_>>())
    });
    assert_eq!(seen, (16..2026).map(|cycle| (cycle, cycle == 2016)).collect::<Vec<_>>());
}

#[test]
fn a_wait_wakes_for_a_mealy_strobe_in_the_cycle_whose_edge_samples_it() {
    let seen = value(async |env: &Env<Mealy>| {
        let p = env.pins;
        p.press.set(true);
        let first = (p.pressed.rising().await, p.pressed.get());
        let stimulus = play(p.press, levels("1100100"));
        let (pulse, condition, _) = join!(
            p.pressed.pulse(),
            async {
                clocks(1).await;
                until(|| p.pressed.get()).await;
                cycle()
            },
            stimulus
        );
        Ok((first, pulse.rise, pulse.clocks(), condition, p.presses.get()))
    });
    assert_eq!(seen, ((16, true), 20, 1, 20, 2));
}

#[test]
fn no_wait_wakes_for_a_value_that_no_edge_samples() {
    // `held` is high after each edge that saw `press`, until the task takes `press` away.
    let woken = value(async |env: &Env<Mealy>| {
        let p = env.pins;
        let level = async {
            clocks(1).await;
            p.held.until(true).await;
            cycle()
        };
        let (_, rise, level) = join!(play(p.press, levels("1010110")), p.held.rising(), level);
        Ok((rise, level))
    });
    assert_eq!(woken, (21, 21));
}

#[test]
fn a_monitor_sees_a_handshake_that_passes_through() {
    let words = value(async |env: &Env<Mealy>| {
        let (p, words, mut rng) = (env.pins, Expected::new("words"), rng());
        Property::when("room_on_take", move || p.take.get()).holds(move || p.room.get());
        monitor(&[], move |now| {
            if p.filled.get() && p.take.get() {
                words.observe(p.word_o.get());
            }
            if p.put.get() && p.room.get() {
                words.push(p.word_i.get());
            }
            Some(now + 1)
        });
        let mut taken = 0;
        for word in 0..200 {
            p.put.set(word < 190);
            p.word_i.set(word);
            p.take.set(word >= 190 || rng.random());
            clocks(1).await;
            taken += u32::from(p.filled.sampled() && p.take.sampled());
        }
        Ok(taken)
    });
    assert!((70..130).contains(&words), "{words}");
}

#[test]
fn get_is_the_last_edges_output_until_the_task_waits_for_it_to_settle() {
    let outcome = run(async |env: &Env<Mealy>| {
        let p = env.pins;
        let mut seen = Vec::new();
        for _ in 0..3 {
            p.press.set(true);
            let early = p.pressed.get();
            settled().await;
            let late = p.pressed.get();
            clocks(1).await;
            seen.push((early, late, p.pressed.get(), p.pressed.sampled()));
            play(p.press, [false]).await?;
        }
        Ok(seen)
    });
    assert_eq!(outcome.result, Ok(vec![(false, true, false, true); 3]));
    assert_eq!(outcome.warnings.len(), 1);
    assert_contains(&outcome.warnings[0], "pressed was read after press was set");
    assert_contains(&outcome.warnings[0], "`settled().await`");
}

#[test]
fn reading_a_registered_output_after_a_set_gives_no_warning() {
    let presses = value(async |env: &Env<Mealy>| {
        env.pins.press.set(true);
        let before = env.pins.presses.get();
        clocks(1).await;
        Ok((before, env.pins.presses.get()))
    });
    assert_eq!(presses, (0, 1));
}

#[test]
fn an_input_set_after_settling_still_reaches_that_edge() {
    let seen = value(async |env: &Env<Mealy>| {
        settled().await;
        env.pins.press.set(true);
        settled().await;
        let pressed = (cycle(), env.pins.pressed.get());
        clocks(1).await;
        Ok((pressed, env.pins.presses.get()))
    });
    assert_eq!(seen, ((16, true), 1));
}

#[test]
fn a_design_with_no_clock_settles_and_keeps_time() {
    let seen = value(async |env: &Env<Adder>| {
        let p = env.pins;
        Property::always("adds")
            .holds(move || p.sum.get() == u16::from(p.a.get()) + u16::from(p.b.get()) + u16::from(p.carry.get()));
        p.a.set(2);
        p.b.set(2);
        settled().await;
        let four = p.sum.get();
        p.carry.set(true);
        delay(ms(1)).await;
        Ok((four, p.sum.get(), neckboard_bench::sim::now()))
    });
    assert_eq!(seen, (4, 5, ms(1)));
}

#[test]
fn a_stale_read_that_fails_a_check_is_explained_in_the_failure() {
    let failure = failure(async |env: &Env<Adder>| {
        env.pins.a.set(1);
        clocks(1).await;
        env.pins.a.set(2);
        check_eq("sum", env.pins.sum.get(), 2)
    });
    assert_contains(&failure, "sum: expected 2, got 1");
    assert_contains(&failure, "warning: sum was read after a was set");
}
