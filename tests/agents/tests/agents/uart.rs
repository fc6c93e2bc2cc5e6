//! The UART agents.

use crate::verdicts::{fails, holes, passes, waves_of};
use neckboard_agent_tests::serial;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::now;
use uart::{Fault, Format, Monitor, Parity, Receiver, Sender};

design!(Serial = serial, clock: clk at mhz(20), reset: rst high);

/// A bit takes 21.7 clocks.
const BAUD: u64 = 921_600;
const PARITY_ERROR: u16 = 1 << 9;
const FRAMING_ERROR: u16 = 1 << 10;

struct Ends {
    put: stream::Source<u16>,
    got: stream::Sink<u16>,
    sender: Sender,
    receiver: Receiver,
}

fn set_baud(env: &Env<Serial>, baud: u64) {
    env.pins.step.set((baud << 24).div_ceil(mhz(20)) as u32);
}

async fn ends_with(env: &Env<Serial>, data_bits: u8, parity: Parity, stop_bits: u32, fault: u8) -> Ends {
    let (pins, format) = (env.pins, Format::new(BAUD).data_bits(data_bits.into()).parity(parity).stop_bits(stop_bits));
    set_baud(env, BAUD);
    pins.data_bits.set(data_bits);
    pins.has_parity.set(parity != Parity::None);
    pins.is_odd.set(parity == Parity::Odd);
    pins.two_stops.set(stop_bits == 2);
    pins.fault.set(fault);
    let ends = Ends {
        put: stream::Source::new(stream_pins!(pins, put_*)),
        got: stream::Sink::new(stream_pins!(pins, got_*)),
        sender: Sender::new(uart_pins!(pins, ser_), format),
        receiver: Receiver::new(uart_pins!(pins, ser_), format),
    };
    env.reset().await;
    ends
}

async fn ends(env: &Env<Serial>, fault: u8) -> Ends {
    ends_with(env, 8, Parity::Even, 1, fault).await
}

impl Ends {
    async fn both_ways(&self, words: &[u16]) -> Result<()> {
        let (_, sent, received) =
            join!(self.put.send_all(words), self.sender.send_all(words), self.receiver.take(words.len()));
        check_eq("the frames sent", sent, words.len())?;
        check_eq("what the design sent", &*received, words)?;
        check_eq("what the design got", &*self.got.take(words.len()).await, words)
    }
}

#[test]
fn every_format_goes_both_ways() {
    for (bits, stops) in (5..=9).flat_map(|bits| [(bits, 1), (bits, 2)]) {
        for parity in [Parity::None, Parity::Even, Parity::Odd] {
            let outcome = passes(3, async |env: &Env<Serial>| {
                let ends = ends_with(env, bits, parity, stops, 0).await;
                ends.sender.gaps(0.3);
                ends.receiver.monitor().tolerance(0.0);
                ends.both_ways(&rng().random_iter().take(20).map(|word: u16| word >> (16 - bits)).collect::<Vec<_>>())
                    .await
            });
            assert_eq!(outcome.warnings, [""; 0]);
        }
    }
}

#[test]
fn the_line_shows_the_lowest_bit_first_and_then_the_parity() {
    passes(1, async |env: &Env<Serial>| {
        let sender = Sender::new(env.pins.ser_rx, Format::new(mhz(1)).data_bits(7).parity(Parity::Odd));
        let sent = sender.send(0x43);
        env.pins.ser_rx.falling().await;
        let mut levels = String::new();
        for _ in 0..10 {
            clocks(10).await;
            levels.push(if env.pins.ser_rx.get() { '1' } else { '0' });
            clocks(10).await;
        }
        sent.await;
        check_eq("the levels", &*levels, "0110000101")
    });
}

#[test]
fn rounding_does_not_add_up() {
    passes(1, async |env: &Env<Serial>| {
        let sender = Sender::new(env.pins.ser_rx, Format::new(BAUD));
        let seen = Monitor::new(env.pins.ser_rx, Format::new(BAUD)).tolerance(0.0).mailbox();
        sender.send(0).await;
        let start = cycle();
        sender.send_bytes(&[0x55; 50]).await;
        for _ in 0..50 {
            sender.send(0x55).await;
        }
        check_range("the clocks for 1000 bits", cycle() - start, 21_701..=21_702)?;
        clocks(2).await;
        check_eq("the frames", seen.len(), 101)
    });
}

