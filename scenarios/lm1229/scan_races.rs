//! The clocks on which the LM1229's vertical timers end. The brisk build meets them far more often, but not at full length.

use super::env::Lm1229;
use super::races::{LINE, RUNNING, race, vflyback};
use super::reg::*;
use crate::crossing::Action::*;
use crate::crossing::{Moment, Train, hurried};
use crate::pin_checks::pulse;
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;

const FREE_RUN_FIELD: u64 = 400_000;
const SCAN_LOSS: u64 = 480_000;

/// Bus events meet the vertical oscillator's retrace and the setting of VPROT
#[scenario(time_limit = ms(2000))]
async fn races_with_the_scan(env: &Env<Lm1229>) -> Result<()> {
    let vsync = |at| Train::once("vsync_i", at, 20);
    let ripe = Train::once("clamp_i", -96_000, 1);
    race(env, &[Flip(VPOL), Flip(SERV), SoftReset], 1, &[&[ripe, vsync(0)]]).await?;
    // Either reset starts the hold-off too.
    Moment { trains: &[vsync(96_000)], actions: &[SoftReset], period: 1, shows_within: 78_000, ..RUNNING }
        .race(env, Lm1229::CHIP, &mut rng())
        .await?;
    // An edge that is ignored, and the hold-off's last clock.
    let restart = Moment { actions: &[SoftReset], period: 1, shows_within: 77_000, ..RUNNING };
    Moment { trains: &[Train::once("clamp_i", -2000, 1), vsync(0), vsync(95_000)], ..restart }
        .race(env, Lm1229::CHIP, &mut rng())
        .await?;
    Moment { trains: &[vsync(1000)], period: 95_999, shows_within: 2000, ..restart }
        .race(env, Lm1229::CHIP, &mut rng())
        .await?;
    // The ramp's timer carries into its bit 16.
    Moment { trains: &[vsync(31_000)], period: 65_534, shows_within: 25_000, ..restart }
        .race(env, Lm1229::CHIP, &mut rng())
        .await?;
    for early in 8..=10 {
        env.reset().await;
        clocks(96_000 - early).await;
        pulse(env.pins.vsync_i, 4).await;
    }
    let timeouts = [Train::once("clamp_i", -496_000, 1), vflyback(-480_000), vsync(-400_000)];
    race(env, &[SoftReset], 1, &[&timeouts]).await
}

/// Both timers restart as all their low bits carry, or after a whole field of 50 Hz, and then end on a clock on which every other pin has an edge
#[scenario]
async fn crowded_timeouts(env: &Env<Lm1229>) -> Result<()> {
    let pins = env.pins;
    let (sync, flyback) = (pins.vsync_i, pins.vflyback_i);
    let edges_at = async |at: u64, edges: &[Input<bool>]| {
        clocks(at - cycle()).await;
        // Those that follow so soon are ignored, or start the count a little later.
        for level in [true, false, true, false, true, false] {
            edges
                .iter()
                .filter(|pin| pin.port().name != "vflyback_i" || cycle() <= at + 1)
                .for_each(|pin| pin.set(level));
            clocks(1).await;
        }
        at
    };
    let crowd = |vertical| [vertical, pins.hsync_i, pins.hflyback_i, pins.xray_i, pins.clamp_i, pins.osd_en_i];
    env.regs.set(VPD, 0).await?;
    let mut start = edges_at(cycle() + 96_000, &[sync, flyback]).await;
    for carry in [(1 << 17) - 1, 1 << 17, (1 << 17) + 1, 240_000] {
        start = edges_at(start + carry, &[sync, flyback]).await;
        // FBP is set on that clock too.
        clocks(start + SCAN_LOSS - 4 * LINE - 11 - cycle()).await;
        pulse(pins.hflyback_i, 12).await;
        edges_at(start + SCAN_LOSS, &crowd(sync)).await;
        check_eq("STATUS.VPROT", env.regs.get(VPROT).await?, 1)?;
        start = edges_at(start + FREE_RUN_FIELD + 96_000, &[sync, flyback]).await;
    }
    // The first carry that the window is open for.
    start = edges_at(start + (3 << 15), &[sync]).await;
    edges_at(start + FREE_RUN_FIELD, &crowd(flyback)).await;
    Ok(())
}

/// VPD for a small part of a line starts the scan-loss timer again
#[scenario]
async fn a_moment_of_vpd(env: &Env<Lm1229>) -> Result<()> {
    env.i2c.set_timing(hurried(0));
    env.regs.set(INCR, 1).await?;
    env.regs.write(SYNCPOL, 0x1b).await?;
    clocks(10 * LINE).await;
    env.regs.write_at(SYNCPOL.address, &[0x3b, 0x1b]).await?;
    let written = cycle();
    check_range("clocks from VPD to VPROT", env.pins.vprot_o.rising().await - written, 479_950..=480_000)
}
