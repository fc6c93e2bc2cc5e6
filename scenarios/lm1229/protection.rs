//! The LM1229's X-ray latch, scan protection, spot killer and STATUS register.

use super::env::{Lm1229, tune};
use super::formats::FORMATS;
use super::horizontal::start_hdrive;
use super::reg;
use crate::pin_checks::{check_pin, combinations, pulse, settle};
use crate::racing::{RACE, fetching_fall, racing, storing_fall};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::input;

async fn check_hdrive_runs(env: &Env<Lm1229>, when: &str, runs: bool) -> Result<()> {
    check_eq(&format!("whether HDRIVE runs {when}"), timeout(us(150), env.pins.hdrive_o.falling()).await.is_ok(), runs)
}

/// X-ray stops HDRIVE within 4 clocks at any point of a line
#[scenario]
async fn xray_shutdown(env: &Env<Lm1229>) -> Result<()> {
    for into_line in [0, 1, 100, 205, 212, 300, 424] {
        start_hdrive(env).await?;
        env.pins.hdrive_o.falling().await;
        clocks(into_line).await;
        pulse(env.pins.xray_i, 1).await;
        clocks(2).await;
        check_pin(env.pins.hdrive_o, true)?;
        check_hdrive_runs(env, "after X-ray", false).await?;
        check_eq("STATUS.XRAY", env.regs.get(reg::XRAY).await?, 1)?;
        env.regs.set(reg::HOFF, 1).await?;
    }
    Ok(())
}

/// The X-ray latch clears by HOFF or a low supply, and by nothing else
#[scenario]
async fn xray_latch(env: &Env<Lm1229>) -> Result<()> {
    let (xray, latch) = (env.pins.xray_i, env.pins.xray_o);
    for [hoff, disabled] in combinations() {
        env.regs.set(reg::HOFF, hoff.into()).await?;
        env.regs.set(reg::XRAY_OFF, disabled.into()).await?;
        pulse(xray, 8).await;
        check_pin(latch, !disabled)?;
        pulse(env.pins.vcc_low_i, 8).await;
        check_pin(latch, false)?;
        check_hdrive_runs(env, "after a low supply", !hoff).await?;
    }

    env.regs.write(reg::HEHT, 0x00).await?;
    pulse(xray, 8).await;
    tune(env, Mode::P480).await?;
    for &register in reg::REGISTERS.iter().filter(|register| **register != reg::RESET) {
        // Everything but HOFF, and STATUS itself too.
        for value in [0xff, 0x00] {
            env.regs.write(register, if register == reg::HEHT { value & !reg::HOFF.mask } else { value }).await?;
            check_pin(latch, true)?;
        }
    }
    check_hdrive_runs(env, "after other writes", false).await?;
    env.regs.set(reg::SRST, 1).await?;
    check_pin(latch, true)?;

    // Neither way clears it while the pin is still high.
    xray.set(true);
    env.regs.set(reg::HOFF, 0).await?;
    pulse(env.pins.vcc_low_i, 8).await;
    xray.set(false);
    env.regs.set(reg::HOFF, 1).await?;
    check_pin(latch, true)?;
    env.regs.set(reg::HOFF, 0).await?;
    check_pin(latch, false)?;
    check_hdrive_runs(env, "after HOFF went from 1 to 0", true).await
}

/// After X-ray, HDRIVE stays off for as long as the supply is low
#[scenario]
async fn brown_out(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    env.pins.vcc_low_i.set(true);
    check_hdrive_runs(env, "on a low supply alone", true).await?;
    pulse(env.pins.xray_i, 4).await;
    check_pin(env.pins.xray_o, false)?;
    for (field, value) in
        [(reg::HOFF, 0), (reg::HOFF, 1), (reg::HOFF, 0), (reg::XRAY_OFF, 1), (reg::SRST, 1), (reg::HOFF, 0)]
    {
        env.regs.set(field, value).await?;
        check_hdrive_runs(env, "in a brown-out", false).await?;
    }
    env.pins.vcc_low_i.set(false);
    check_hdrive_runs(env, "once the supply is back", true).await?;

    for [disabled, resets, is_scan_protected] in combinations() {
        start_hdrive(env).await?;
        env.regs.set(reg::XRAY_OFF, 0).await?;
        pulse(env.pins.xray_i, 4).await;
        for (field, is_set) in [(reg::SRST, resets), (reg::XRAY_OFF, disabled), (reg::VPD, !is_scan_protected)] {
            env.regs.set(field, is_set.into()).await?;
        }
        env.pins.vcc_low_i.set(true);
        env.regs.set(reg::HOFF, 0).await?;
        check_hdrive_runs(env, "in a brown-out that began after those writes", false).await?;
        env.pins.vcc_low_i.set(false);
    }
    Ok(())
}

/// Vertical flyback keeps VPROT clear with every other pin and mode on, and with every one off
#[scenario]
async fn the_scan_alone_counts(env: &Env<Lm1229>) -> Result<()> {
    let others = Lm1229::CHIP.inputs.iter().map(|(name, _)| name).chain(Lm1229::CHIP.video_pins);
    for level in [1, 0] {
        others.clone().filter_map(|name| input(name)).for_each(|pin| pin.set(level));
        for register in [reg::HEHT, reg::OSD, reg::SYNCPOL, reg::VBLANK, reg::GLOBAL] {
            let kept = if register == reg::SYNCPOL { !reg::VPD.mask } else { register.writable };
            env.regs.write(register, kept * level as u8).await?;
        }
        for _ in 0..5 {
            pulse(env.pins.vflyback_i, 50_000).await;
        }
        check_pin(env.pins.vprot_o, false)?;
    }
    Ok(())
}