async fn faults_reach_the_design(ends: &Ends) -> Result<()> {
    ends.sender.send_faulty(0x12, Fault::Parity).await;
    ends.sender.send_faulty(0x34, Fault::Framing).await;
    ends.sender.send_break(25).await;
    ends.sender.send_glitch(40.0).await;
    ends.sender.send(0x56).await;
    check_eq(
        "the words",
        ends.got.take_received(),
        vec![0x12 | PARITY_ERROR, 0x34 | FRAMING_ERROR, FRAMING_ERROR, 0x56],
    )
}

#[test]
fn a_glitch_finds_a_receiver_that_falls_for_it() {
    fails("the words", async |env: &Env<Serial>| faults_reach_the_design(&ends(env, 8).await).await);
}

#[test]
fn a_monitor_with_waivers_reports_the_faults() {
    passes(2, async |env: &Env<Serial>| {
        let (ends, format) = (ends(env, 0).await, Format::new(BAUD).parity(Parity::Even));
        let seen =
            Monitor::new(env.pins.ser_rx, format).waive("parity").waive("stop_bit").waive("false_start").mailbox();
        faults_reach_the_design(&ends).await?;
        clocks(2).await;
        let frames: Vec<_> = std::iter::from_fn(|| seen.try_get()).map(|frame| frame.to_string()).collect();
        check_eq("the frames", &*frames.join(" "), "0x12,parity 0x34,framing 0x00,framing 0x56")
    });
}

#[test]
fn a_baud_error_changes_the_speed() {
    passes(2, async |env: &Env<Serial>| {
        let ends = ends(env, 0).await;
        ends.both_ways(&[0]).await?;
        for (percent, clocks) in [(2.0, 2340..=2341), (-2.0, 2435..=2436)] {
            let start = cycle();
            ends.sender.baud_error(percent).send_bytes(&[0xa5; 10]).await;
            check_range("the clocks for 110 bits", cycle() - start, clocks)?;
            check_eq("the words", ends.got.take(10).await, vec![0xa5; 10])?;
        }
        Ok(())
    });
}

#[test]
fn a_reset_cuts_frames_short_and_every_bin_is_hit() {
    let outcome = passes(20, async |env: &Env<Serial>| {
        let ends = ends(env, 0).await;
        let reset = async {
            clocks(rng().random_range(275..470)).await;
            env.reset().await;
        };
        let (_, sent, received, ()) =
            join!(ends.put.send_all(&[1, 2, 3]), ends.sender.send_all(&[4, 5, 6]), ends.receiver.take(3), reset);
        check_eq("what came whole", (sent, received, ends.got.take_received()), (1, vec![1], vec![4]))?;
        ends.both_ways(&[0, 0xff, 0x5a]).await?;
        clocks(50).await;
        ends.both_ways(&[7]).await?;
        faults_reach_the_design(&ends).await
    });
    assert!(outcome.warnings.contains(&"ser: a reset dropped 2 frame(s) that were not sent yet".into()));
    assert_eq!(holes(&outcome, "ser"), [""; 0]);
}

#[test]
fn each_rule_of_the_wire_fails_by_name() {
    let faults = [
        (1, "parity: "),
        (2, "stop_bit: a stop bit of 0x55 is low"),
        (3, "stop_bit: the stop bit of 0x55 ended"),
        (4, "bit_time: an edge came"),
        (5, "false_start: "),
        (6, "idle_in_reset: "),
    ];
    for (fault, rule) in faults {
        fails(&format!("ser: {rule}"), async |env: &Env<Serial>| ends(env, fault).await.both_ways(&[0x55; 3]).await);
    }
    fails("ser: bit_time: a second edge", async |env: &Env<Serial>| ends(env, 7).await.both_ways(&[0]).await);
    fails("ser: stop_bit: ", async |env: &Env<Serial>| {
        let ends = ends_with(env, 8, Parity::None, 2, 0).await;
        env.pins.two_stops.set(false);
        ends.both_ways(&[1, 2]).await
    });
}

