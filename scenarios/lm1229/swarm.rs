//! The LM1229's swarms.

use super::counters::MODES;
use super::env::Lm1229;
use super::formats::FORMATS;
use super::reg::{self, *};
use crate::crossing::Rng;
use crate::random_steps::any_video;
use crate::stimulus::{Stimulated, Stimulus, write_all};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::rand::SeedableRng;
use neckboard_bench::random::{self, ScriptLines, Steps, long_tail};

const CHIP: Stimulus = Stimulus {
    map: reg::MAP,
    clock_hz: Lm1229::CLOCK_HZ,
    modes: MODES,
    status: Some(STATUS),
    inputs: &[("freq1_i", 3), ("freq2_i", 3), ("xray_i", 1), ("vcc_low_i", 1), ("osd_en_i", 1), ("osd_rgb_i", 7)],
    video: &["hsync", "vsync", "hflyback", "vflyback", "clamp"],
    video_pins: &["hsync_i", "vsync_i", "hflyback_i", "vflyback_i", "clamp_i"],
    alarms: &["xray_i", "vcc_low_i"],
    line_clocks: 764,
};

impl Stimulated for Lm1229 {
    const CHIP: &'static Stimulus = &CHIP;
}

/// A format's pins, and its free-run line.
fn select(rng: &mut Rng) -> (String, u64) {
    let format = FORMATS[rng.random_range(0..FORMATS.len())];
    (format!("pin freq1_i {}\npin freq2_i {}", format.pins[0], format.pins[1]), format.divider)
}

/// A format's pins and video that is so many tenths of a per cent away from it at most.
fn tuned(rng: &mut Rng, most_tenths: i32, lines: u32) -> String {
    let (pins, divider) = select(rng);
    let khz = 12_000.0 / divider as f64 * (1.0 + f64::from(rng.random_range(-most_tenths..=most_tenths)) / 1000.0);
    let (polarity, jitter) = (["positive", "negative"][rng.random_range(0..2)], rng.random_range(-600..300).max(0));
    let scan = if rng.random_ratio(1, 3) { format!("{}i", 2 * lines + 1) } else { lines.to_string() };
    format!("{pins}\nvideo {khz:.3}kHz/{scan} {polarity} jitter {jitter}ns")
}

fn all_kinds() -> Steps {
    let video = |most_tenths| {
        (any::<u64>().no_shrink(), long_tail(2..=1200))
            .prop_map(move |(seed, lines)| tuned(&mut Rng::seed_from_u64(seed), most_tenths, lines as u32))
    };
    let bring_up = (video(58), any::<[u8; 4]>()).prop_map(|(video, [heht, syncpol, vblank, global])| {
        let values = [(HEHT, heht & !HOFF.mask), (SYNCPOL, syncpol), (VBLANK, vblank), (GLOBAL, global & !BLANK.mask)];
        format!("{}\n{video}", write_all(reg::MAP, &values).join("\n"))
    });
    let drift = (0..FORMATS.len(), -58..=58, -160..=160_i32).prop_map(|(row, from, to)| {
        let ([freq1, freq2], line) = (FORMATS[row].pins, FORMATS[row].divider);
        let video = |tenths| format!("video {:.3}kHz/500", 12.0 * f64::from(1000 + tenths) / line as f64);
        let pass = CHIP.poll(30 * line);
        format!("pin freq1_i {freq1}\npin freq2_i {freq2}\n{}\n{pass}\n{}\n{pass}", video(from), video(to))
    });
    let own = vec![
        (3, drift.boxed()),
        (1, any_video()),
        (4, video(150).boxed()),
        (3, long_tail(1..=64).prop_map(|lines| format!("dropout {lines}")).boxed()),
        (4, random::write(reg::MAP, HEHT, any::<u8>().prop_map(|value| value & !HOFF.mask))),
    ];
    CHIP.swarm(bring_up.boxed(), ms(90), own)
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 600, from = all_kinds(), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 45, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
