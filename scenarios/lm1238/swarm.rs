//! The LM1238's swarms, and the events that it meets in mid-count.

use super::counters::{LINES, MODES, SHORT_FIELD};
use super::env::Lm1238;
use super::reg::{self, *};
use crate::crossing::{Commotion, Rng, Situation, Wave, Waves, any_size};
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

fn short_fields(rng: &mut Rng, most_khz: u32, lines: u32) -> String {
    format!(
        "video {}kHz/{lines} jitter {}ns",
        rng.random_range(most_khz - 3..=most_khz),
        rng.random_range(-60..30).max(0)
    )
}

/// The up button is highlighted and the screens alternate, both in sight.
static MENU: Situation = Situation {
    chip: &CHIP,
    settings: &[
        (CNTL, 1..=1),
        (PPL, 3..=3),
        (HPOS, 0..=4),
        (VPOS, 0..=0),
        (ASO, 0..=0),
        (ALT, 1..=2),
        (FRE, 0..=0),
        (LINES, 17..=19),
    ],
    inputs: |rng| short_fields(rng, 240, 20),
    start: Some((CNTL, 2)),
    runs_for: 14 * SHORT_FIELD,
    shows_within: 33 * SHORT_FIELD,
    shared_by: 2,
    repeats: 1,
    resets: 3,
    except: &[],
    freezes: &[11, 12, 12, 16, 16, 20],
    is_thorough: true,
};

static WHOLE_FIELDS: Situation = Situation {
    settings: &[(CNTL, 1..=7), (HPOS, 0..=12), (VPOS, 0..=3), (FRE, 0..=0), (LINES, 80..=127)],
    inputs: |rng| {
        let lines = rng.random_range(130..180);
        short_fields(rng, 120, lines)
    },
    start: None,
    runs_for: 130_000,
    shows_within: 130_000,
    shared_by: 3,
    repeats: 2,
    freezes: &[],
    is_thorough: false,
    ..MENU
};

static FREE_RUNNING: Situation = Situation {
    settings: &[(CNTL, 1..=1), (HPOS, 0..=4), (VPOS, 0..=0), (ASO, 0..=0), (ALT, 1..=1), (FRE, 1..=1), (LINES, 3..=12)],
    inputs: |rng| {
        let flyback = ["absent", "normal"][rng.random_range(0..2)];
        format!("video hflyback {flyback}\nvideo {}kHz/20", rng.random_range(50..=60))
    },
    start: Some((CNTL, 2)),
    runs_for: 200_000,
    shows_within: 450_000,
    shared_by: 10,
    repeats: 1,
    resets: 1,
    ..WHOLE_FIELDS
};

/// Free-running fields that are long enough for lines to repeat.
static FREE_AND_TALL: Situation = Situation {
    settings: &[(CNTL, 1..=7), (HPOS, 0..=4), (VPOS, 0..=3), (HT, 0..=0), (FRE, 1..=1)],
    inputs: |rng| {
        let flyback = ["absent", "absent", "stuck", "normal"][rng.random_range(0..4)];
        format!("video hflyback {flyback}\nvideo 48kHz/{}", rng.random_range(120..150))
    },
    runs_for: 150_000,
    shows_within: 300_000,
    shared_by: 12,
    ..FREE_RUNNING
};

/// The highlight has timed out, and the spot may have been killed.
static TIMED_OUT: Situation = Situation {
    settings: &[(CNTL, 2..=2), (PPL, 3..=3), (HPOS, 0..=4), (VPOS, 0..=0), (FRE, 0..=0), (BV, 0..=0), (PS, 0..=0)],
    inputs: |rng| {
        let spot = format!("pin vcc_low_i {}\npin vcc_low_i 0", rng.random_range(0..2));
        format!("{spot}\nvideo 240kHz/2\nwait 300us\n{}", short_fields(rng, 240, 20))
    },
    start: None,
    runs_for: 4 * SHORT_FIELD,
    shows_within: 3 * SHORT_FIELD,
    resets: 2,
    freezes: &[],
    ..MENU
};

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

/// A raster that is only as large as it takes to show one thing.
fn small_raster(rng: &mut Rng) -> Waves {
    let (line, lines) = match rng.random_range(0..8) {
        // The timers race ahead.
        0 => (any_size(rng, 4..=30), any_size(rng, 2..=8)),
        // The height, the vertical blank and the window's left edge.
        1..=2 => (any_size(rng, 6..=30), any_size(rng, 60..=2200)),
        // The pixel clock.
        3 => (any_size(rng, 380..=2100), any_size(rng, 2..=16)),
        // The icon, the buttons and the bar.
        _ => (rng.random_range(110..200), rng.random_range(24..80)),
    };
    let [hflyback, clamp] = [(); 2].map(|()| Wave::Train { width: any_size(rng, 1..=line / 2), every: line });
    let vflyback = Wave::Train { width: any_size(rng, 1..=line), every: line * lines + rng.random_range(0..2) };
    vec![("hflyback_i", hflyback), ("vflyback_i", vflyback), ("clamp_i", clamp)]
}

static COMMOTION: Commotion = Commotion {
    chip: &CHIP,
    in_sight: &[
        (CNTL, 1..=7),
        (PPL, 3..=3),
        (HPOS, 0..=0),
        (VPOS, 0..=0),
        (ASO, 0..=0),
        (FRE, 0..=0),
        (PS, 0..=0),
        (BV, 0..=0),
    ],
    video: small_raster,
    spells: &[(70, 200_000)],
    steady: &[],
};

/// The bus is never idle, while each input and both resets go their own ways
#[scenario(time_limit = ms(60_000))]
async fn commotion(env: &Env<Lm1238>) -> Result<()> {
    COMMOTION.play(env).await
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 300, from = all_kinds(), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 60, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes while a highlight and the alternation run
#[scenario(steps = MENU.steps(), from = MENU.strategy(), time_limit = ms(60_000))]
async fn events_in_the_menu(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes in the window and the vertical blank
#[scenario(steps = WHOLE_FIELDS.steps(), from = WHOLE_FIELDS.strategy(), time_limit = ms(60_000))]
async fn events_in_a_field(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes while the pixel clock runs free
#[scenario(steps = FREE_RUNNING.steps(), from = FREE_RUNNING.strategy(), time_limit = ms(60_000))]
async fn events_in_free_run(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes while free-running lines repeat
#[scenario(steps = FREE_AND_TALL.steps(), from = FREE_AND_TALL.strategy(), time_limit = ms(60_000))]
async fn events_in_tall_free_run(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes once a highlight has timed out
#[scenario(steps = TIMED_OUT.steps(), from = TIMED_OUT.strategy(), time_limit = ms(60_000))]
async fn events_after_the_highlight(env: &Env<Lm1238>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