#[test]
fn a_baud_rate_that_sampling_would_forgive_fails() {
    for baud in [BAUD * 98 / 100, BAUD * 102 / 100] {
        let run = async |env: &Env<Serial>, tolerance: Option<f64>| {
            let ends = ends(env, 0).await;
            tolerance.into_iter().for_each(|percent| _ = ends.receiver.monitor().tolerance(percent));
            set_baud(env, baud);
            ends.both_ways(&[0x55; 4]).await
        };
        fails("ser: bit_time: ", async |env| run(env, None).await);
        passes(2, async |env| run(env, Some(30.0)).await);
    }
}

#[test]
fn frames_left_over_fail() {
    let end_after = async |env: &Env<Serial>, wait| {
        ends(env, 0).await.put.send(0xff).await;
        clocks(wait).await;
        Ok(())
    };
    fails("ser: all_finished: ", async |env| end_after(env, 100).await);
    fails("ser: all_taken: nobody took 1 frame(s), first 0xff", async |env| end_after(env, 300).await);
    fails("ser: all_sent: 1 frame(s)", async |env: &Env<Serial>| {
        drop(ends(env, 0).await.sender.send(1));
        clocks(100).await;
        Ok(())
    });
}

#[test]
fn a_wait_for_a_frame_that_never_comes_fails() {
    let failure = fails("ser: frame_in_time: waited 1.194 ms for frame 2 of 2", async |env: &Env<Serial>| {
        let ends = ends(env, 0).await;
        join!(ends.put.send(0x41), ends.sender.send(0x42), ends.receiver.take_bytes(2));
        Ok(())
    });
    let context = failure.context.join("\n");
    assert!(context.contains("ser: 1 frame(s) received") && context.contains("0x41"), "{context}");
    assert!(context.contains("ser: 1 frame(s) sent") && context.contains("0x42"), "{context}");
    fails("ser_tx: frame_in_time: waited 5.000 µs", async |env: &Env<Serial>| {
        Receiver::new(env.pins.ser_tx, Format::new(BAUD)).timeout(us(5)).take(1).await;
        bail!("it went on at {:?}", now())
    });
}

#[test]
fn misuse_is_refused() {
    fails("ser: 0x100 has more than 8 bits", async |env: &Env<Serial>| ends(env, 0).await.both_ways(&[0x100]).await);
    fails("ser_rx: a bit at 15000000 baud is shorter than two clocks", async |env: &Env<Serial>| {
        Sender::new(env.pins.ser_rx, Format::new(mhz(15))).send(0).await;
        Ok(())
    });
    let outcome = passes(1, async |env: &Env<Serial>| {
        check_eq("the frames", Sender::new(env.pins.ser_rx, Format::new(BAUD)).send(0).await, 1)
    });
    assert!(outcome.warnings[0].starts_with("ser_rx: ser_rx was low until"), "{:?}", outcome.warnings);
}

#[test]
fn frames_show_in_the_waves() {
    let waves = waves_of(async |env: &Env<Serial>| {
        let ends = ends(env, 0).await;
        join!(ends.put.send(0x41), ends.sender.send(0x42));
        check_eq("the words", (ends.receiver.take_bytes(1).await, ends.got.take(1).await), (vec![0x41], vec![0x42]))
    });
    assert!(waves.contains("0x41") && waves.contains("0x42"));
}

design!(Connected { receiver: Receiver } = serial, clock: clk at mhz(20), reset: rst high, connect: |pins, _| {
    pins.step.set(1 << 20);
    pins.data_bits.set(8);
    let format = Format::new(mhz(20) / 16);
    drop(Sender::new(uart_pins!(pins, ser_), format).send_bytes(b"hi"));
    Connected { receiver: Receiver::new(uart_pins!(pins, ser_), format) }
});

#[test]
fn frames_queued_at_power_up_wait_for_the_first_reset_to_end() {
    let outcome = passes(20, async |env: &Env<Connected>| {
        let words = stream::Sink::new(stream_pins!(env.pins, got_*)).take(2).await;
        stream::Source::new(stream_pins!(env.pins, put_*)).send_all(&words).await;
        check_eq("the echo", env.design.receiver.take_bytes(2).await, b"hi".to_vec())
    });
    assert_eq!(outcome.warnings, [""; 0]);
}
