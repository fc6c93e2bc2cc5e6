//! Kinds of cover point that several chips have.

use crate::pin_checks::combinations;
use neckboard_bench::check::{Covergroup, Point};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{in_reset, monitor};
use neckboard_bench::verilator_sys::Port;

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