/// FBP needs a 1 µs pulse, and returns after four lines without one
#[scenario]
async fn flyback_status(env: &Env<Lm1229>) -> Result<()> {
    let (flyback, bad) = (env.pins.hflyback_i, env.pins.flyback_bad_o);
    check_eq("STATUS.FBP after reset", env.regs.get(reg::FBP).await?, 1)?;
    for format in FORMATS {
        format.select(env.pins);
        for width in 1..12 {
            pulse(flyback, width).await;
        }
        check_pin(bad, true)?;
        // A pulse that is stuck high counts only once.
        for width in [12, 13, 30, 5 * format.divider] {
            let good_time = async { bad.falling().await.abs_diff(bad.rising().await) };
            let (good_time, ()) = join!(timeout(ms(1), good_time), pulse(flyback, width));
            check_eq("clocks of good status", good_time?, 4 * format.divider)?;
        }
    }
    tune(env, Mode::P720).await?;
    env.video.lines(10).await;
    check_eq("STATUS.FBP with flyback", env.regs.get(reg::FBP).await?, 0)
}

/// VPROT blanks the video after 40 ms with no flyback, unless VPD
#[scenario]
async fn vertical_protection(env: &Env<Lm1229>) -> Result<()> {
    let vprot = env.pins.vprot_o;
    ensure!(timeout(ms(41), vprot.rising()).await.is_err(), "VPROT rose while VPD was 1");
    env.regs.set(reg::VPD, 0).await?;
    delay(ms(39)).await;
    let flyback = cycle();
    pulse(env.pins.vflyback_i, 10).await;
    check_range("clocks from flyback to VPROT", vprot.rising().await - flyback, 480_000..=480_004)?;
    check_pin(env.pins.blank_o, true)?;
    delay(ms(5)).await;
    // No mode of the OSD gets past it.
    env.pins.osd_en_i.set(true);
    for modes in 0..32 {
        env.pins.osd_rgb_i.set(modes % 7 + 1);
        env.regs.write(reg::OSD, modes << 3).await?;
        check_pin(env.pins.blank_o, true)?;
    }
    env.pins.osd_en_i.set(false);
    check_eq("STATUS.VPROT", env.regs.get(reg::VPROT).await?, 1)?;

    pulse(env.pins.vflyback_i, 10).await;
    check_pin(env.pins.blank_o, false)?;
    for way_out in [reg::VPD, reg::SRST] {
        timeout(ms(41), vprot.rising()).await?;
        env.regs.set(way_out, 1).await?;
        check_pin(vprot, false)?;
        env.regs.set(reg::VPD, 0).await?;
    }
    Ok(())
}

/// A low supply blanks the video until power is cycled
#[scenario]
async fn spot_killer(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    pulse(env.pins.vcc_low_i, 1).await;
    check_hdrive_runs(env, "with the spot killed", true).await?;
    env.regs.set(reg::SRST, 1).await?;
    check_pin(env.pins.blank_o, true)?;
    env.reset().await;
    check_pin(env.pins.blank_o, false)
}

/// A read of STATUS, and software reset, around the clock of each change
#[scenario]
async fn status_races(env: &Env<Lm1229>) -> Result<()> {
    let (pins, mut seen) = (env.pins, Vec::new());
    for offset in RACE {
        let status =
            racing(env.regs.get(reg::XRAY), pins.scl_i, fetching_fall(reg::MAP), offset, pulse(pins.xray_i, 2)).await?;
        seen.push(status);
        pulse(pins.vcc_low_i, 4).await;
    }
    seen.dedup();
    check_eq("STATUS.XRAY as the X-ray moves past the read", seen, vec![1, 0])?;

    // The scoreboard knows which of these comes first.
    for offset in RACE {
        env.regs.write(reg::VBLANK, 1).await?;
        let everything = async {
            join!(pulse(pins.hflyback_i, 14), pulse(pins.vflyback_i, 2), pulse(pins.hsync_i, 2));
            pulse(pins.vflyback_i, 2).await;
        };
        racing(env.regs.set(reg::SRST, 1), pins.scl_i, storing_fall(reg::MAP), offset, everything).await?;
        racing(env.regs.set(reg::HOFF, 0), pins.scl_i, storing_fall(reg::MAP), offset, pulse(pins.xray_i, 1)).await?;
        settle().await;
    }
    Ok(())
}

/// The shortest trip, which the supply clears at once, comes as the soft start ends and in a full pulse. It starts anew
#[scenario]
async fn shortest_shutdown(env: &Env<Lm1229>) -> Result<()> {
    let format = FORMATS[FORMATS.len() - 1];
    format.select(env.pins);
    env.regs.set(reg::HOFF, 0).await?;
    for after in (format.divider - 8..format.divider).chain([format.divider + 20]) {
        for _ in 0..59 {
            timeout(us(200), env.pins.hdrive_o.falling()).await?;
        }
        clocks(after).await;
        for (xray, vcc_low) in [(true, false), (false, true), (false, false)] {
            env.pins.xray_i.set(xray);
            env.pins.vcc_low_i.set(vcc_low);
            clocks(1).await;
        }
        settle().await;
    }
    clocks(3 * format.divider).await;
    Ok(())
}
