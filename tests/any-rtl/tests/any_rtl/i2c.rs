//! The I²C agent on slaves unlike ours.

use crate::*;
use neckboard_bench::check::waive;
use neckboard_bench::i2c::{BusPins, SentByte, Target, Timing};

struct Agreeable;

impl Target for Agreeable {
    fn select(&mut self, _: u8, _: bool) -> bool {
        true
    }
    fn write(&mut self, _: u8) -> bool {
        true
    }
    fn read(&mut self) -> SentByte {
        0xff.into()
    }
}

/// Writes a byte to a slave that answers after `lag` and stretches for `hold` clocks of 10 ns. The verdict must not
/// depend on the outputs' polarity or on a model.
fn write(timing: Timing, lag: u16, hold: Option<u16>) -> Result<(), String> {
    let verdicts = [(false, false), (true, false), (false, true), (true, true)].map(|(active_low, modelled)| {
        let outcome = simulate(&options(|_| ()), async |env: &Env<Slave>| {
            let p = env.pins;
            let (sda_pull, scl_pull) = if active_low { (p.sda_pull_n, p.scl_pull_n) } else { (p.sda_pull, p.scl_pull) };
            let pins = BusPins::new(p.scl, p.sda, sda_pull);
            let pins = if hold.is_some() { pins.stretching(scl_pull) } else { pins };
            env.i2c.connect(if active_low { pins.active_low() } else { pins });
            [p.sda_pull, p.scl_pull, p.sda_pull_n, p.scl_pull_n].into_iter().for_each(waive);
            if modelled {
                env.i2c.check(Agreeable);
            }
            p.lag.set(lag);
            p.hold.set(hold.unwrap_or(0));
            env.i2c.set_timing(timing);
            clocks(200).await;
            check_eq("the write", env.i2c.write(0x50, &[0x5a]).await, Ok(()))
        });
        outcome.result.map_err(|failure| failure.message)
    });
    assert!(verdicts.iter().all(|verdict| verdict.is_ok() == verdicts[0].is_ok()), "{verdicts:?}");
    verdicts[0].clone()
}

#[test]
fn the_time_to_answer_follows_the_speed_of_the_bus() {
    for (timing, most, limit) in [
        (Timing::STANDARD, 345, "3.45µs in standard mode"),
        (Timing::FAST, 90, "900ns in fast mode"),
        (Timing::at_hz(1_000_000), 45, "450ns in fast mode plus"),
    ] {
        for hold in [None, Some(0)] {
            assert_eq!(write(timing, most - 1, hold), Ok(()));
            assert_contains(write(timing, most, hold).unwrap_err(), limit);
        }
    }
}

#[test]
fn a_slave_with_no_filter_may_answer_at_once_but_not_a_spike() {
    assert_eq!(write(Timing::FAST, 0, None), Ok(()));
    let failure = failure(async |env: &Env<Slave>| {
        env.i2c.connect(BusPins::new(env.pins.scl, env.pins.sda, env.pins.sda_pull));
        clocks(50).await;
        env.i2c.start().await;
        env.i2c.bits(0xa0, 8).await;
        env.i2c.spike(neckboard_bench::i2c::Line::Scl, ns(0), ns(50));
        idle(50).await
    });
    assert_eq!(failure.message, "sda_pull answered a spike on SCL of 50 ns or less");
}

#[test]
fn a_slave_that_stretches_may_take_its_time_but_must_set_up_its_answer() {
    assert_eq!(write(Timing::FAST, 2000, Some(2010)), Ok(()));
    assert_contains(
        write(Timing::FAST, 2000, Some(2009)).unwrap_err(),
        "90ns before the stretched SCL rose; tSU;DAT needs 100ns",
    );
    assert!(write(Timing::FAST, 2020, Some(2000)).is_err());
}

#[test]
fn a_stuck_bus_fails_the_scenario_whatever_answer_it_hopes_for() {
    for (fault, inverted, when) in [(1, false, "before a START"), (0, true, "before a START"), (2, false, "")] {
        for bytes in [&[][..], &[0x00], &[0xff]] {
            let failure = failure(async |env: &Env<Slave>| {
                let p = env.pins;
                p.fault.set(fault);
                env.i2c.connect(BusPins::new(p.scl, p.sda, if inverted { p.sda_pull_n } else { p.sda_pull }));
                clocks(50).await;
                let _ = env.i2c.write(0x50, bytes).await;
                Ok(())
            });
            assert_contains(&failure.message, "the I²C bus is stuck");
            assert_contains(&failure.message, when);
        }
    }
}

#[test]
fn the_bus_keeps_its_speed_when_the_clock_changes_rate() {
    let times = value(async |env: &Env<Slave>| {
        env.i2c.connect(BusPins::new(env.pins.scl, env.pins.sda, env.pins.sda_pull));
        let mut times = Vec::new();
        for hz in [mhz(100), mhz(50)] {
            Clock::MAIN.set_hz(hz);
            clocks(50).await;
            let start = neckboard_bench::sim::now();
            env.i2c.write(0x50, &[1]).await?;
            times.push(neckboard_bench::sim::now() - start);
        }
        Ok(times)
    });
    assert_eq!(times, [ns(48_800); 2]);
}
