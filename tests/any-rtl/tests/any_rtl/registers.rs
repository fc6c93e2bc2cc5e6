//! The register layer and its suite, on a bus of the test's own.

use crate::*;
use neckboard_any_rtl::{Port, map, registers};
use neckboard_bench::i2c::BusPins;
use neckboard_bench::registers::{Field, Map, Register, Registers};
use neckboard_bench::regs::RegisterBus;

design!(Block = registers, clock: clk at mhz(100), reset: rst high, suite: |suite| suite.add_register_checks(attach::<0, true>));

fn attach<const FAULT: u8, const HAS_STROBES: bool>(env: &Env<Block>) -> Registers {
    let (pins, inside) = (env.pins, env.pins.inside);
    pins.fault.set(FAULT);
    Registers::new(map::MAP.address_bits(5).unmapped_reads_zero(), Port { pins, has_strobes: HAS_STROBES })
        .back_door(map::KEY_VALUE, inside.q_key)
        .back_door(map::STATUS_PENDING, inside.q_status_pending)
        .back_door(map::STATUS_EVENTS, inside.q_status_events)
}

type Attach = fn(&Env<Block>) -> Registers;

fn outcomes(attach: Attach) -> Vec<(String, Outcome)> {
    let mut suite = Suite::new("");
    suite.design::<Block>().add_register_checks(attach);
    suite.scenarios().iter().map(|scenario| (scenario.name().into(), scenario.run(&options(|_| ())))).collect()
}

#[test]
fn correct_rtl_passes_with_no_warning_with_strobes_or_without() {
    for (name, outcome) in [attach::<0, true>, attach::<0, false>].into_iter().flat_map(outcomes) {
        assert_eq!((outcome.result, outcome.warnings), (Ok(()), vec![]), "{name}");
    }
}

#[test]
fn each_bug_fails_the_scenario_that_is_meant_for_it() {
    let bugs: [(Attach, _, _); 14] = [
        (attach::<1, true>, "reg_strobes", "reads"),
        (attach::<2, true>, "reg_aliasing", "unmapped 0x10"),
        (attach::<3, true>, "reg_reset_values", "the signal of key.value is 0x1, expected 0x0"),
        (attach::<4, true>, "reg_read_write", "version is 0x1234, not 0x102"),
        (attach::<5, true>, "reg_bit_bash", "wide (0x08) reads 0x7fff"),
        (attach::<6, true>, "reg_policies", "trying key.value"),
        (attach::<7, true>, "reg_policies", "trying status.pending"),
        (attach::<8, true>, "reg_policies", "trying status.pending"),
        (attach::<9, true>, "reg_policies", "the signal of status.events"),
        (attach::<10, true>, "reg_reset_values", "after reset: mode (0x00) reads 0x04, expected 0x05"),
        (attach::<11, true>, "reg_strobes", "only the bytes 0x0000000000ff00ff"),
        (attach::<12, true>, "reg_reset_values", "in reset: the signal of status.events is 0xff"),
        (attach::<13, true>, "reg_isolation", "the signal of status.pending is 0xf7, expected 0xff"),
        (attach::<14, true>, "reg_strobes", "status.pending"),
    ];
    for (attach, scenario, message) in bugs {
        let (_, outcome) = outcomes(attach).into_iter().find(|(name, _)| name == scenario).unwrap();
        assert_contains(outcome.result.expect_err(message).message, message);
    }
}

#[test]
fn fields_that_cannot_be_seen_without_a_back_door_are_named() {
    let bare = |env: &Env<Block>| Registers::new(map::MAP, Port { pins: env.pins, has_strobes: true });
    let warnings: Vec<String> = outcomes(bare).into_iter().flat_map(|(_, outcome)| outcome.warnings).collect();
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert_contains(&warnings[0], ": key.value, status.pending, status.events");
}

#[test]
fn a_field_is_set_alone_and_the_hardware_s_changes_are_checked_once_they_are_expected() {
    let outcome = simulate(&options(|_| ()), async |env: &Env<Block>| {
        let regs = attach::<0, false>(env).covered("registers");
        regs.set(map::GAIN_FINE, 9).await?;
        assert_eq!((regs.read(map::GAIN).await?, regs.get(map::MODE_VALUE).await?), (0x1239, 5));
        regs.poke(map::STATUS_PENDING, 0x81);
        regs.set(map::STATUS_PENDING, 0x01).await?;
        assert_eq!(regs.peek(map::STATUS_PENDING), 0x80);

        play(env.pins.tick, levels("1110")).await?;
        regs.expect(map::STATUS_EVENTS, 3);
        assert_eq!(regs.read(map::STATUS).await?, 0x0102_0380);
        regs.expect(map::STATUS_EVENTS, 3);
        regs.read(map::STATUS).await
    });
    assert_contains(outcome.result.unwrap_err().message, "events is 0x0, not 0x3");
    assert_eq!(outcome.coverage["registers/read/status"], 2);
}

#[test]
fn a_wide_register_over_i2c_goes_a_byte_at_a_time() {
    const COUNT: Register = Register::new("count", 0x1234, 16, &[Field::new("all", 0xffff)]);
    let messages = value(async |env: &Env<Slave>| {
        env.pins.lag.set(30);
        env.i2c.connect(BusPins::new(env.pins.scl, env.pins.sda, env.pins.sda_pull));
        delay(us(2)).await;
        let (bus, messages) = (RegisterBus::new(&env.i2c, 0x50).high_byte_first(), env.i2c.messages());
        Registers::new(Map::new(&[COUNT]), bus).write(COUNT, 0xabcd).await?;
        Ok([messages.get().await.data, messages.get().await.data])
    });
    assert_eq!(messages, [[0x12, 0x34, 0xcd], [0x12, 0x35, 0xab]]);
}
