//! The clocks on which the LM1229 does something, each met by bus events.

use super::counters::MODES;
use super::env::Lm1229;
use super::formats::FORMATS;
use super::reg::*;
use crate::crossing::Action::*;
use crate::crossing::{Action, Moment, Train};
use crate::pin_checks::{check_pin, pulse, whole};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::Field;

/// The free-run line with both FREQ pins low.
pub(super) const LINE: u64 = 427;
const AT: i64 = LINE as i64;

const ALL: &[Action] = &[
    Flip(HOFF),
    Flip(XRAY_OFF),
    Flip(EQPRM),
    Flip(HPOL),
    Flip(VPOL),
    Flip(VPD),
    Flip(whole(VBLANK)),
    Write(VBLANK, 0),
    Leave(VB),
    Leave(HB),
    SoftReset,
    Read(STATUS),
    ReadOn(STATUS, None),
    ReadOn(STATUS, Some(INCR)),
];
const HORIZONTAL: &[Action] = &[Flip(HOFF), Leave(EQPRM), Leave(HPOL), Write(HPOS, 0xc0), SoftReset, Read(STATUS)];

pub(super) const RUNNING: Moment = Moment {
    settings: &[(GLOBAL, 0x14), (HEHT, 0x88), (SYNCPOL, 0x1b), (VBLANK, 2)],
    trains: &[],
    period: LINE,
    actions: ALL,
    shows_within: 5 * LINE,
};

const fn hsync(before: u64, count: u64, every: u64) -> Train {
    Train::once("hsync_i", 0, 20).among(before, count, every)
}

pub(super) const fn vflyback(at: i64) -> Train {
    Train::once("vflyback_i", at, 20)
}

pub(super) async fn race(env: &Env<Lm1229>, actions: &[Action], period: u64, moments: &[&[Train]]) -> Result<()> {
    for trains in moments {
        Moment { trains, actions, period, ..RUNNING }.race(env, Lm1229::CHIP, &mut rng()).await?;
    }
    Ok(())
}

/// Writes, reads and software reset meet each pin's edge, at the start of a line
#[scenario(time_limit = ms(2000))]
async fn races_with_pins(env: &Env<Lm1229>) -> Result<()> {
    let (xray, low_supply) = (|at| Train::once("xray_i", at, 1), |at, width| Train::once("vcc_low_i", at, width));
    let moments: [&[Train]; 7] = [
        // Blanking starts, and a flyback pulse proves good.
        &[hsync(1, 8, LINE), vflyback(0), Train::once("hflyback_i", -11, 30)],
        // Blanking ends, and FBP runs out.
        &[hsync(1, 8, LINE), vflyback(-2 * AT), Train::once("hflyback_i", -11 - 4 * AT, 30)],
        // An equalising pulse, which would end the blanking, and a change of format.
        &[hsync(1, 16, 200), vflyback(-300), Train::once("freq1_i", 0, 1000)],
        &[xray(0)],
        &[xray(-100), low_supply(0, 1)],
        &[xray(-100), low_supply(-50, 50)],
        // The trailing edges, which lead with the other polarity.
        &[Train::once("hsync_i", -20, 20).among(1, 8, LINE), vflyback(-AT - 100), Train::once("hflyback_i", -12, 12)],
    ];
    race(env, ALL, LINE, &moments).await?;

    // The supply falls and stays low, and a faster format ends the wait for flyback at once.
    race(env, &[Flip(HOFF), SoftReset], LINE, &[&[xray(-100), low_supply(0, 4 * LINE)]]).await?;
    let shortened = [Train::once("hflyback_i", -11 - 3 * AT, 30), Train::once("freq1_i", 0, 1000)];
    let averted = [Train::once("hflyback_i", -11, 30).among(1, 2, 4 * LINE)];
    let both = [Train::once("hflyback_i", -11, 30).among(1, 2, 3 * LINE), shortened[1]];
    race(env, &[Read(STATUS), SoftReset], LINE, &[&shortened, &averted, &both]).await
}

/// They meet each borrow of the vertical blank's count, in a sync pulse so short that HPOL can make both its edges lead
#[scenario]
async fn races_with_the_blank(env: &Env<Lm1229>) -> Result<()> {
    for left in [1, 2, 3, 4, 8, 16, 32, 64] {
        let settings = &[(HEHT, 0x08), (VBLANK, left + 1)];
        let lines = |first| Train::once("hsync_i", first, 1);
        let trains = &[vflyback(-40), lines(0).among(1, 2, 16), lines(8).among(0, 70, 4)];
        let moment = Moment { settings, trains, period: 1, actions: &[SoftReset, Leave(HPOL)], shows_within: 300 };
        moment.race(env, Lm1229::CHIP, &mut rng()).await?;
        for after in 0..3 {
            let trains = &[trains[0], trains[1], trains[2], vflyback(after)];
            Moment { trains, ..moment }.race(env, Lm1229::CHIP, &mut rng()).await?;
        }
    }
    Ok(())
}

