//! Driving pins by hand, and checking that they follow.

use crate::golden::LATENCY;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Field, Register};
use neckboard_bench::verilator_sys::Value;

/// Waits until the outputs must show what the inputs are now.
pub async fn settle() {
    clocks(LATENCY + 1).await;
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
