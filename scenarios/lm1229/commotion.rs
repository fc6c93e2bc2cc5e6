//! The LM1229's commotions.

use super::counters::{LINES, PHASE};
use super::env::Lm1229;
use super::formats::FORMATS;
use super::reg::*;
use crate::crossing::{BUSY, Commotion, Rng, Spells, Wave, Waves, any_size, hunt};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::Field;

/// A format's pins, and pulses that it can mostly lock to.
fn lockable(rng: &mut Rng) -> Waves {
    let format = FORMATS[rng.random_range(0..FORMATS.len())];
    let off = if rng.random_ratio(1, 8) { 140 } else { 60 };
    let line = format.divider * rng.random_range(1000 - off..=1000 + off) / 1000;
    let field = line * any_size(rng, 3..=140) + [0, 1, line / 2][rng.random_range(0..3)];
    let [hsync, hflyback, clamp] = [1, 10, 1].map(|least| {
        let width = any_size(rng, least..=line / 2);
        Wave::Train { width: if rng.random_ratio(1, 4) { line - width } else { width }, every: line }
    });
    let [vsync, vflyback] = [(); 2].map(|()| Wave::Train { width: any_size(rng, 1..=field - 1), every: field });
    // A pin at 3 floats too.
    let [freq1, freq2] = format.pins.map(|pin| Wave::Level(u64::from(pin) | u64::from(pin == 2 && rng.random())));
    vec![
        ("freq1_i", freq1),
        ("freq2_i", if format.pins[0] == 2 { Wave::Level(rng.random_range(0..4)) } else { freq2 }),
        ("hsync_i", hsync),
        ("hflyback_i", hflyback),
        ("clamp_i", clamp),
        ("vsync_i", vsync),
        ("vflyback_i", vflyback),
        ("osd_en_i", Wave::Noise { high: 4 * line, low: 4 * line }),
        ("osd_rgb_i", Wave::Noise { high: 2 * line, low: 2 * line }),
    ]
}

static UNDER_LOCK: Commotion = Commotion {
    chip: Lm1229::CHIP,
    in_sight: &[(INCR, 0..=0), (BLANK, 0..=0), (SERV, 0..=0), (LINES, 0..=12), (HOFF, 0..=0)],
    maskers: &["vcc_low_i"],
    video: lockable,
    fresh_start: 0.6,
    round: &[
        Spells { count: 3, steady: &["freq1_i", "freq2_i", "hsync_i", "HPOL", "HOFF", "xray_i", "vcc_low_i"], ..BUSY },
        Spells { count: 3, steady: &["freq1_i", "freq2_i", "HPOL", "HOFF", "xray_i"], ..BUSY },
        Spells { count: 7, ..BUSY },
    ],
    rounds: 200,
    lulls: &[(80, 10), (40, 11), (60, 12), (20, 13), (20, 14), (10, 15), (12, 16), (1, 17), (2, 18)],
};

/// The chip locks and starts HDRIVE, and then the bus, each input and both resets go their own ways
#[scenario(time_limit = ms(60_000))]
async fn commotion(env: &Env<Lm1229>) -> Result<()> {
    UNDER_LOCK.play(env).await
}

/// The clocks in which lock comes or goes, and shows.
const LOCK_TIME: u64 = 12_000;

const TIMED: &[Field] = &[SRST, SRST, HOFF, HOFF, XRAY_OFF, EQPRM, HPOL, HPOL, PHASE, LINES, VB];

static HUNT: Commotion = Commotion {
    maskers: &["vcc_low_i", "xray_i"],
    in_sight: &[(INCR, 0..=0), (BLANK, 0..=0), (LINES, 0..=20), (HOFF, 0..=0)],
    round: &[hunt(3, LOCK_TIME, LOCK_TIME, TIMED), hunt(6, 4000, 1100, TIMED)],
    rounds: 250,
    lulls: &[],
    ..UNDER_LOCK
};

