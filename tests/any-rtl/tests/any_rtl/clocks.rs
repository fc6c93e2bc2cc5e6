//! Several clocks, clocks that stop, clocks that the design makes, and delays.

use crate::*;
use neckboard_bench::check::{Property, expect, waive};
use neckboard_bench::sim::{Mailbox, monitor, now};

#[test]
fn an_asynchronous_reset_acts_behind_a_shut_gate_on_every_seed() {
    for seed in 0..20 {
        let counts = simulate(&options(|options| options.seed = seed), async |env: &Env<ClockTree>| {
            check_eq("counts", (env.pins.gated_count.get(), env.pins.synced_count.get()), (0, 0))?;
            env.pins.enable.set(true);
            clocks(50).await;
            Ok((env.pins.gated_count.get(), env.pins.synced_count.get()))
        });
        assert_eq!(counts.result, Ok((50, 50)), "seed {seed}");
    }
}

#[test]
fn every_pulse_of_a_forwarded_clock_wakes_a_wait_while_inputs_keep_changing() {
    let counts = value(async |env: &Env<ClockTree>| {
        let p = env.pins;
        fork(play(p.d, (0..16).cycle()));
        p.enable.set(true);
        let count = async |pin: Output<bool>| {
            let first = pin.rising().await;
            for _ in 0..10 {
                pin.rising().await;
            }
            (cycle() - first, pin.get())
        };
        Ok(join!(count(p.forwarded), count(p.inverted), count(p.half)))
    });
    assert_eq!(counts, ((10, true), (10, true), (20, true)));
}

#[test]
fn a_watched_clock_has_its_own_cycles_and_its_monitors_see_what_came_before_its_edge() {
    let seen = value(async |env: &Env<ClockTree>| {
        let (p, seen) = (env.pins, Mailbox::new());
        let (half, sender) = (Clock::of(p.half), seen.clone());
        half.enter(|| {
            monitor(&[], move |now| {
                sender.try_put((now, p.half_count.get(), p.half.get())).unwrap();
                Some(now + 1)
            })
        });
        let (start, count) = (cycle(), p.half_count.get());
        let after = half
            .run(async {
                clocks(3).await;
                (cycle(), p.half_count.get() - count)
            })
            .await;
        let seen: Vec<_> =
            std::iter::from_fn(|| seen.try_get()).map(|(now, old, half)| (now, old - count, half)).collect();
        Ok((after, cycle() - start, half.rate().hz(), seen))
    });
    assert_eq!(seen, ((3, 3), 5, mhz(50), vec![(0, 0, false), (1, 1, false), (2, 2, false)]));
}

#[test]
fn a_flop_on_the_fall_gets_that_cycles_input() {
    let seen = value(async |env: &Env<ClockTree>| {
        env.pins.d.set(9);
        clocks(1).await;
        Ok(env.pins.on_fall.sampled())
    });
    assert_eq!(seen, 9);
}

#[test]
fn a_clock_stops_and_starts_while_time_goes_on() {
    let seen = value(async |env: &Env<ClockTree>| {
        env.pins.enable.set(true);
        clocks(5).await;
        Clock::MAIN.stop();
        delay(ns(1234)).await;
        let stopped = (now(), cycle(), env.pins.gated_count.get());
        Clock::MAIN.start();
        clocks(1000).await;
        Ok((stopped, now(), env.pins.gated_count.get()))
    });
    assert_eq!(seen, ((ns(210 + 1234), 21, 5), ns(210 + 1234 + 10_000), (1005 % 256) as u8));
}

#[test]
fn an_asynchronous_reset_acts_and_settles_while_the_clock_is_stopped() {
    let counts = value(async |env: &Env<ClockTree>| {
        Clock::MAIN.stop();
        let before = env.pins.half_count.get();
        env.set_reset(true);
        settled().await;
        Ok((before, env.pins.half_count.get()))
    });
    assert_eq!(counts, (4, 0));
}

#[test]
fn waiting_for_a_stopped_clock_is_a_hang_that_says_so() {
    let failure = failure(async |_: &Env<Mealy>| {
        Clock::MAIN.stop();
        idle(1).await
    });
    assert_contains(failure, "its limit of 5.000 ms of simulated time; clk is stopped");
}

#[test]
fn a_change_of_rate_moves_the_edges_and_the_rtls_time_but_no_delay() {
    let seen = value(async |env: &Env<Tasks>| {
        let waited = fork(async {
            delay(us(1)).await;
            Ok(now())
        });
        clocks(4).await;
        Clock::MAIN.set_hz(mhz(25));
        clocks(100).await;
        Ok((now(), env.pins.stamp.get(), waited.await))
    });
    assert_eq!(seen, (ns(200 + 4000), 200 + 4000 - 20, ns(1160)));
}

#[test]
fn two_clocks_keep_their_own_rates_and_resets() {
    let seen = value(async |env: &Env<TwoClocks>| {
        let (p, read) = (env.pins, Clock::of(env.pins.rclk));
        check_eq("after reset", (p.written.get(), p.seen.get()), (0, 0))?;
        p.step.set(true);
        let (start, reads) = (read.cycle(), p.reads.get());
        delay(us(2)).await;
        p.step.set(false);
        let counts = (p.written.get(), read.cycle() - start, p.reads.get() - reads);
        read.run(clocks(3)).await;
        Ok((counts, p.seen.get()))
    });
    assert_eq!(seen, ((200, 74, 74), 200));
}

#[test]
fn a_property_and_a_window_count_the_cycles_of_their_own_clock() {
    let verdict = |property: u64, window: u64| {
        let outcome = run(async |env: &Env<TwoClocks>| {
            let p = env.pins;
            [p.written, p.reads, p.on_fall].into_iter().for_each(waive);
            waive(p.behind);
            Clock::of(p.rclk).enter(|| {
                Property::when("crosses", move || p.written.get() == 1).within(property, move || p.seen.get() == 1);
                monitor(&[p.written.port()], move |_| {
                    expect(p.seen, p.written.get(), window);
                    None
                })
            });
            clocks(20).await;
            play(p.step, levels("10")).await?;
            idle(20).await
        });
        outcome.result.map_err(|failure| failure.message)
    };
    assert_eq!(verdict(2, 2), Ok(()));
    assert_contains(verdict(1, 2).unwrap_err(), "crosses: not met within 1 clocks");
    assert_contains(verdict(2, 1).unwrap_err(), "seen: model 0x01, RTL 0x00, for longer than the 1-cycle window");
}

#[test]
fn a_clock_that_nobody_connected_is_pointed_out() {
    design!(HalfConnected = "two_clocks", clock: wclk at mhz(50));
    let outcome = run(async |_: &Env<HalfConnected>| idle(10).await);
    assert_eq!(outcome.warnings, ["rclk clocks flops and never changed: give it a clock"]);
}

#[test]
fn delays_end_before_or_after_the_edge_as_written() {
    let seen = value(async |env: &Env<Delays>| {
        let p = env.pins;
        clocks(2).await;
        p.d.set(7);
        clocks(1).await;
        Ok([p.q.sampled(), p.q.get(), p.soon.sampled(), p.too_late.get(), (p.too_late.sampled() == 7).into()])
    });
    assert_eq!(seen, [0, 7, 7, 7, 0]);
}

#[test]
fn a_clock_that_the_rtl_makes_with_delays_can_be_watched() {
    let took = value(async |env: &Env<Delays>| {
        Clock::of(env.pins.ring)
            .run(async {
                clocks(1).await;
                let start = now();
                clocks(100).await;
                Ok(now() - start)
            })
            .await
    });
    assert_eq!(took, ns(674));
}
