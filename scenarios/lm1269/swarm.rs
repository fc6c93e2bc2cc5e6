//! The LM1269's swarms.

use super::env::Lm1269;
use super::reg::{self, *};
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
    silence: (&[(GLOBAL, 0x1a)], "pin clamp_i 1\npin hflyback_i 1\npin osd_sel_i 1", 1 << 22 | 1 << 16),
};

impl Stimulated for Lm1269 {
    const CHIP: &'static Stimulus = &CHIP;
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 1000, from = CHIP.swarm(any_video(), ms(10), Vec::new()), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Lm1269>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 400, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Lm1269>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
