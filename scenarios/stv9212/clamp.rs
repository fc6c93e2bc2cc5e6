//! The STV9212's clamp pulse generators.

use super::env::Stv9212;
use super::reg;
use crate::golden::LATENCY;
use crate::pin_checks::{check_pin, pulse, settle};
use crate::racing::{RACE, racing, storing_fall};
use neckboard_bench::prelude::*;

const WIDTHS: [u64; 4] = [4, 8, 12, 16];

/// Checks that the next `edge` of `pin` starts a pulse of `width` clocks on `clamp`.
async fn check_trigger(pin: Input<bool>, rising: bool, clamp: Output<bool>, width: u64) -> Result<()> {
    let edge = if rising { pin.rising().await } else { pin.falling().await };
    let pulse = timeout(us(3), clamp.pulse()).await?;
    check_eq("clocks from the edge to the clamp", pulse.rise - edge, LATENCY)?;
    check_eq("the clamp's width", pulse.clocks(), width)
}

/// Every row of Table 2, with every width and both sync polarities
#[scenario]
async fn input_clamp_table(env: &Env<Stv9212>) -> Result<()> {
    let (hs, blk, icp) = (env.pins.hs_i, env.pins.blk_i, env.pins.icp_o);
    for (positive, blkpol) in [(true, 0), (true, 1), (false, 0), (false, 1)] {
        env.video.start(Mode::P480.polarity(positive, positive));
        env.regs.set(reg::BLKPOL, blkpol).await?;
        for (code, width) in (0..).zip(WIDTHS) {
            // BCSC0, BCEDGE, the pin, and whether its rising edge triggers.
            let rows =
                [(0, 0, hs, !positive), (0, 1, hs, positive), (1, 0, blk, blkpol == 0), (1, 1, blk, blkpol == 1)];
            for (bcsc0, bcedge, pin, rising) in rows {
                env.regs.write(reg::CLAMP, code << 2 | bcedge << 1 | bcsc0).await?;
                env.video.lines(2).await;
                check_trigger(pin, rising, icp, width).await?;

                // The pulse row: the pin itself, whatever the other bits say.
                env.regs.set(reg::BCSC1, 1).await?;
                let given = hs.pulse().await;
                let (next, passed) = join!(hs.pulse(), icp.pulse());
                check_range("the pulse's period", next.rise - given.rise, 381..=382)?;
                check_eq("the passed pulse's width", passed.clocks(), next.clocks())?;
            }
        }
    }
    Ok(())
}

/// Every row of Table 3
#[scenario]
async fn output_clamp_table(env: &Env<Stv9212>) -> Result<()> {
    env.video.start(Mode::SVGA_60);
    for (blkpol, (code, width)) in
        [0, 1].into_iter().flat_map(|blkpol| (0..).zip(WIDTHS).map(move |width| (blkpol, width)))
    {
        env.regs.set(reg::BLKPOL, blkpol).await?;
        env.regs.write(reg::CLAMP, reg::BCWIDTH.with(0, code)).await?;
        check_trigger(env.pins.blk_i, blkpol == 0, env.pins.ocp_o, width).await?;

        env.regs.set(reg::OCPSC, 1).await?;
        let (input, output) = join!(env.pins.icp_o.pulse(), env.pins.ocp_o.pulse());
        check_eq("the output clamp", output, input)?;
    }
    Ok(())
}

/// The output clamp ends with a BLK pulse that is too short to hold it
#[scenario]
async fn short_blanking(env: &Env<Stv9212>) -> Result<()> {
    env.regs.set(reg::BCWIDTH, 3).await?;
    for width in LATENCY + 1..24 {
        let (clamp, ()) = join!(env.pins.ocp_o.pulse(), pulse(env.pins.blk_i, width));
        check_eq("the output clamp's width", clamp.clocks(), (width - LATENCY).min(16))?;
        clocks(20).await;
    }
    Ok(())
}

/// The shorter level of HS is the pulse, however close the two are
#[scenario]
async fn polarity_rectification(env: &Env<Stv9212>) -> Result<()> {
    env.regs.set(reg::BCEDGE, 1).await?;
    let hs = env.pins.hs_i;
    let close = [20, 31, 32, 63, 64, 127, 128, 255, 256, 511, 512, 1022, 1023]
        .into_iter()
        .flat_map(|short| [(short, short + 1), (short + 1, short), (short, short)]);
    // One bit decides, against those below it.
    let close = close.chain((3..10).flat_map(|bit| [((1 << bit) + 34, 39), (39, (1 << bit) + 34)]));
    // A counter of up to 19 bits that wraps takes the long level for the shorter.
    let wrapping = [(30, (1 << 19) + 10), ((1 << 19) + 10, 30)];
    for (high, low) in close.chain([(30, 1500), (1500, 30), (1040, 30), (2100, 1100), (2100, 1022)]).chain(wrapping) {
        let line = async || {
            for (level, time) in [(true, high), (false, low)] {
                hs.set(level);
                clocks(time).await;
            }
        };
        line().await;
        line().await;
        let positive = high.min(1023) <= low.min(1023);
        join!(check_trigger(hs, positive, env.pins.icp_o, 8), line()).0?;
    }
    Ok(())
}

/// A new trigger restarts a clamp pulse; a new width waits for one
#[scenario]
async fn retrigger(env: &Env<Stv9212>) -> Result<()> {
    let (blk, icp) = (env.pins.blk_i, env.pins.icp_o);
    env.regs.write(reg::CLAMP, 0x0d).await?;
    for apart in 1..8 {
        let twice = async {
            pulse(blk, apart).await;
            pulse(blk, apart).await;
        };
        check_eq("the lengthened pulse", join!(icp.pulse(), twice).0.clocks(), 2 * apart + 16)?;
    }
    for offset in RACE {
        env.regs.write(reg::CLAMP, 0x0d).await?;
        let shorten =
            racing(env.regs.write(reg::CLAMP, 0x01), env.pins.scl_i, storing_fall(reg::MAP), offset, pulse(blk, 30));
        let (width, written) = join!(icp.pulse(), shorten);
        written?;
        ensure!(
            [4, 16].contains(&width.clocks()),
            "a pulse of {} clocks is neither the old width nor the new",
            width.clocks()
        );
    }
    Ok(())
}

/// Reset ends both clamp pulses and forgets the polarity of HS
#[scenario]
async fn reset_in_a_pulse(env: &Env<Stv9212>) -> Result<()> {
    let (hs, icp) = (env.pins.hs_i, env.pins.icp_o);
    for into_pulse in 0..12 {
        // Negative sync, so that there is a polarity to forget.
        env.regs.write(reg::CLAMP, reg::BCWIDTH.with(0, 3)).await?;
        for (level, time) in [(true, 300), (false, 30), (true, 300), (false, 30)] {
            hs.set(level);
            clocks(time).await;
        }
        hs.set(true);
        join!(pulse(env.pins.blk_i, 1), icp.rising());
        hs.set(false);
        clocks(into_pulse).await;
        env.set_reset(true);
        clocks(1).await;
        env.set_reset(false);
        settle().await;
        check_pin(icp, false)?;
        check_pin(env.pins.ocp_o, false)?;
        join!(check_trigger(hs, false, icp, 8), pulse(hs, 30)).0?;
    }
    Ok(())
}
