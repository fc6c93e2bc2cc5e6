//! When pins are sampled and driven, in scenarios and in the waves.

use crate::*;
use neckboard_bench::sim::{monitor, now, stream, until};
use std::cell::RefCell;
use std::rc::Rc;

#[test]
fn a_registered_output_answers_one_cycle_after_its_input_is_set() {
    let seen = value(async |env| {
        env.pins.r#in.set(0x55);
        let before = (env.pins.r#in.get(), env.pins.out.get());
        clocks(1).await;
        Ok((before, env.pins.out.get()))
    });
    assert_eq!(seen, ((0x55, 0), 0x55));
}

#[test]
fn the_waves_show_inputs_changing_as_the_clock_falls_and_outputs_as_it_rises() {
    let dir = tempfile::tempdir().unwrap();
    let options = options(|options| (options.files, options.waves) = (Some(dir.path().join("run")), true));
    let outcome = simulate(&options, async |env: &Env<Toy>| {
        env.pins.flag_i.set(true);
        check_eq("the cycles of cause and effect", (cycle(), env.pins.flag_o.rising().await), (16, 17))
    });
    outcome.result.unwrap();

    let mut parser =
        vcd::Parser::new(std::io::BufReader::new(std::fs::File::open(dir.path().join("run.vcd")).unwrap()));
    let header = parser.parse_header().unwrap();
    assert_eq!(header.timescale, Some((1, vcd::TimescaleUnit::PS)));
    let code = |name| header.find_var(&["TOP", name]).unwrap().code;
    let (mut time, mut changes) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            vcd::Command::Timestamp(ps) => time = ps,
            vcd::Command::ChangeScalar(id, level) => changes.push((time, id, level == vcd::Value::V1)),
            _ => {}
        }
    }
    for change in [
        (1_600_000, "clock", false),
        (1_600_000, "flag_i", true),
        (1_650_000, "clock", true),
        (1_650_000, "flag_o", true),
    ] {
        assert!(changes.contains(&(change.0, code(change.1), change.2)), "{change:?}");
    }
}

#[test]
fn a_monitor_sees_only_the_value_that_the_clock_samples() {
    let seen = value(async |env| {
        let (pins, seen) = (env.pins, Rc::new(RefCell::new(Vec::new())));
        let log = Rc::clone(&seen);
        monitor(&[pins.r#in.port()], move |now| {
            log.borrow_mut().push((now, pins.r#in.get()));
            None
        });
        clocks(4).await;
        pins.r#in.set(1);
        fork(async move {
            pins.r#in.set(2);
            Ok(())
        })
        .await;
        clocks(4).await;
        Ok(seen.take())
    });
    assert_eq!(seen, [(16, 0), (20, 2)]);
}

#[test]
fn delays_round_up_to_whole_clocks() {
    let times = value(async |_| {
        let start = now();
        delay(ns(250)).await;
        let first = now() - start;
        delay(ms(2)).await;
        clocks(0).await;
        Ok((first, now() - start))
    });
    assert_eq!(times, (ns(300), ms(2) + ns(300)));
}

#[test]
fn edges_pulses_and_conditions_wake_on_their_own_cycle() {
    value(async |env| {
        let flag = async {
            for (level, time) in [(false, 5), (true, 7), (false, 1)] {
                env.pins.flag_i.set(level);
                clocks(time).await;
            }
        };
        let (input, output, ()) = join!(env.pins.flag_i.pulse(), env.pins.flag_o.pulse(), flag);
        assert_eq!((input.rise, input.fall, output.rise, output.clocks()), (21, 28, 22, 7));

        until(|| env.pins.count_o.get() >= 100).await;
        assert_eq!(env.pins.count_o.get(), 102, "the parameter makes it count in threes");
        env.pins.count_o.until(300).await;
        assert_eq!(cycle(), 8 + 100);
        Ok(())
    });
}

#[test]
fn a_timeout_names_its_place_and_a_tie_goes_to_the_future() {
    let failure = failure(async |env| {
        timeout(us(1), clocks(10)).await?;
        timeout(us(5), env.pins.flag_o.rising()).await?;
        Ok(())
    });
    assert_eq!(failure.cycle, 16 + 10 + 50);
    assert_contains(&failure.message, "timed out after 5µs at tests/selftest/tests/bench/timing.rs:");
}

#[test]
fn a_stream_gets_every_clock_once() {
    let seen = value(async |env| {
        let (count, seen) = (env.pins.count_o, Rc::new(RefCell::new(Vec::new())));
        let log = Rc::clone(&seen);
        scoreboard::waive_all_but(env.pins, count.port());
        stream(&[count.port()], move |samples| {
            log.borrow_mut().extend(samples.map(|sample| (sample.cycle(), sample.get(count))))
        });
        clocks(5000).await;
        Ok(seen.take())
    });
    assert_eq!(seen, (17..=5016).map(|cycle| (cycle, 3 * (cycle as u32 - 8))).collect::<Vec<_>>());
}

#[test]
fn the_clocks_fall_is_evaluated_in_rtl_that_uses_it() {
    use neckboard_bench::verilator_sys::{Dut, Pins};
    use neckboard_selftest::{falling, latching};
    for top in [&falling::TOP, &latching::TOP] {
        let (dut, pins) = (Dut::new(top, 1, false), falling::Pins::of(top));
        dut.set(pins.rst, true);
        dut.run(2, &[0], None);
        dut.set(pins.rst, false);
        assert_eq!((dut.run(1000, &[0], None), dut.get(pins.slow_o)), (1000, 3), "{}", top.name());
    }
}

#[test]
fn ports_wider_than_64_bits_carry_every_bit() {
    let inverted = value(async |env| {
        env.pins.wide_i.set([0x0123_4567_89ab_cdef, 0xfedc_ba98_0000_0001, 0b10]);
        Ok(env.pins.wide_o.changed().await)
    });
    assert_eq!(inverted, [!0x0123_4567_89ab_cdef, !0xfedc_ba98_0000_0001, 0b01]);
}

#[test]
fn a_value_too_big_for_its_pin_fails_and_names_the_pin() {
    assert_contains(
        &failure(async |env| {
            env.pins.r#in.set(0x80);
            Ok(())
        })
        .message,
        "0x80 does not fit the 7 bits of in",
    );
    assert_contains(
        &failure(async |env| {
            env.pins.wide_i.set([0, 0, 4]);
            Ok(())
        })
        .message,
        "does not fit the 130 bits of wide_i",
    );
}
