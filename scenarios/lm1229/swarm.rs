//! The LM1229's swarms, and the events that it meets in mid-count.

use super::counters::{LINES, MODES};
use super::env::Lm1229;
use super::formats::FORMATS;
use super::reg::{self, *};
use crate::crossing::{Commotion, Rng, Situation, Wave, Waves, any_size};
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

static LOCKING: Situation = Situation {
    chip: &CHIP,
    settings: &[(HOFF, 1..=1), (LINES, 30..=60)],
    inputs: |rng| tuned(rng, 55, 64),
    start: Some((HOFF, 0)),
    runs_for: 20_000,
    shows_within: 50_000,
    shared_by: 1,
    repeats: 2,
    resets: 8,
    except: &[],
    freezes: &[],
    is_thorough: false,
};

static LOCKED: Situation = Situation {
    settings: &[(HOFF, 0..=0), (LINES, 60..=68)],
    inputs: |rng| format!("{}\nwait 4ms", tuned(rng, 55, 70)),
    start: None,
    shows_within: 20_000,
    shared_by: 2,
    repeats: 1,
    freezes: &[10, 11, 12, 12, 14, 14, 16, 16, 16, 16, 16, 16, 18],
    is_thorough: true,
    ..LOCKING
};

/// Sync comes faster than lines do, and the flyback pulses are barely long enough or barely too short.
static RUSHED: Situation = Situation {
    settings: &[(EQPRM, 1..=1), (LINES, 3..=9)],
    inputs: |rng| {
        let (pins, line) = select(rng);
        let (sync, width) = (rng.random_range(line / 6..line * 3 / 4), rng.random_range(11..=13));
        let flyback = format!("pin hflyback_i 1 for {width} every {}", width + 1);
        let field = format!("pin vflyback_i 1 for 20 every {}", rng.random_range(8 * line..12 * line));
        format!("{pins}\npin hsync_i 1 for 9 every {sync}\n{flyback}\n{field}")
    },
    start: None,
    runs_for: 8_000,
    shows_within: 12_000,
    shared_by: 2,
    repeats: 3,
    resets: 16,
    ..LOCKING
};

/// The scan has collapsed, and any of the other signals may have gone too.
static COLLAPSED: Situation = Situation {
    settings: &[(VPD, 0..=0), (SERV, 0..=0), (BLANK, 0..=0)],
    inputs: |rng| {
        let lines = rng.random_range(100..700);
        let lost = CHIP.video.iter().filter(|signal| **signal == "vflyback" || rng.random_ratio(1, 3));
        let lost: Vec<_> = lost.collect();
        let how = |signal| format!("video {signal} {}\n", ["absent", "stuck"][rng.random_range(0..2)]);
        let lost: String = lost.into_iter().map(how).collect();
        lost + &tuned(rng, 55, lines)
    },
    start: None,
    runs_for: 60_000,
    shows_within: 490_000,
    shared_by: 8,
    repeats: 1,
    resets: 2,
    ..LOCKING
};

/// VPROT has been set.
static SCAN_LOST: Situation = Situation {
    inputs: |rng| format!("{}\nwait 41ms", (COLLAPSED.inputs)(rng)),
    runs_for: 100_000,
    shows_within: 10_000,
    shared_by: usize::MAX,
    resets: 0,
    except: &["VPD", "vflyback"],
    ..COLLAPSED
};

/// X-ray has tripped, and the supply may have fallen since.
static X_RAYED: Situation = Situation {
    settings: &[(HOFF, 0..=0), (XRAY_OFF, 0..=0), (BLANK, 0..=0)],
    inputs: |rng| {
        let supply = ["", "pin vcc_low_i 1\npin vcc_low_i 0\n", ""][rng.random_range(0..3)];
        format!(
            "{}\n{supply}pin xray_i 1\npin xray_i 0\npin vcc_low_i {}",
            tuned(rng, 55, 20),
            u8::from(rng.random_ratio(1, 3))
        )
    },
    start: None,
    runs_for: 3000,
    shows_within: 3000,
    is_thorough: true,
    ..LOCKING
};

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

