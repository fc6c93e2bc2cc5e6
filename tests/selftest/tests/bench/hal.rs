//! The master against `embedded-hal`'s contract, and against a slave that stretches the clock.

use crate::*;
use embedded_hal::i2c::{Error, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use neckboard::lm1269::Lm1269;
use neckboard_bench::i2c::{BusPins, Delay, Event, Master};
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
