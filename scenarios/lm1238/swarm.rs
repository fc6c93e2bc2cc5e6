//! The LM1238's swarms.

use super::counters::MODES;
use super::env::Lm1238;
use super::reg::{self, *};
use crate::random_steps::any_video;
use crate::stimulus::{Stimulated, Stimulus, write_all};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random::{self, ScriptLines, Steps, long_tail};

const CHIP: Stimulus = Stimulus {
    map: reg::MAP,
    clock_hz: Lm1238::CLOCK_HZ,
    modes: MODES,
    status: Some(BAR_CNTL),
    inputs: &[("vcc_low_i", 1)],
    video: &["hflyback", "vflyback", "clamp"],
    video_pins: &["hflyback_i", "vflyback_i", "clamp_i"],
    alarms: &["vcc_low_i"],
    line_clocks: 800,
};

impl Stimulated for Lm1238 {
    const CHIP: &'static Stimulus = &CHIP;
}

fn all_kinds() -> Steps {
    let video = || {
        (prop_oneof![3 => 900..1250_u64, 1 => long_tail(200..=2500)], long_tail(2..=400), -200..100_i32, any::<bool>())
            .prop_map(|(tenths, lines, jitter, interlaced)| {
                let scan = if interlaced { "i" } else { "" };
                format!("video {}kHz/{lines}{scan} jitter {}ns", tenths as f64 / 10.0, jitter.max(0))
            })
    };
    // Near the corner, where short fields show the window.
    let seen = [(BAR_CNTL, 0xff), (ICON_INDEX, 0xff), (HORIZ, 0xc7), (VERT, 0xc0), (ALTERNATE, 0x03), (PLL, !FRE.mask)];
    let bring_up = (video(), any::<[u8; 6]>()).prop_map(move |(video, bytes)| {
        let values: Vec<_> = seen.iter().zip(bytes).map(|(&(register, kept), byte)| (register, byte & kept)).collect();
        format!("{}\n{video}", write_all(reg::MAP, &values).join("\n"))
    });
    let mut own = vec![(1, any_video()), (6, video().boxed())];
    own.extend(seen.map(|(register, kept)| {
        (4, random::write(reg::MAP, register, any::<u8>().prop_map(move |value| value & kept)))
    }));
    CHIP.swarm(bring_up.boxed(), ms(25), own)
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 300, from = all_kinds(), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 30, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