/// A format's pins, and pulses that it can lock to.
fn lockable(rng: &mut Rng) -> Waves {
    let format = FORMATS[rng.random_range(0..FORMATS.len())];
    let line = format.divider * rng.random_range(950..=1050) / 1000;
    let field = line * any_size(rng, 3..=600);
    let [hsync, hflyback, clamp] = [(); 3].map(|()| Wave::Train { width: any_size(rng, 8..=line / 4), every: line });
    let [vsync, vflyback] = [(); 2].map(|()| Wave::Train { width: any_size(rng, 1..=2 * line), every: field });
    vec![
        ("freq1_i", Wave::Level(format.pins[0].into())),
        ("freq2_i", Wave::Level(format.pins[1].into())),
        ("hsync_i", hsync),
        ("hflyback_i", hflyback),
        ("clamp_i", clamp),
        ("vsync_i", vsync),
        ("vflyback_i", vflyback),
        ("osd_en_i", Wave::Noise { high: line, low: line }),
        ("osd_rgb_i", Wave::Noise { high: line, low: line / 4 }),
    ]
}

static COMMOTION: Commotion = Commotion {
    chip: &CHIP,
    in_sight: &[(INCR, 0..=0), (BLANK, 0..=0), (SERV, 0..=0), (LINES, 0..=20)],
    video: lockable,
    spells: &[(100, 30_000), (5, 640_000)],
    steady: &[],
};

/// The bus is never idle, while each input and both resets go their own ways
#[scenario(time_limit = ms(60_000))]
async fn commotion(env: &Env<Lm1229>) -> Result<()> {
    COMMOTION.play(env).await
}

static SCANLESS: Commotion = Commotion {
    in_sight: &[(INCR, 0..=0), (BLANK, 0..=0), (VPD, 0..=0)],
    video: |rng| lockable(rng).into_iter().filter(|(pin, _)| *pin != "vflyback_i").collect(),
    spells: &[(60, 25_000)],
    steady: &["INCR", "VPD", "vflyback_i"],
    ..COMMOTION
};

/// Likewise, while the scan is lost and the alarms come and go
#[scenario(time_limit = ms(60_000))]
async fn commotion_with_no_scan(env: &Env<Lm1229>) -> Result<()> {
    SCANLESS.play(env).await
}

/// Every kind of step, in stretches that each lack some kinds
#[scenario(steps = 600, from = all_kinds(), time_limit = ms(60_000))]
async fn random_swarm(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Bursts over the whole map, slow clocks, and pauses of up to 40 ms in mid-transfer
#[scenario(steps = 90, from = CHIP.bus_swarm(), time_limit = ms(60_000))]
async fn random_bus(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes during the soft start and the search for lock
#[scenario(steps = LOCKING.steps(), from = LOCKING.strategy(), time_limit = ms(60_000))]
async fn events_while_locking(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes under lock
#[scenario(steps = LOCKED.steps(), from = LOCKED.strategy(), time_limit = ms(60_000))]
async fn events_while_locked(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes while the sync and flyback filters are busy
#[scenario(steps = RUSHED.steps(), from = RUSHED.strategy(), time_limit = ms(60_000))]
async fn events_in_the_filters(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes while the vertical timers run out
#[scenario(steps = COLLAPSED.steps(), from = COLLAPSED.strategy(), time_limit = ms(60_000))]
async fn events_in_scan_loss(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every other register and input changes while VPROT is set
#[scenario(steps = SCAN_LOST.steps(), from = SCAN_LOST.strategy(), time_limit = ms(60_000))]
async fn events_after_scan_loss(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}

/// Every register, input and reset changes while X-ray or a brown-out keeps HDRIVE off
#[scenario(steps = X_RAYED.steps(), from = X_RAYED.strategy(), time_limit = ms(60_000))]
async fn events_after_x_ray(env: &Env<Lm1229>, steps: Sequence<ScriptLines>) -> Result<()> {
    Script::play_steps(env, steps).await
}