/// With the pointer held, a second software reset in the next byte acts too
#[scenario]
async fn two_software_resets(env: &Env<Lm1229>) -> Result<()> {
    env.video.start(Mode::custom(60e3, 40));
    env.regs.set(INCR, 1).await?;
    let alarms = async {
        for _ in 0..2 {
            timeout(us(200), env.pins.flyback_bad_o.rising()).await?;
        }
        anyhow::Ok(())
    };
    let (alarms, written) = join!(alarms, env.regs.write_at(RESET.address, &[SRST.mask; 2]));
    written?;
    alarms
}

/// They meet the gain and the loss of lock, and the start of a locked line
#[scenario]
async fn races_with_lock(env: &Env<Lm1229>) -> Result<()> {
    let silence = Train::once("hsync_i", -1 - 24 * AT, 20).among(24, 25, LINE);
    // At the default HPOS, the sync edge comes 161 clocks into the line.
    let line_start = Train::once("hsync_i", 161, 20).among(42, 50, LINE);
    race(env, HORIZONTAL, 1, &[&[hsync(24, 32, LINE)], &[silence], &[line_start]]).await?;

    // HPOL makes both edges of a short pulse lead, at the end of a gap that the block must not count.
    let short =
        [Train::once("hsync_i", -4 * AT, 20).among(27, 28, LINE), Train::once("hsync_i", 0, 1).among(0, 8, LINE)];
    let settings = &[(HEHT, 0x08)];
    Moment { settings, trains: &short, actions: &[Leave(HPOL)], period: 1, shows_within: 32 * LINE }
        .race(env, Lm1229::CHIP, &mut rng())
        .await?;
    race(env, &[Read(STATUS), Flip(HOFF)], 1, &[&[hsync(26, 32, LINE), Train::once("freq1_i", 0, 1000)]]).await?;

    // These lines suit 33.8 and 37.9 kHz, and the choice changes as they would lock.
    let retuned = [hsync(24, 26, 336), Train::once("freq2_i", -9000, 9000), Train::once("freq1_i", 0, 1000)];
    race(env, &[Read(STATUS)], 1, &[&retuned]).await?;
    // A good block ends too late, with its edge in place or not.
    for late in [0, 12] {
        let block = Train::once("hsync_i", 0, 20).among(8, 12, LINE + late);
        race(env, &[Read(STATUS)], 1, &[&[silence, block]]).await?;
    }
    // The format changes with the reset and back with an edge, so that edge starts the search and is no line of it.
    let flicker = [Train::once("freq2_i", 0, 1), Train::once("hsync_i", 1, 20).among(1, 27, LINE)];
    Moment { trains: &flicker, actions: &[SoftReset], period: 1, shows_within: 21 * LINE, ..RUNNING }
        .race(env, Lm1229::CHIP, &mut rng())
        .await?;
    // HPOL makes both edges of a short pulse lead in a locked line.
    Moment {
        settings: &[(HEHT, 0x08)],
        trains: &[Train::once("hsync_i", 0, 1).among(42, 43, LINE)],
        actions: &[Leave(HPOL)],
        period: 1,
        ..RUNNING
    }
    .race(env, Lm1229::CHIP, &mut rng())
    .await?;
    // Sync is back just in time to see lock given up, and the next search runs to its end.
    Moment {
        trains: &[silence, hsync(2, 28, LINE)],
        actions: &[SoftReset],
        period: 1,
        shows_within: 21 * LINE,
        ..RUNNING
    }
    .race(env, Lm1229::CHIP, &mut rng())
    .await?;

    // A good block and a bad one end under lock, and the next search runs to its end.
    let slow = LINE + LINE / 11;
    let before_slow_lines = Train::once("hsync_i", -8 * slow as i64, 20).among(24, 24, LINE);
    for trains in [&[hsync(32, 70, LINE)][..], &[before_slow_lines, hsync(8, 9, slow)]] {
        let moment =
            Moment { trains, actions: &[SoftReset, Read(STATUS)], period: 1, shows_within: 26 * LINE, ..RUNNING };
        moment.race(env, Lm1229::CHIP, &mut rng()).await?;
    }
    Ok(())
}

/// Each pin's next edge comes on the last clock of the timer that it restarts, on those either side, and on the way
#[scenario]
async fn edges_at_the_timeouts(env: &Env<Lm1229>) -> Result<()> {
    let pins = env.pins;
    let around = async |pin: Input<bool>, width: u64, clocks_apart: u64| {
        for apart in clocks_apart - 1..=clocks_apart + 1 {
            pulse(pin, width).await;
            clocks(apart - 2 * width).await;
        }
        pulse(pin, width).await;
    };
    let at_each_top_bit = async |pin: Input<bool>| {
        for top_bits in 1..=3 {
            clocks(top_bits << 17).await;
            pulse(pin, 4).await;
        }
    };
    for (register, value) in [(HEHT, 0x88), (SYNCPOL, 0x1b), (VBLANK, 3)] {
        env.regs.write(register, value).await?;
    }
    let horizontal = async {
        for format in FORMATS {
            format.select(pins);
            around(pins.hflyback_i, 12, 4 * format.divider).await;
            // After a gap, the next good block ends as lock is given up.
            for late in 0..=4 {
                for gap in [0; 32].into_iter().chain([15 * format.divider + late - 2]).chain([0; 34]) {
                    pulse(pins.hsync_i, 4).await;
                    clocks(format.divider - 8 + gap).await;
                }
                clocks(25 * format.divider).await;
            }
        }
    };
    let sync = async {
        clocks(96_000).await;
        around(pins.vsync_i, 4, 400_000).await;
        // That last edge came a clock after a free-running retrace.
        clocks(96_000 - 1 - 8).await;
        pulse(pins.vsync_i, 4).await;
        at_each_top_bit(pins.vsync_i).await;
    };
    let flyback = async {
        around(pins.vflyback_i, 4, 480_000).await;
        at_each_top_bit(pins.vflyback_i).await;
    };
    join!(flyback, sync, horizontal);
    Ok(())
}