/// Bus bytes, edges and resets lie in wait for the clock of each timeout, limit and change of lock
#[scenario(time_limit = ms(60_000))]
async fn commotion_in_wait(env: &Env<Lm1229>) -> Result<()> {
    HUNT.play(env).await
}

/// Sync is at any rate, fields are short, and flyback pulses are barely long enough or barely too short.
fn off_rate(rng: &mut Rng) -> Waves {
    let mut waves = lockable(rng);
    for (pin, wave) in &mut waves {
        let (width, every) = match *pin {
            "hsync_i" => (any_size(rng, 1..=20), any_size(rng, 40..=1600)),
            "hflyback_i" => (rng.random_range(10..=13), any_size(rng, 14..=3400)),
            "vflyback_i" => (any_size(rng, 1..=100), rng.random_range(600..4000)),
            _ => continue,
        };
        *wave = Wave::Train { width, every };
    }
    waves
}

static OFF_RATE: Commotion = Commotion {
    in_sight: &[(INCR, 0..=0), (BLANK, 0..=0), (EQPRM, 1..=1), (LINES, 1..=5), (HOFF, 0..=0)],
    video: off_rate,
    fresh_start: 0.8,
    round: &[Spells { count: 3, clocks: 3000, ..BUSY }],
    rounds: 450,
    lulls: &[(40, 10), (20, 11), (20, 12)],
    ..UNDER_LOCK
};

/// Likewise, while the sync and flyback filters are busy
#[scenario(time_limit = ms(60_000))]
async fn commotion_off_rate(env: &Env<Lm1229>) -> Result<()> {
    OFF_RATE.play(env).await
}

const SCANLESS: Spells = Spells { still: &["vflyback_i", "VPD", "INCR"], ..BUSY };
const SYNCLESS: Spells = Spells { still: &["vflyback_i", "vsync_i", "VPD", "INCR"], ..BUSY };

/// Busy where a vertical timer runs out: 96 000, 400 000 and 480 000 clocks after a reset, and 400 000 after the first.
/// Without one, the scan stays lost or is lost again.
static VIGIL: Commotion = Commotion {
    in_sight: &[(INCR, 0..=0), (BLANK, 0..=0), (HOFF, 0..=0), (VPD, 0..=0)],
    fresh_start: 0.6,
    round: &[
        Spells { count: 4, ..SCANLESS },
        Spells { count: 2, clocks: 38_000, is_quiet: true, ..SCANLESS },
        Spells { count: 2, ..SCANLESS },
        Spells { count: 2, clocks: 148_000, is_quiet: true, ..SYNCLESS },
        Spells { count: 2, ..SYNCLESS },
        Spells { count: 1, clocks: 72_000, is_quiet: true, ..SYNCLESS },
        Spells { count: 4, ..SCANLESS },
        Spells { count: 2, ..SYNCLESS },
        Spells { count: 4, clocks: 3000, ..SCANLESS },
        Spells { count: 3, clocks: 2000, still: &["VPD"], is_optional: true, ..BUSY },
        Spells { clocks: 2000, is_optional: true, ..BUSY },
    ],
    rounds: 12,
    lulls: &[],
    ..UNDER_LOCK
};

/// Likewise, while the vertical timers run out and once the scan is lost
#[scenario(time_limit = ms(60_000))]
async fn commotion_with_no_scan(env: &Env<Lm1229>) -> Result<()> {
    VIGIL.play(env).await
}

static ON_THE_BUS: Commotion = Commotion {
    in_sight: &[],
    round: &[Spells { count: 8, clocks: 5000, hurry: 0.3, ..BUSY }],
    rounds: 50,
    lulls: &[],
    ..UNDER_LOCK
};

/// Likewise with any legal timing, noise, and transfers that are foreign, astray or cut short
#[scenario(time_limit = ms(60_000))]
async fn commotion_on_the_bus(env: &Env<Lm1229>) -> Result<()> {
    ON_THE_BUS.play(env).await
}
