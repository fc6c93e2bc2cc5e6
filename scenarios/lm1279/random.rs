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

fn all_kinds() -> Steps {
    let pulses = |input, most| (4, random::pulses(input, most, 4000));
    random::swarm([
        pulses("sandcastle_i", 7),
        pulses("osd_rgb_i", 7),
        pulses("rst_ni", 1),
        (6, random::long_wait(ms(1))),
    ])
}

/// Random sandcastle levels, OSD colours and resets
#[scenario(steps = 2000, from = mixed())]
async fn random_mixed(env: &Env<Lm1279>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 1000, from = all_kinds(), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Lm1279>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
