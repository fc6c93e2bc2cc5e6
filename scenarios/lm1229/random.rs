//! Random scenarios for the LM1229.

use super::env::Lm1229;
use super::formats::FORMATS;
use super::reg;
use crate::random_steps::{any_video, mixed_steps};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::proptest::sample::select;
use neckboard_bench::random::{self, ScriptLines, Steps};

const INPUTS: &[(&str, u64)] = &[
    ("freq1_i", 3),
    ("freq2_i", 3),
    ("hsync_i", 1),
    ("vsync_i", 1),
    ("hflyback_i", 1),
    ("vflyback_i", 1),
    ("clamp_i", 1),
    ("osd_en_i", 1),
    ("osd_rgb_i", 7),
];

/// A format's pins and its video, in or near the capture range.
fn format() -> Steps {
    (0..FORMATS.len(), -80..=80, 90..400, select(&["positive", "negative"][..]), prop_oneof![Just(0), 0..250])
        .prop_map(|(row, tenths, lines, polarity, jitter)| {
            let ([freq1, freq2], name) = (FORMATS[row].pins, Mode::NAMED[row].0);
            let offset = f64::from(tenths) / 10.0;
            format!("pin freq1_i {freq1}\npin freq2_i {freq2}\nvideo {name} offset {offset}% lines {} {polarity} jitter {jitter}ns", lines | 1)
        })
        .boxed()
}

fn control() -> Steps {
    let hdrive_on = any::<u8>().prop_map(|value| value & !reg::HOFF.mask);
    let blip = |pin: &'static str| Just(format!("pin {pin} 1\npin {pin} 0"));
    prop_oneof![
        8 => random::write(reg::MAP, reg::HEHT, hdrive_on),
        3 => random::write(reg::MAP, reg::HEHT, any::<u8>()),
        3 => random::write(reg::MAP, reg::SYNCPOL, 0..0x40_u8),
        3 => random::write(reg::MAP, reg::VBLANK, 0..0x80_u8),
        3 => random::write(reg::MAP, reg::GLOBAL, any::<u8>()),
        1 => random::write(reg::MAP, reg::RESET, Just(1)),
        10 => random::read(reg::MAP, reg::STATUS),
        1 => blip("xray_i"),
        1 => blip("vcc_low_i"),
        2 => (1..50).prop_map(|lines| format!("dropout {lines}")),
    ]
    .boxed()
}

fn mixed() -> Steps {
    let own = prop_oneof![1 => any_video(), 2 => format(), 3 => random::wait(1500), 8 => control()];
    mixed_steps(reg::MAP, INPUTS, own.boxed())
}

fn deflection() -> Steps {
    prop_oneof![2 => format(), 6 => random::wait(5000), 7 => control()].boxed()
}

/// Random traffic, bus faults, resets, pins and video together
#[scenario(steps = 200, from = mixed())]
async fn random_mixed(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Random formats, offsets, dropouts and control writes with HDRIVE on
#[scenario(steps = 60, from = deflection())]
async fn random_deflection(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
