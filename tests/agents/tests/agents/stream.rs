//! The stream agents.

use crate::verdicts::{fails, holes, options, passes, waves_of};
use neckboard_agent_tests::{crossing, pipe};
use neckboard_bench::check::Expected;
use neckboard_bench::prelude::*;
use stream::{Beat, Monitor, Sink, Source};

design!(Pipe = pipe, clock: clk at mhz(100), reset: rst high);
design!(pub Crossing = crossing, clock: wclk at mhz(100), reset: wrst high, clock: rclk at mhz(37), reset: rrst high);

fn ends(env: &Env<Pipe>) -> (Source<u32>, Sink<u32>) {
    (Source::new(stream_pins!(env.pins, s_axis_)), Sink::new(stream_pins!(env.pins, m_axis_)))
}

fn words(count: usize) -> Vec<u32> {
    rng().random_iter().take(count).collect()
}

async fn round_trip(input: &Source<u32>, output: &Sink<u32>) -> Result<()> {
    let words = words(200);
    check_eq("the words sent", input.send_all(&words).await, 200)?;
    check_eq("the words", output.take(200).await, words)
}

#[test]
fn the_short_bench_is_short_and_in_the_manual() {
    let bench = include_str!("short_bench.rs");
    assert!(bench.lines().count() <= 20);
    assert!(include_str!("../../../../docs/agents.md").contains(bench));
}

#[test]
fn packets_pass_a_scoreboard_and_hit_every_bin() {
    let outcome = passes(50, async |env: &Env<Pipe>| {
        // The output's monitor is made first, and must still report second.
        let (expected, seen) = (Expected::new("the beats"), Monitor::new(stream_pins!(env.pins, m_axis_)));
        let scoreboard = expected.clone();
        seen.on_transfer(move |beat| scoreboard.observe(beat));
        Monitor::new(stream_pins!(env.pins, s_axis_)).on_transfer(move |beat| expected.push(beat));
        let (input, output) = ends(env);
        input.gaps(0.4);
        output.stalls(0.5);
        for length in 0..40 {
            let packet: Vec<u8> = rng().random_iter().take(length).collect();
            input.send_packet(&packet).await;
            check_eq("the packet", output.take_packet().await?, packet)?;
        }
        Ok(())
    });
    assert_eq!(outcome.warnings, [""; 0]);
    assert_eq!(holes(&outcome, "s_axis"), ["reset/idle", "reset/stalled"]);
    assert_eq!(holes(&outcome, "m_axis"), ["reset/idle", "reset/stalled"]);
}

#[test]
fn bytes_fill_a_word_from_the_bottom_and_holes_are_skipped() {
    passes(4, async |env: &Env<Pipe>| {
        let (input, output) = ends(env);
        input.send_packet(&[1, 2, 3, 4, 5]).await;
        check_eq(
            "the beats",
            output.take_beats(2).await,
            vec![Beat::new(0x0403_0201, false, 15), Beat::new(5, true, 1)],
        )?;
        input.send_beats(&[Beat::new(0x0403_0201, true, 0b1010)]).await;
        check_eq("the packet", output.take_packet().await?, vec![2, 4])
    });
}

#[test]
fn a_word_can_move_on_every_clock() {
    passes(1, async |env: &Env<Pipe>| {
        let ((input, output), start) = (ends(env), cycle());
        round_trip(&input, &output).await?;
        for word in 0..50 {
            input.send(word).await;
        }
        check_eq("the words sent singly", output.take_received(), (0..50).collect())?;
        check_eq("the clocks", cycle() - start, 250)
    });
}

#[test]
fn a_lone_word_can_meet_a_stall() {
    let outcome = passes(1, async |env: &Env<Pipe>| {
        let (input, output) = ends(env);
        output.stalls(0.5);
        for word in 0..40 {
            clocks(300).await;
            check_eq("the word", join!(input.send(word), output.take(1)).1, vec![word])?;
        }
        Ok(())
    });
    assert!((8..=32).contains(&outcome.coverage["m_axis/stall/none"]));
}

#[test]
fn wide_words_keep_their_type() {
    let outcome = passes(10, async |env: &Env<Pipe>| {
        let input = Source::new(stream_pins!(env.pins, in_*)).gaps(0.5);
        let output = Sink::new(stream_pins!(env.pins, out_*, last = _)).stalls(0.5);
        let words = [[u64::MAX, 0xf_ffff_ffff], [1, 2], [0, 1 << 35]];
        input.send_all(&words).await;
        check_eq("the words", output.take(3).await, words.into())
    });
    assert_eq!(outcome.warnings, ["in: nothing drives or checks in_user: say `user = _` if that is meant"]);
}

