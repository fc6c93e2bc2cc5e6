//! The LM1238's commotions.

use super::counters::{FREE_RUN_LINE, LINES};
use super::env::Lm1238;
use super::reg::*;
use crate::crossing::{BUSY, Commotion, Rng, Spells, Wave, Waves, any_size, hunt};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;

fn raster(hflyback: Wave, field: u64, rng: &mut Rng) -> Waves {
    let vflyback = Wave::Train { width: any_size(rng, 1..=field - 1), every: field };
    vec![("hflyback_i", hflyback), ("vflyback_i", vflyback), ("clamp_i", Wave::Noise { high: 300, low: 900 })]
}

/// A raster that is only as large as it takes to show one thing.
fn small_raster(rng: &mut Rng) -> Waves {
    let (line, lines) = match rng.random_range(0..16) {
        // The timers race ahead.
        0 => (any_size(rng, 4..=30), any_size(rng, 1..=8)),
        // The height, the vertical blank and the window's left edge.
        1..=2 => (any_size(rng, 4..=30), any_size(rng, 60..=2200)),
        // The pixel clock.
        3..=5 => (any_size(rng, 380..=2200), any_size(rng, 1..=16)),
        // Any part of the window, wherever it is.
        _ => {
            let (seen, unseen) = (any_size(rng, 2..=24) as u32, any_size(rng, 30..=600) as u32);
            let lines = Wave::Glimpses { seen, unseen, long: rng.random_range(380..460) };
            return raster(lines, any_size(rng, 600..=6000), rng);
        }
    };
    let hflyback = Wave::Train { width: any_size(rng, 1..=line - 1), every: line };
    raster(hflyback, line * lines + [0, 0, 1, line / 2][rng.random_range(0..4)], rng)
}

static ANYWHERE: Commotion = Commotion {
    chip: Lm1238::CHIP,
    in_sight: &[(CNTL, 1..=7), (HPOS, 0..=30), (VPOS, 0..=22), (ASO, 0..=0), (FRE, 0..=0), (PS, 0..=0), (BV, 0..=0)],
    maskers: &["vcc_low_i"],
    video: small_raster,
    fresh_start: 0.4,
    round: &[
        Spells {
            count: 4,
            clocks: 10_000,
            steady: &["FRE", "ALT", "vflyback_i"],
            still: &["BAR_CNTL", "CNTL"],
            ..BUSY
        },
        Spells { count: 5, clocks: 8000, ..BUSY },
    ],
    rounds: 110,
    lulls: &[(40, 11), (40, 12), (20, 13), (10, 14), (10, 15), (16, 16), (2, 18), (1, 20)],
};

/// The bus, each input and both resets go their own ways, with the window anywhere
#[scenario(time_limit = ms(60_000))]
async fn commotion(env: &Env<Lm1238>) -> Result<()> {
    ANYWHERE.play_with(env, env.design.sight()).await
}

/// Fields come quickly, and show some of the buttons and the icon.
static IN_THE_CORNER: Commotion = Commotion {
    in_sight: &[
        (CNTL, 1..=7),
        (PPL, 3..=3),
        (HPOS, 0..=1),
        (VPOS, 0..=0),
        (ASO, 0..=0),
        (ALT, 1..=3),
        (FRE, 0..=0),
        (LINES, 0..=40),
    ],
    video: |rng| match rng.random_range(0..4) {
        0 => small_raster(rng),
        _ => {
            let lines = Wave::Glimpses { seen: any_size(rng, 2..=12) as u32, unseen: 1000, long: 400 };
            raster(lines, any_size(rng, 300..=2000), rng)
        }
    },
    lulls: &[],
    ..ANYWHERE
};

/// Likewise, while highlights time out and screens alternate
#[scenario(time_limit = ms(60_000))]
async fn commotion_in_the_menu(env: &Env<Lm1238>) -> Result<()> {
    IN_THE_CORNER.play_with(env, env.design.sight()).await
}

static HUNT: Commotion = Commotion {
    in_sight: &[(CNTL, 1..=7), (HPOS, 0..=3), (VPOS, 0..=2), (ASO, 0..=0), (ALT, 0..=2), (FRE, 0..=0), (LINES, 0..=12)],
    round: &[
        hunt(2, 24_000, 20_000, &[SRST, CNTL, CNTL, BAR, ALT, ASO, ICON]),
        hunt(8, 6000, 2200, &[SRST, CNTL, FRE, FRE, INT, BIS, PPL, HT, HPOS, VPOS, INDEX, ALT, LINES]),
    ],
    rounds: 100,
    ..IN_THE_CORNER
};

/// Bus bytes, edges and resets lie in wait for the clock of each line, field, timeout and limit
#[scenario(time_limit = ms(60_000))]
async fn commotion_in_wait(env: &Env<Lm1238>) -> Result<()> {
    HUNT.play_with(env, env.design.sight()).await
}

fn free_raster(lines: u64, rng: &mut Rng) -> Waves {
    let flybacks = [Wave::Train { width: 40, every: any_size(rng, 200..=2400) }, Wave::Level(rng.random_range(0..2))];
    let field = FREE_RUN_LINE * lines + rng.random_range(0..2) * rng.random_range(0..FREE_RUN_LINE);
    raster(flybacks[rng.random_range(0..2)], field, rng)
}

static FREE_RUNNING: Commotion = Commotion {
    in_sight: &[(CNTL, 1..=7), (HPOS, 0..=8), (VPOS, 0..=0), (ASO, 0..=0), (ALT, 1..=1), (FRE, 1..=1), (LINES, 0..=12)],
    video: |rng| free_raster([1, 2, 14, 20, 60][rng.random_range(0..5)], rng),
    round: &[
        Spells { count: 4, clocks: 50_000, steady: &["FRE", "vflyback_i"], still: &["BAR_CNTL", "CNTL"], ..BUSY },
        Spells { count: 5, clocks: 12_000, ..BUSY },
    ],
    rounds: 20,
    lulls: &[],
    ..ANYWHERE
};

/// Likewise, while the pixel clock runs free
#[scenario(time_limit = ms(60_000))]
async fn commotion_in_free_run(env: &Env<Lm1238>) -> Result<()> {
    FREE_RUNNING.play_with(env, env.design.sight()).await
}

static FREE_AND_TALL: Commotion = Commotion {
    in_sight: &[(CNTL, 1..=7), (HPOS, 0..=8), (HT, 0..=1), (VPOS, 0..=3), (FRE, 1..=1)],
    video: |rng| free_raster(rng.random_range(110..150), rng),
    round: &[Spells { count: 6, clocks: 66_000, steady: &["FRE", "HT", "CNTL", "vflyback_i"], ..BUSY }],
    rounds: 10,
    ..FREE_RUNNING
};

/// Likewise, in free-running fields that are tall enough for lines to repeat
#[scenario(time_limit = ms(60_000))]
async fn commotion_in_tall_free_run(env: &Env<Lm1238>) -> Result<()> {
    FREE_AND_TALL.play_with(env, env.design.sight()).await
}

static ON_THE_BUS: Commotion =
    Commotion { round: &[Spells { count: 8, clocks: 16_000, hurry: 0.4, ..BUSY }], rounds: 30, ..IN_THE_CORNER };

/// Likewise with any legal timing, noise, and transfers that are foreign, astray or cut short
#[scenario(time_limit = ms(60_000))]
async fn commotion_on_the_bus(env: &Env<Lm1238>) -> Result<()> {
    ON_THE_BUS.play_with(env, env.design.sight()).await
}
