//! Small steps that scenarios of several chips share.

use crate::golden::WINDOW;
use neckboard_bench::check::{Covergroup, Point};
use neckboard_bench::i2c::Timing;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::proptest::sample::select;
use neckboard_bench::random::{self, Steps};
use neckboard_bench::regs::{Field, Map, Register};
use neckboard_bench::sim::{in_reset, monitor};
use neckboard_bench::verilator_sys::{Port, Value};

/// Waits until the outputs must show what the inputs are now.
pub async fn settle() {
    clocks(WINDOW).await;
}

/// Holds a pin high for `width` clocks, then low for as long.
pub async fn pulse(pin: Input<bool>, width: u64) {
    for level in [true, false] {
        pin.set(level);
        clocks(width).await;
    }
}

/// Pulses `line` until `blank` is low, and counts the pulses. It gives up at 200.
pub async fn lines_until_unblanked(blank: Output<bool>, line: Input<bool>, width: u64) -> u8 {
    let mut lines = 0;
    while blank.get() && lines < 200 {
        pulse(line, width).await;
        lines += 1;
    }
    lines
}

/// Every combination of `N` booleans.
pub fn combinations<const N: usize>() -> impl Iterator<Item = [bool; N]> {
    (0..1_u32 << N).map(|bits| std::array::from_fn(|bit| bits >> bit & 1 == 1))
}

/// Checks an output, naming it in any failure.
#[track_caller]
pub fn check_pin<T: Value>(pin: Output<T>, expected: T) -> Result<()> {
    check_eq(pin.port().name, pin.get(), expected)
}

/// Checks that each register's low bits, or each field, appear on their own pin.
pub async fn check_settings(rig: &Rig, settings: &[(Field, Output<u8>)]) -> Result<()> {
    let mut rng = rng();
    for &(field, pin) in settings {
        for value in [field.of(0xff), 0, field.of(rng.random())] {
            rig.regs.set(field, value).await?;
            check_pin(pin, value)?;
        }
    }
    Ok(())
}

/// Checks that each one-bit field appears on its own pin: as it is, or with `false` inverted.
pub async fn check_switches(rig: &Rig, switches: &[(Field, Output<bool>, bool)]) -> Result<()> {
    for &(field, pin, upright) in switches {
        for value in [true, false] {
            rig.regs.set(field, value.into()).await?;
            check_pin(pin, value == upright)?;
        }
    }
    Ok(())
}

/// A register's writable bits as one field.
pub const fn whole(register: Register) -> Field {
    Field { name: register.name, register, mask: register.writable }
}

/// Offsets for [`racing`] that put the pin event before, on and after the bus event's clock.
pub const RACE: std::ops::Range<u64> = 0..12;

/// Runs `transfer`, and starts `event` `offset` clocks after a moment just before SCL falls for
/// the `falls`th time.
pub async fn racing<T>(
    transfer: impl Future<Output = T>,
    scl: Input<bool>,
    falls: usize,
    offset: u64,
    event: impl Future<Output = ()>,
) -> T {
    let timed = async {
        for _ in 1..falls {
            scl.falling().await;
        }
        scl.rising().await;
        delay(Timing::FAST.high - ns(120)).await;
        clocks(offset).await;
        event.await;
    };
    join!(transfer, timed).0
}

/// Which fall of SCL, from 1, stores the data byte of a write.
pub fn storing_fall(map: Map) -> usize {
    9 * (2 + map.sub_address_bytes)
}

/// Which fall of SCL, from 1, fetches the byte of a register read.
pub fn fetching_fall(map: Map) -> usize {
    storing_fall(map) + 2
}

/// Samples `point` outside reset, whenever one of `ports` changes.
pub fn cover(ports: &[&'static Port], mut sample: impl FnMut() + 'static) {
    monitor(ports, move |_| {
        if !in_reset() {
            sample();
        }
        None
    });
}

/// Covers a pin's rising and falling.
pub fn cover_edges(group: Covergroup, name: &str, pin: impl Pin<Value = bool>) {
    let point = group.point(name).transition("rises", 0, 1).transition("falls", 1, 0);
    cover(&[pin.port()], move || point.sample(pin.get()));
}

/// Covers every combination of some conditions, as they are when one of `ports` changes.
pub fn cover_combinations<const N: usize>(
    group: Covergroup,
    name: &str,
    ports: &[&'static Port],
    names: [&str; N],
    read: impl Fn() -> [bool; N] + 'static,
) {
    let label = |held: [bool; N]| {
        names.iter().zip(held).map(|(name, held)| format!("{name}={}", u8::from(held))).collect::<Vec<_>>().join(" ")
    };
    let point: Point = group.point(name).named(combinations::<N>().map(label));
    cover(ports, move || point.sample(read().iter().rev().fold(0_u64, |bits, &held| bits << 1 | u64::from(held))));
}

/// The random steps that every bus chip gets, mixed with its `own`.
pub fn mixed_steps(map: Map, inputs: &'static [(&'static str, u64)], own: Steps) -> Steps {
    prop_oneof![
        20 => random::transfers(map),
        8 => random::bus_faults(map),
        12 => random::pins(inputs),
        6 => random::wait(30),
        1 => random::reset(),
        30 => own,
    ]
    .boxed()
}

/// Starts one of the standard modes, with short frames, either polarity and some jitter.
pub fn any_video() -> Steps {
    let names: Vec<&str> = Mode::NAMED.iter().map(|(name, _)| *name).collect();
    (select(names), 20..200, select(&["positive", "negative"][..]), 0..200)
        .prop_map(|(mode, lines, polarity, jitter)| {
            format!("video {mode} lines {} {polarity} jitter {jitter}ns", lines | 1)
        })
        .boxed()
}
