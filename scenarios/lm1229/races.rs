//! The clocks on which the LM1229 does something, each met by bus events.

use super::env::Lm1229;
use super::formats::FORMATS;
use super::reg::*;
use crate::crossing::Action::*;
use crate::crossing::{Action, Moment, Train};
use crate::pin_checks::{pulse, whole};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;

/// The free-run line with both FREQ pins low.
const LINE: u64 = 427;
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
];
const HORIZONTAL: &[Action] = &[Flip(HOFF), Leave(EQPRM), Leave(HPOL), Write(HPOS, 0xc0), SoftReset, Read(STATUS)];

const RUNNING: Moment = Moment {
    settings: &[(GLOBAL, 0x14), (HEHT, 0x88), (SYNCPOL, 0x1b), (VBLANK, 2)],
    trains: &[],
    period: LINE,
    actions: ALL,
    shows_within: 5 * LINE,
};

const fn hsync(before: u64, count: u64, every: u64) -> Train {
    Train::once("hsync_i", 0, 20).among(before, count, every)
}

const fn vflyback(at: i64) -> Train {
    Train::once("vflyback_i", at, 20)
}

async fn race(env: &Env<Lm1229>, actions: &[Action], period: u64, moments: &[&[Train]]) -> Result<()> {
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
    race(env, ALL, LINE, &moments).await
}

/// They meet the gain and the loss of lock, and the start of a locked line
#[scenario]
async fn races_with_lock(env: &Env<Lm1229>) -> Result<()> {
    let silence = Train::once("hsync_i", -1 - 24 * AT, 20).among(24, 25, LINE);
    // At the default HPOS, the sync edge comes 161 clocks into the line.
    let line_start = Train::once("hsync_i", 161, 20).among(42, 50, LINE);
    race(env, HORIZONTAL, 1, &[&[hsync(24, 32, LINE)], &[silence], &[line_start]]).await
}

/// They meet the vertical oscillator's retrace and the setting and clearing of VPROT
#[scenario(time_limit = ms(2000))]
async fn races_with_the_scan(env: &Env<Lm1229>) -> Result<()> {
    let vsync = |at| Train::once("vsync_i", at, 20);
    let ripe = Train::once("clamp_i", -96_000, 1);
    race(env, &[Flip(VPOL), Leave(SERV), SoftReset], 1, &[&[ripe, vsync(0)]]).await?;
    let timeouts = [Train::once("clamp_i", -496_000, 1), vflyback(-480_000), vsync(-400_000)];
    race(env, &[Leave(VPD), SoftReset, Read(STATUS)], 1, &[&timeouts]).await?;
    race(env, &[Read(STATUS)], 1, &[&[vflyback(-480_100), vflyback(0)]]).await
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