#[test]
fn an_optional_pin_is_not_missed_silently() {
    let start = "out: there is no output out_last of at most 64 bits, but there is a port out_tlast";
    fails(start, async |env: &Env<Pipe>| Ok(_ = stream_pins!(env.pins, out_*)));
    fails("out: there is no input out_tlast", async |env: &Env<Pipe>| {
        Ok(_ = stream_pins!(env.pins, out_, valid = in_valid, ready = in_ready, data = in_data))
    });
    fails("s_axis: Beat { data: 1, last: true, keep: 1 } needs a `keep` pin", async |env: &Env<Pipe>| {
        Ok(_ = Source::new(stream_pins!(env.pins, s_axis_, keep = _)).send_packet(&[1]).await)
    });
    fails("s_axis: there is no rule held", async |env: &Env<Pipe>| Ok(_ = ends(env).0.monitor().waive("held")));
}

#[test]
fn words_cross_between_clocks_and_survive_a_reset() {
    passes(30, async |env: &Env<Crossing>| {
        let read_clock = Clock::of(env.pins.rclk);
        let input = Source::new(stream_pins!(env.pins, w * _i, data = wdata_i.signed())).gaps(0.3);
        let output =
            read_clock.enter(|| Sink::new(stream_pins!(env.pins, r * _o, data = rdata_o.signed())).stalls(0.3));
        let words: Vec<i16> = (-50..50).map(|word| word * 40).collect();
        let (sent, taken, ()) = join!(input.send_all(&words), output.take(100), async {
            clocks(rng().random_range(20..60)).await;
            env.reset().await;
        });
        check_range("the words that the reset caught in the FIFO", sent - taken.len(), 0..=4)?;
        check_eq("the words before the reset", &taken[..], &words[..taken.len()])?;
        // Each agent is called from the other's clock.
        read_clock.run(async { input.send_all(&words).await }).await;
        check_eq("the words", output.take(100).await, words)
    });
}

#[test]
fn a_reset_drops_queued_words_and_ends_waits() {
    let outcome = passes(10, async |env: &Env<Pipe>| {
        let (input, output) = ends(env);
        let (sent, packet, reset) = join!(input.send_all(&words(10)), output.take_packet(), async {
            clocks(3).await;
            output.stalls(1.0);
            clocks(3).await;
            env.set_reset(true);
            clocks(1).await;
            check_eq("valid at the first edge of the reset", env.pins.s_axis_tvalid.sampled(), false)
        });
        reset?;
        check_eq("the words sent", sent, 4)?;
        check_eq("the bytes of the cut packet", packet.map_err(|cut| cut.bytes.len()), Err(12))?;
        let late = input.send(7);
        clocks(5).await;
        env.set_reset(false);
        output.stalls(0.0);
        check_eq("a word queued in reset", (late.await, output.take(1).await), (1, vec![7]))
    });
    assert_eq!(outcome.warnings, ["s_axis: a reset dropped 6 word(s) that were not sent yet"]);
    assert_eq!(outcome.coverage["m_axis/reset/stalled"], 1);
}

design!(Preloaded { output: Sink<u32> } = pipe, clock: clk at mhz(100), reset: rst high, connect: |pins, _| {
    drop(Source::new(stream_pins!(pins, s_axis_)).send_all(&[1, 2, 3]));
    Preloaded { output: Sink::new(stream_pins!(pins, m_axis_)) }
});

#[test]
fn words_queued_at_power_up_wait_for_the_first_reset_to_end() {
    passes(10, async |env: &Env<Preloaded>| check_eq("the words", env.design.output.take(3).await, vec![1, 2, 3]));
}

#[test]
fn each_rule_of_the_wire_fails_by_name() {
    let faults =
        [(1, "valid_held"), (2, "payload_stable"), (3, "payload_stable"), (4, "payload_stable"), (5, "quiet_in_reset")];
    for ((fault, rule), agent) in faults.into_iter().flat_map(|fault| [(fault, "m_axis"), (fault, "passive")]) {
        fails(&format!("{agent}: {rule}: "), async |env: &Env<Pipe>| {
            let (input, output) = ends(env);
            if agent == "passive" {
                output.monitor().waive(rule);
                Monitor::new(stream_pins!(env.pins, m_axis_, name = "passive"));
            }
            env.pins.fault.set(fault);
            env.reset().await;
            round_trip(&input, &output.stalls(0.5)).await
        });
    }
}

