//! Random scenarios for the LM1279.

use super::env::Lm1279;
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random::{self, ScriptLines, Steps};

fn mixed() -> Steps {
    let pins = random::pins(&[("sandcastle_i", 7), ("osd_rgb_i", 7)]);
    prop_oneof![60 => pins, 20 => random::wait(1), 1 => random::reset()].boxed()
}

/// Random sandcastle levels, OSD colours and resets
#[scenario(steps = 2000, from = mixed())]
async fn random_mixed(env: &Env<Lm1279>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
