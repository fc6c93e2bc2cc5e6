//! Random scenarios for the LM1238.

use super::env::Lm1238;
use super::reg;
use crate::random_steps::{any_video, mixed_steps};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random::{self, ScriptLines, Steps};

const INPUTS: &[(&str, u64)] = &[("hflyback_i", 1), ("vflyback_i", 1), ("clamp_i", 1)];

fn mixed() -> Steps {
    let write = |register, kept: u8| random::write(reg::MAP, register, any::<u8>().prop_map(move |value| value & kept));
    let fast_video = (700..1300, 2..300, 0..100)
        .prop_map(|(tenths, lines, jitter)| format!("video {}kHz/{lines} jitter {jitter}ns", f64::from(tenths) / 10.0));
    let own = prop_oneof![
        2 => any_video(),
        8 => fast_video,
        20 => random::wait(1500),
        10 => write(reg::BAR_CNTL, 0xff),
        6 => write(reg::ICON_INDEX, 0xff),
        // Mostly near the corner, where short fields show the window.
        6 => write(reg::HORIZ, 0xcf),
        10 => write(reg::VERT, 0xc3),
        4 => write(reg::ALTERNATE, 0x31),
        10 => write(reg::PLL, !reg::FRE.mask),
        3 => random::read(reg::MAP, reg::BAR_CNTL),
        1 => random::pins(&[("vcc_low_i", 1)]),
    ];
    mixed_steps(reg::MAP, INPUTS, own.boxed())
}

/// Random traffic, bus faults, resets, pins and video together
#[scenario(steps = 200, from = mixed())]
async fn random_mixed(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
