//! Random steps that several chips share.

use neckboard_bench::proptest::prelude::*;
use neckboard_bench::proptest::sample::select;
use neckboard_bench::random::{self, Steps};
use neckboard_bench::regs::Map;
use neckboard_bench::video::Mode;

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