#[test]
fn words_left_over_fail() {
    let send_one = async |env: &Env<Pipe>, fault, stalls| {
        let (input, output) = ends(env);
        env.pins.fault.set(fault);
        let _ = timeout(us(1), input.send(0xab)).await;
        output.stalls(stalls);
        clocks(2).await;
        check_range("the words", output.take_received().len(), 0..=2)
    };
    fails("s_axis: all_sent: 1 word(s)", async |env| send_one(env, 6, 0.0).await);
    // The repeated word is still on offer at the end.
    let failure = fails("m_axis: all_taken: nobody took 1 word(s)", async |env| send_one(env, 7, 1.0).await);
    assert!(failure.context.iter().any(|line| line.starts_with("m_axis: 1 transfer(s)") && line.contains("data: ab")));
    fails("m_axis: all_taken: nobody took 1 word(s)", async |env: &Env<Pipe>| {
        let (input, output) = ends(env);
        env.pins.fault.set(7);
        check_eq("the word", join!(input.send(1), output.take(1)).1, vec![1])
    });
}

#[test]
fn noise_catches_a_design_that_takes_idle_data() {
    let hold_a_word = async |env: &Env<Pipe>, has_noise| {
        let (input, output) = ends(env);
        env.pins.fault.set(8);
        output.stalls(1.0);
        input.noise(has_noise).send(5).await;
        clocks(5).await;
        check_eq("the word", output.stalls(0.0).take(1).await, vec![5])
    };
    fails("m_axis: payload_stable: ", async |env| hold_a_word(env, true).await);
    passes(4, async |env| hold_a_word(env, false).await);
}

#[test]
fn an_idle_stream_is_no_comparison() {
    fails("the scenario compared nothing", async |env: &Env<Pipe>| {
        ends(env).1.stalls(0.5);
        clocks(100).await;
        Ok(())
    });
}

#[test]
fn transfers_show_in_the_waves_and_a_mailbox() {
    let waves = waves_of(async |env: &Env<Pipe>| {
        let (input, output) = ends(env);
        let seen = input.monitor().mailbox();
        join!(input.send(0xfeed_f00d), output.take(1));
        check_eq("the beat", seen.get().await, Beat::new(0xfeed_f00d, true, 15))
    });
    assert!(waves.contains("feedf00d"));
}

#[test]
fn waits_that_would_never_end_fail() {
    let packet = async |env: &Env<Pipe>, fault, length| {
        let (input, output) = ends(env);
        env.pins.fault.set(fault);
        drop(input.timeout(50).send_all(&words(length)));
        Ok(_ = output.timeout(100).longest_packet(300).take_packet().await?)
    };
    passes(4, async |env| packet(env, 0, 300).await);
    fails("m_axis: packet_ends: 300 words", async |env| packet(env, 9, 400).await);
    fails("s_axis: ready_in_time: a word has waited 50 clocks", async |env| packet(env, 6, 3).await);
    let start = "m_axis: word_in_time: m_axis_tvalid has been low for 100 clocks; take_packet has 3 word(s)";
    fails(start, async |env| packet(env, 9, 3).await);
}

#[test]
fn a_take_has_a_timeout_by_default() {
    let mut options = options(0);
    options.time_limit = ms(20);
    let outcome = neckboard_bench::simulate(&options, async |env: &Env<Pipe>| {
        let (_, output) = ends(env);
        clocks(10).await;
        Ok(_ = output.take(1).await)
    });
    assert!(outcome.result.unwrap_err().message.starts_with("m_axis: word_in_time: "));
}

#[test]
fn the_timeout_counts_only_a_wait_with_nothing_on_offer() {
    passes(4, async |env: &Env<Pipe>| {
        let (input, output) = ends(env);
        check_eq("a take that is given up", timeout(ns(200), output.timeout(100).take(1)).await.is_err(), true)?;
        clocks(300).await;
        let (taken, ()) = join!(output.take(4), async {
            for word in 0..3 {
                clocks(90).await;
                input.send(word).await;
            }
            output.stalls(1.0);
            input.send(3).await;
            clocks(300).await;
            output.stalls(0.0);
        });
        check_eq("the words", taken, vec![0, 1, 2, 3])
    });
}
