//! The LM1238's settings and blanking.

use super::env::Lm1238;
use super::reg;
use crate::pin_checks::{
    check_pin, check_settings, check_switches, combinations, lines_until_unblanked, pulse, settle, whole,
};
use neckboard_bench::prelude::*;

/// Every register field appears on its own pin
#[scenario]
async fn register_pins(env: &Env<Lm1238>) -> Result<()> {
    let pins = env.pins;
    let settings = [
        (whole(reg::BLUE_GAIN), pins.blue_gain_o),
        (whole(reg::GREEN_GAIN), pins.green_gain_o),
        (whole(reg::RED_GAIN), pins.red_gain_o),
        (whole(reg::CONTRAST), pins.contrast_o),
        (whole(reg::DAC2), pins.dac2_o),
        (whole(reg::DAC3), pins.dac3_o),
        (whole(reg::DAC1), pins.dac1_o),
        (whole(reg::DAC4), pins.dac4_o),
        (reg::OSD_CONTRAST, pins.osd_contrast_o),
        (reg::DC_OFFSET, pins.dc_offset_o),
        (reg::PFR, pins.pll_range_o),
    ];
    check_settings(env, &settings).await?;
    check_switches(
        env,
        &[(reg::DCF0, pins.dac_half_o, true), (reg::DCF1, pins.dac_mix_o, true), (reg::PS, pins.power_save_o, true)],
    )
    .await
}

/// Sends short lines by hand until the blanking ends, and counts them.
async fn lines_left(env: &Env<Lm1238>) -> u8 {
    lines_until_unblanked(env.pins.vblank_o, env.pins.hflyback_i, 4).await
}

/// Vertical blanking lasts VBLANK lines, and 3 at the least
#[scenario]
async fn vblank_width(env: &Env<Lm1238>) -> Result<()> {
    pulse(env.pins.vflyback_i, 4).await;
    let start = cycle();
    check_eq("free-running lines of blanking", (env.pins.vblank_o.falling().await - start).div_ceil(1143), 16)?;

    env.regs.set(reg::FRE, 0).await?;
    for lines in 0..128 {
        env.regs.write(reg::VBLANK, lines).await?;
        // The line on the flyback's own clock does not count, and a second flyback starts again.
        for _ in 0..2 {
            pulse(env.pins.hflyback_i, 4).await;
            join!(pulse(env.pins.vflyback_i, 4), pulse(env.pins.hflyback_i, 4));
        }
        check_eq("lines of blanking", lines_left(env).await, lines.max(3))?;
    }
    pulse(env.pins.vflyback_i, 4).await;
    env.regs.set(reg::SRST, 1).await?;
    check_pin(env.pins.vblank_o, false)
}

/// Flyback, BV, PS and, unless VBL, the vertical blank each blank the video
#[scenario]
async fn blanking(env: &Env<Lm1238>) -> Result<()> {
    for [vbl, bv, ps] in combinations() {
        env.regs.write(reg::PLL, reg::VBL.with(0, vbl.into())).await?;
        env.regs.write(reg::GLOBAL, reg::PS.with(bv.into(), ps.into())).await?;
        pulse(env.pins.vflyback_i, 4).await;
        check_pin(env.pins.blank_o, bv || ps || !vbl)?;
        lines_left(env).await;
        for flyback in [true, false] {
            env.pins.hflyback_i.set(flyback);
            settle().await;
            check_pin(env.pins.blank_o, bv || ps || flyback)?;
        }
    }
    Ok(())
}

/// OOR and BIS shut the video out; CLMP selects the level that clamps
#[scenario]
async fn override_and_clamp(env: &Env<Lm1238>) -> Result<()> {
    for [clamp, negative, oor, bis] in combinations() {
        env.regs.write(reg::PLL, u8::from(bis) << 6 | u8::from(negative) << 5 | u8::from(oor) << 3).await?;
        env.pins.clamp_i.set(clamp);
        settle().await;
        check_pin(env.pins.clamp_o, clamp != negative)?;
        check_pin(env.pins.video_en_o, !oor && !bis)?;
    }
    Ok(())
}

/// A low supply blanks the video until power is cycled
#[scenario]
async fn spot_killer(env: &Env<Lm1238>) -> Result<()> {
    pulse(env.pins.vcc_low_i, 1).await;
    env.regs.set(reg::SRST, 1).await?;
    check_pin(env.pins.blank_o, true)?;
    env.reset().await;
    check_pin(env.pins.blank_o, false)
}
