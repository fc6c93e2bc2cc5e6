//! The STV9212's swarms and commotions.

use super::counters::MODES;
use super::env::Stv9212;
use super::reg::{self, *};
use crate::crossing::{BUSY, Commotion, Rng, Spells, Wave, Waves, any_size, hunt};
use crate::random_steps::any_video;
use crate::stimulus::{Stimulated, Stimulus};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::random::{self, ScriptLines, Steps};

const CHIP: Stimulus = Stimulus {
    map: reg::MAP,
    clock_hz: Stv9212::CLOCK_HZ,
    modes: MODES,
    status: None,
    inputs: &[("fblk_i", 1), ("osd_rgb_i", 7), ("pb_i", 1), ("vccp_low_i", 1)],
    video: &["hsync", "hflyback"],
    video_pins: &["hs_i", "blk_i"],
    alarms: &["vccp_low_i"],
    line_clocks: 400,
};

impl Stimulated for Stv9212 {
    const CHIP: &'static Stimulus = &CHIP;
}

fn all_kinds() -> Steps {
    let awake = random::write(reg::MAP, OUTPUT, 0..PASTBY.mask);
    CHIP.swarm(any_video(), ms(10), vec![(8, awake)])
}

/// Sync and blanking of either polarity, with the OSD and the picture boost coming and going.
fn any_lines(rng: &mut Rng) -> Waves {
    let every = any_size(rng, 12..=2500);
    let lines = ["hs_i", "blk_i"].map(|pin| {
        let width = any_size(rng, 1..=every / 2);
        (pin, Wave::Train { width: if rng.random() { width } else { every - width }, every })
    });
    lines
        .into_iter()
        .chain(["fblk_i", "osd_rgb_i", "pb_i"].map(|pin| (pin, Wave::Noise { high: 300, low: 400 })))
        .collect()
}

static COMMOTION: Commotion = Commotion {
    chip: &CHIP,
    in_sight: &[(PASTBY, 0..=0), (BCSC1, 0..=0)],
    maskers: &[],
    video: any_lines,
    fresh_start: 0.3,
    round: &[Spells { count: 2, steady: &["hs_i"], ..BUSY }, Spells { count: 4, clocks: 2500, ..BUSY }],
    rounds: 200,
    lulls: &[(60, 10), (40, 11), (30, 12), (16, 13), (16, 14), (8, 15), (12, 16), (2, 18), (1, 19)],
};

/// The bus, each input and both resets go their own ways
#[scenario(time_limit = ms(60_000))]
async fn commotion(env: &Env<Stv9212>) -> Result<()> {
    COMMOTION.play(env).await
}

static HUNT: Commotion = Commotion {
    round: &[hunt(6, 3000, 1100, &[OCPSC, BCSC1, BCSC0, BCWIDTH, BCEDGE, BLKPOL, PASTBY])],
    rounds: 100,
    lulls: &[],
    ..COMMOTION
};

/// Bus bytes, edges and resets lie in wait for the clock of each edge, and of each pulse's end
#[scenario(time_limit = ms(60_000))]
async fn commotion_in_wait(env: &Env<Stv9212>) -> Result<()> {
    HUNT.play(env).await
}

static ON_THE_BUS: Commotion =
    Commotion { round: &[Spells { count: 8, hurry: 0.2, ..BUSY }], rounds: 70, lulls: &[], ..COMMOTION };

/// Likewise with any legal timing, noise, and transfers that are foreign, astray or cut short
#[scenario(time_limit = ms(60_000))]
async fn commotion_on_the_bus(env: &Env<Stv9212>) -> Result<()> {
    ON_THE_BUS.play(env).await
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 600, from = all_kinds(), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Stv9212>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 60, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Stv9212>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
