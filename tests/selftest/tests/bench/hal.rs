//! The master against `embedded-hal`'s contract, and against a slave that stretches the clock.

use crate::*;
use embedded_hal::i2c::{Error, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use neckboard::lm1269::Lm1269;
use neckboard_bench::i2c::{BusPins, Delay, Event, Master, Timing};
use std::cell::RefCell;
use std::rc::Rc;

/// Everything that the monitor sees from now on, as text.
fn record(i2c: &Master) -> impl Fn() -> String + use<> {
    let log = Rc::new(RefCell::new(Vec::new()));
    let seen = Rc::clone(&log);
    i2c.on_event(move |event| {
        seen.borrow_mut().push(match event {
            Event::Start { .. } => "S".into(),
            Event::Address { address, read } => format!("{address:02x}{}", if read { 'r' } else { 'w' }),
            Event::Data(byte) => format!("{byte:02x}"),
            Event::Ack(acked) => if acked { "a" } else { "n" }.into(),
            _ => "P".into(),
        });
    });
    move || log.take().join(" ")
}

#[test]
fn adjacent_operations_share_a_message_and_a_change_of_kind_repeats_the_start() {
    for blocking in [true, false] {
        let outcome = simulate(&Options::default(), async |env: &Env<Lm1269>| {
            let (log, mut i2c) = (record(&env.i2c), env.i2c.clone());
            let (mut first, mut second) = ([0], [0; 2]);
            let operations = &mut [
                Operation::Write(&[0x02]),
                Operation::Write(&[0x11]),
                Operation::Read(&mut first),
                Operation::Read(&mut second),
                Operation::Read(&mut []),
                Operation::Write(&[0x00]),
            ];
            if blocking {
                i2c.transaction(0x6e, operations)?
            } else {
                embedded_hal_async::i2c::I2c::transaction(&mut i2c, 0x6e, operations).await?
            }
            Ok((log(), first, second))
        });
        assert_eq!(
            outcome.result.unwrap(),
            ("S 6ew a 02 a 11 a S 6er a 60 a 80 a 80 n S 6ew a 00 a P".into(), [0x60], [0x80; 2])
        );
    }
}

/// Acknowledges the address, and so no data, stretching the clock before it.
async fn grudging_slave(pins: toy::Pins, stretch: u64) -> Result<()> {
    for _ in 0..9 {
        pins.scl_i.falling().await;
    }
    pins.pull_i.set(0b11);
    clocks(stretch).await;
    pins.pull_i.set(0b01);
    let high = pins.scl_i.pulse().await;
    pins.pull_i.set(0b00);
    check_eq("the high time after the stretch", high.clocks(), 12)
}

fn connect(env: &Env<Toy>) -> Master {
    env.i2c.connect(BusPins::new(env.pins.scl_i, env.pins.sda_i, env.pins.sda_pull_o).stretching(env.pins.scl_pull_o));
    env.i2c.clone()
}

#[test]
fn a_nack_says_whether_it_was_for_the_address_or_data_and_is_followed_by_a_stop() {
    value(async |env| {
        let mut i2c = connect(env);
        let log = record(&i2c);
        clocks(10).await;
        assert_eq!(
            I2c::write(&mut i2c, 0x50, &[1, 2]).unwrap_err().kind(),
            ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)
        );
        assert_eq!(log(), "S 50w n P");

        fork(grudging_slave(env.pins, 20));
        let refused = embedded_hal_async::i2c::I2c::write(&mut i2c, 0x50, &[1, 2]).await;
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data));
        assert_eq!(log(), "S 50w a 01 n P");
        Ok(())
    });
}

#[test]
fn an_address_of_more_than_7_bits_is_an_error_and_nothing_is_sent() {
    let outcome = run(async |env| {
        let mut i2c = connect(env);
        let log = record(&i2c);
        Ok((I2c::write(&mut i2c, 0xdc, &[1]).unwrap_err().kind(), log()))
    });
    assert_eq!(outcome.result.unwrap(), (ErrorKind::Other, String::new()));
    assert_contains(&outcome.warnings[0], "0xdc is no 7-bit address");
}

#[test]
fn rounded_to_clocks_the_masters_times_keep_their_minima_and_its_rate() {
    let mut shortest_high = Timing::FAST;
    (shortest_high.low, shortest_high.high, shortest_high.data_hold) = (ns(1900), ns(600), ns(1800));
    // tLOW, tHIGH, tSU;DAT, tSU;STA and tSU;STO, tHD;STA, tBUF, and the period, in clocks of 83.3 ns.
    for (timing, least) in [
        (Timing::FAST, [16, 14, 13, 8, 8, 16, 30]),
        (Timing::STANDARD, [57, 63, 54, 48, 48, 57, 120]),
        (shortest_high, [23, 8, 2, 8, 8, 16, 31]),
    ] {
        let outcome = simulate(&Options::default(), async |env: &Env<Lm1269>| {
            let (pins, edges) = (env.pins, Rc::new(RefCell::new(Vec::new())));
            let log = Rc::clone(&edges);
            neckboard_bench::sim::monitor(&[pins.scl_i.port(), pins.sda_i.port()], move |now| {
                log.borrow_mut().push((now, pins.scl_i.get(), pins.sda_i.get()));
                None
            });
            env.i2c.set_timing(timing);
            clocks(100).await;
            // Nobody answers, so every edge is the master's.
            for _ in 0..10 {
                env.i2c.start().await;
                env.i2c.write_byte(0xaa).await;
                env.i2c.write(0x55, &[]).await.unwrap_err();
            }
            Ok(edges.take())
        });
        assert_eq!(shortest_spans(&outcome.result.unwrap()), least);
    }
}

fn shortest_spans(levels: &[(u64, bool, bool)]) -> [u64; 7] {
    let (mut shortest, mut rise, mut fall, mut data, mut start, mut stop) = ([u64::MAX; 7], 0, 0, 0, 0, 0);
    for (&(_, scl_was, sda_was), &(now, scl, sda)) in levels.iter().zip(&levels[1..]) {
        let (spans, latest) = match (scl_was, scl) {
            (false, true) => (vec![(0, fall), (2, data), (6, if start > rise { 0 } else { rise })], &mut rise),
            (true, false) => (vec![(1, rise), (4, start)], &mut fall),
            _ if sda == sda_was => continue,
            (false, false) => (vec![], &mut data),
            _ if sda => (vec![(3, rise)], &mut stop),
            _ => (vec![(3, rise), (5, stop)], &mut start),
        };
        *latest = now;
        spans.into_iter().for_each(|(span, since)| shortest[span] = shortest[span].min(now - since));
    }
    shortest
}

#[test]
fn the_master_waits_for_a_stretched_clock() {
    let time = |stretch| {
        value(async |env| {
            let i2c = connect(env);
            clocks(10).await;
            let slave = fork(grudging_slave(env.pins, stretch));
            i2c.write(0x50, &[]).await?;
            slave.await;
            Ok(cycle())
        })
    };
    assert_eq!(time(5100) - time(100), 5000);
}

#[test]
fn a_blocking_driver_that_never_gives_up_ends_at_the_time_limit() {
    let outcome = simulate(&options(|options| options.time_limit = ms(1)), async |env: &Env<Lm1269>| {
        while I2c::write(&mut env.i2c.clone(), 0x50, &[]).is_err() {
            embedded_hal::delay::DelayNs::delay_us(&mut Delay, 10);
        }
        Ok(())
    });
    assert_contains(&outcome.result.unwrap_err().message, "hang");
}
