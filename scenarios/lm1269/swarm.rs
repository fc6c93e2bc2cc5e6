//! The LM1269's swarms and commotion.

use super::env::Lm1269;
use super::reg::{self, *};
use crate::crossing::{BUSY, Commotion, Spells, Wave};
use crate::random_steps::any_video;
use crate::stimulus::{Stimulated, Stimulus};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::random::ScriptLines;

const CHIP: Stimulus = Stimulus {
    map: reg::MAP,
    clock_hz: Lm1269::CLOCK_HZ,
    modes: &[OSD_CONTRAST, DC_OFFSET, DCF4, DCF13, PS, BV, INCR],
    status: None,
    inputs: &[("osd_sel_i", 1), ("osd_rgb_i", 7), ("vcc_low_i", 1)],
    video: &["hflyback", "clamp"],
    video_pins: &["hflyback_i", "clamp_i"],
    alarms: &[],
    line_clocks: 100,
};

impl Stimulated for Lm1269 {
    const CHIP: &'static Stimulus = &CHIP;
}

static COMMOTION: Commotion = Commotion {
    chip: &CHIP,
    in_sight: &[(INCR, 0..=0)],
    maskers: &[],
    video: |_| {
        ["hflyback_i", "clamp_i", "osd_sel_i", "osd_rgb_i"].map(|pin| (pin, Wave::Noise { high: 300, low: 400 })).into()
    },
    fresh_start: 0.3,
    round: &[Spells { count: 8, hurry: 0.3, ..BUSY }],
    rounds: 160,
    lulls: &[(40, 10), (40, 12), (20, 14), (12, 16), (2, 18)],
};

/// Each input and both resets go their own ways, while the bus has any timing, noise and odd transfers
#[scenario(time_limit = ms(60_000))]
async fn commotion(env: &Env<Lm1269>) -> Result<()> {
    COMMOTION.play(env).await
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 700, from = CHIP.swarm(any_video(), ms(10), Vec::new()), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Lm1269>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 150, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Lm1269>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
