//! The LM1229's vertical blank counter and vertical oscillator.

use super::env::{Lm1229, tune};
use super::reg;
use crate::pin_checks::{check_pin, lines_until_unblanked, pulse, settle};
use crate::racing::{RACE, racing, storing_fall};
use neckboard_bench::prelude::*;

/// The blanking pulse lasts as many lines as VBLANK says, from 0 to 127
#[scenario]
async fn vblank_width(env: &Env<Lm1229>) -> Result<()> {
    tune(env, Mode::SVGA_72).await?;
    ensure!(timeout(us(200), env.pins.vblank_o.rising()).await.is_err(), "VBLANK = 0 gave a pulse");
    for lines in 1..=127 {
        env.regs.write(reg::VBLANK, lines).await?;
        env.video.start(Mode::SVGA_72);
        let pulse = timeout(ms(3), env.pins.vblank_o.pulse()).await?;
        check_eq("lines of blanking", env.video.lines_in(pulse), lines.into())?;
    }
    Ok(())
}

/// Sends lines by hand until the blanking ends, and counts them.
async fn lines_left(env: &Env<Lm1229>) -> u8 {
    settle().await;
    lines_until_unblanked(env.pins.vblank_o, env.pins.hsync_i, 200).await
}

async fn part_way(env: &Env<Lm1229>, lines: u8) -> Result<()> {
    env.regs.write(reg::VBLANK, lines).await?;
    pulse(env.pins.vflyback_i, 10).await;
    for _ in 0..3 {
        pulse(env.pins.hsync_i, 200).await;
    }
    check_pin(env.pins.vblank_o, true)
}

/// A rewrite, a software reset and a second flyback in mid-pulse
#[scenario]
async fn vblank_disturbed(env: &Env<Lm1229>) -> Result<()> {
    for rewritten in [0, 2, 40] {
        part_way(env, 10).await?;
        env.regs.write(reg::VBLANK, rewritten).await?;
        check_eq("lines left after a rewrite", lines_left(env).await, 7)?;

        part_way(env, 10).await?;
        env.regs.write(reg::VBLANK, rewritten).await?;
        pulse(env.pins.vflyback_i, 10).await;
        check_eq("lines left after a second flyback", lines_left(env).await, rewritten)?;
    }
    for lines in [10, 127] {
        part_way(env, lines).await?;
        env.regs.set(reg::SRST, 1).await?;
        check_eq("lines left after software reset", lines_left(env).await, 0)?;
    }
    Ok(())
}

/// HSYNC, or a write, before, on and after the flyback's clock
#[scenario]
async fn vblank_same_clock(env: &Env<Lm1229>) -> Result<()> {
    env.regs.write(reg::VBLANK, 5).await?;
    for (hsync_after, left) in [(0, 5), (1, 5), (2, 4), (3, 4)] {
        let late = async |clocks_late: u64, pin: Input<bool>| {
            clocks(clocks_late).await;
            pulse(pin, 200).await;
        };
        join!(late(1, env.pins.vflyback_i), late(hsync_after, env.pins.hsync_i));
        check_eq(
            &format!("lines left with HSYNC {} clocks after flyback", hsync_after as i64 - 1),
            lines_left(env).await,
            left,
        )?;
    }

    let mut widths = Vec::new();
    for offset in RACE {
        env.regs.write(reg::VBLANK, 2).await?;
        racing(
            env.regs.write(reg::VBLANK, 3),
            env.pins.scl_i,
            storing_fall(reg::MAP),
            offset,
            pulse(env.pins.vflyback_i, 10),
        )
        .await?;
        widths.push(lines_left(env).await);
    }
    widths.dedup();
    check_eq("widths as the flyback moves past the write", widths, vec![2, 3])
}

/// The ramp follows VSYNC from 50 to 120 Hz, on the edge that VPOL selects
#[scenario]
async fn vertical_lock(env: &Env<Lm1229>) -> Result<()> {
    for (hz, positive) in [(50, true), (60, false), (120, true)] {
        tune(env, Mode::custom(30e3, 30_000 / hz).polarity(true, positive)).await?;
        env.video.fields(2).await;
        env.video.lines(1).await;
        let sync = if positive { env.pins.vsync_i.rising().await } else { env.pins.vsync_i.falling().await };
        let first = timeout(us(1), env.pins.vretrace_o.rising()).await?;
        check_range("clocks from VSYNC to retrace", first - sync, 1..=4)?;
        check_eq("the field in clocks", env.pins.vretrace_o.rising().await - first, Lm1229::CLOCK_HZ / u64::from(hz))?;
    }

    // The last sync that is too soon, and the first that is not.
    env.video.stop();
    clocks(100_000).await;
    for (after, follows) in [(95_999, false), (96_000, true)] {
        pulse(env.pins.vsync_i, 4).await;
        clocks(after - 8).await;
        let (retrace, ()) = join!(timeout(us(1), env.pins.vretrace_o.rising()), pulse(env.pins.vsync_i, 4));
        check_eq(&format!("whether it follows sync after {after} clocks"), retrace.is_ok(), follows)?;
        clocks(100).await;
    }
    Ok(())
}

/// With no sync the ramp runs at 30 Hz; SERV stops it
#[scenario]
async fn vertical_free_run(env: &Env<Lm1229>) -> Result<()> {
    let first = env.pins.vretrace_o.rising().await;
    check_eq("the field in clocks", env.pins.vretrace_o.rising().await - first, Lm1229::CLOCK_HZ / 30)?;

    env.regs.set(reg::SERV, 1).await?;
    check_pin(env.pins.ramp_en_o, false)?;
    ensure!(timeout(ms(43), env.pins.vretrace_o.rising()).await.is_err(), "the ramp retraced in service mode");

    env.regs.set(reg::SRST, 1).await?;
    let reset = cycle();
    check_range("clocks from software reset to retrace", env.pins.vretrace_o.rising().await - reset, 399_900..400_000)
}

/// However often VSYNC comes, the ramp runs no faster than 125 Hz
#[scenario]
async fn vertical_chatter(env: &Env<Lm1229>) -> Result<()> {
    let vsync = env.pins.vsync_i;
    fork::<()>(async move {
        loop {
            pulse(vsync, 2).await;
        }
    });
    let first = env.pins.vretrace_o.rising().await;
    check_eq("the field in clocks", env.pins.vretrace_o.rising().await - first, Lm1229::CLOCK_HZ / 125)
}
