//! The STV9212's swarms, and the events that it meets in mid-count.

use super::counters::MODES;
use super::env::Stv9212;
use super::reg::{self, *};
use crate::crossing::{Commotion, Rng, Situation, Wave, Waves, any_size};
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

/// Lines are so short that the clamps are nearly always on.
static CLAMPING: Situation = Situation {
    chip: &CHIP,
    settings: &[(PASTBY, 0..=0), (BCSC1, 0..=0), (BCWIDTH, 2..=3)],
    inputs: |rng| {
        let train = |pin| format!("pin {pin} 1 for {} every {}", rng.random_range(2..16), rng.random_range(17..24));
        ["hs_i", "blk_i"].map(train).join("\n")
    },
    start: None,
    runs_for: 2000,
    shows_within: 500,
    shared_by: 1,
    repeats: 4,
    resets: 12,
    except: &[],
    freezes: &[],
    is_thorough: false,
};

/// The polarity of HS has been learned.
static RECTIFYING: Situation = Situation {
    settings: &[(PASTBY, 0..=0), (BCSC1, 0..=0), (BCSC0, 0..=0)],
    inputs: |rng| {
        format!(
            "video {}kHz/100 {}\nwait 100us",
            rng.random_range(40..120),
            ["positive", "negative"][rng.random_range(0..2)]
        )
    },
    shows_within: 1000,
    shared_by: 4,
    repeats: 1,
    resets: 4,
    freezes: &[10, 10, 10, 11, 11, 11, 12, 12, 12, 12, 13, 13, 14, 14, 16, 16, 16, 16, 16, 16, 18],
    is_thorough: true,
    ..CLAMPING
};

fn all_kinds() -> Steps {
    let awake = random::write(reg::MAP, OUTPUT, 0..PASTBY.mask);
    CHIP.swarm(any_video(), ms(10), vec![(8, awake)])
}

/// Sync and blanking of either polarity, with the OSD and the picture boost coming and going.
fn any_lines(rng: &mut Rng) -> Waves {
    let every = any_size(rng, 4..=2500);
    let lines = ["hs_i", "blk_i"].map(|pin| {
        let width = any_size(rng, 1..=every / 2);
        (pin, Wave::Train { width: if rng.random() { width } else { every - width }, every })
    });
    lines
        .into_iter()
        .chain(["fblk_i", "osd_rgb_i", "pb_i"].map(|pin| (pin, Wave::Noise { high: 100, low: 200 })))
        .collect()
}

static COMMOTION: Commotion =
    Commotion { chip: &CHIP, in_sight: &[(PASTBY, 0..=0)], video: any_lines, spells: &[(75, 24_000)], steady: &[] };

/// The bus is never idle, while each input and both resets go their own ways
#[scenario(time_limit = ms(60_000))]
async fn commotion(env: &Env<Stv9212>) -> Result<()> {
    COMMOTION.play(env).await
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 600, from = all_kinds(), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Stv9212>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 120, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Stv9212>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes while the clamp pulses run
#[scenario(steps = CLAMPING.steps(), from = CLAMPING.strategy(), time_limit = ms(60_000))]
async fn events_in_a_pulse(env: &Env<Stv9212>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes, and sync stands still, once its polarity is known
#[scenario(steps = RECTIFYING.steps(), from = RECTIFYING.strategy(), time_limit = ms(60_000))]
async fn events_on_steady_sync(env: &Env<Stv9212>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