/// Lock is given up, or lost, on the clock that a line starts, and on those either side
#[scenario]
async fn lock_ends_with_a_line(env: &Env<Lm1229>) -> Result<()> {
    let format = FORMATS.iter().min_by_key(|format| format.divider).expect("there are formats");
    format.select(env.pins);
    env.regs.set(HOFF, 0).await?;
    // With lines 5 clocks longer, the 24 free-run lines end 120 clocks before a sync edge would come.
    for hpos in (104..=120).step_by(2) {
        env.regs.write(HPOS, hpos).await?;
        for _ in 0..=64 {
            pulse(env.pins.hsync_i, 4).await;
            clocks(format.divider + 5 - 8).await;
        }
        timeout(ms(1), env.pins.hlock_o.falling()).await?;
        clocks(3 * format.divider).await;
    }

    // A bad block ends it too, but only a jump in phase brings that to a line's start.
    let (line, slew) = (format.divider, format.divider / 16);
    let (fast, period) = (line - line / 8, line - slew - line / 64);
    for early in 0..8 {
        for interval in [2 * line].into_iter().chain([line; 24]).chain([fast; 7]) {
            clocks(interval - 8).await;
            pulse(env.pins.hsync_i, 4).await;
        }
        clocks(line).await;
        let start = env.pins.hdrive_o.falling().await;
        for edge in [start + period - 16, start + 2 * period + slew - early] {
            clocks(edge - cycle()).await;
            pulse(env.pins.hsync_i, 4).await;
        }
        check_pin(env.pins.hlock_o, false)?;
    }
    Ok(())
}

/// Every change of format comes early and late in the counts that the format sets
#[scenario]
async fn retune_in_mid_count(env: &Env<Lm1229>) -> Result<()> {
    let (pins, mut rng) = (env.pins, rng());
    env.regs.write(VBLANK, 2).await?;
    env.regs.set(HOFF, 0).await?;
    for (from, to) in FORMATS.iter().flat_map(|from| FORMATS.iter().map(move |to| (from, to))) {
        for quarters in [1, 2, 6, 10, 15] {
            from.select(pins);
            pulse(pins.vflyback_i, 2).await;
            join!(pulse(pins.hsync_i, 12), pulse(pins.hflyback_i, 12));
            clocks(quarters * from.divider / 4 - rng.random_range(0..40)).await;
            to.select(pins);
            pulse(pins.hsync_i, 4).await;
            clocks(4 * to.divider).await;
        }
    }
    Ok(())
}

/// With the pointer held, each mode is changed and changed again within one of the longest lines
#[scenario]
async fn twice_in_a_line(env: &Env<Lm1229>) -> Result<()> {
    let (format, mut rng) = (FORMATS.iter().max_by_key(|format| format.divider).expect("there are formats"), rng());
    format.select(env.pins);
    env.video.start(Mode::custom(Lm1229::CLOCK_HZ as f64 / format.divider as f64, 40));
    for (register, value) in [(GLOBAL, INCR.mask | 0x14), (HEHT, 0x88), (SYNCPOL, 0x1b), (VBLANK, 20)] {
        env.regs.write(register, value).await?;
    }
    let is_timed = |field: &&Field| [HEHT, HPOS, SYNCPOL, VBLANK].contains(&field.register);
    // The phase comes first, while no X-ray keeps HDRIVE off.
    let fields = [whole(HPOS); 2].into_iter().chain(MODES.iter().filter(is_timed).copied()).chain([HOFF; 2]);
    for (field, is_tripped) in fields.flat_map(|field| [false, false, true].map(|is_tripped| (field, is_tripped))) {
        // The soft start and a new phase take longest to show.
        clocks(if field == HOFF || field.register == HPOS { 64 } else { 12 } * format.divider).await;
        ensure!(field.register != HPOS || env.pins.hlock_o.get(), "a phase shows only under lock");
        if is_tripped && field.register == HEHT {
            pulse(env.pins.xray_i, 4).await;
        }
        clocks(rng.random_range(1..=format.divider)).await;
        let now = env.regs.mirror(field.register);
        let other = field.with(now, field.of(now) ^ rng.random_range(1..=field.of(0xff)));
        env.regs.write_at(field.register.address, &[other, now]).await?;
    }
    clocks(64 * format.divider).await;
    Ok(())
}
