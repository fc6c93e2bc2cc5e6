//! Random scenarios for the LM1269.

use super::env::Lm1269;
use super::reg;
use crate::random_steps::{any_video, mixed_steps};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random::{self, ScriptLines, Steps};

const INPUTS: &[(&str, u64)] =
    &[("osd_sel_i", 1), ("osd_rgb_i", 7), ("clamp_i", 1), ("hflyback_i", 1), ("vcc_low_i", 1)];

fn mixed() -> Steps {
    let own = prop_oneof![1 => any_video(), 4 => random::pins(INPUTS), 2 => random::write(reg::MAP, reg::GLOBAL, any::<u8>())];
    mixed_steps(reg::MAP, INPUTS, own.boxed())
}

/// Random traffic, bus faults, resets, pins and video together
#[scenario(steps = 200, from = mixed())]
async fn random_mixed(env: &Env<Lm1269>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
