//! Random scenarios for the STV9212.

use super::env::Stv9212;
use super::reg;
use crate::random_steps::{any_video, mixed_steps};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random::{self, ScriptLines, Steps};

const INPUTS: &[(&str, u64)] =
    &[("hs_i", 1), ("blk_i", 1), ("fblk_i", 1), ("osd_rgb_i", 7), ("pb_i", 1), ("vccp_low_i", 1)];

fn mixed() -> Steps {
    let control = prop::sample::select(&[reg::CLAMP, reg::CLAMP, reg::CONTROL, reg::BOOST][..]);
    let own = prop_oneof![
        1 => any_video(),
        3 => random::pins(INPUTS),
        1 => Just("pin vccp_low_i 0".to_owned()),
        3 => control.prop_flat_map(|register| random::write(reg::MAP, register, any::<u8>())),
    ];
    mixed_steps(reg::MAP, INPUTS, own.boxed())
}

/// Random traffic, bus faults, resets, pins and video together
#[scenario(steps = 300, from = mixed())]
async fn random_mixed(env: &Env<Stv9212>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
