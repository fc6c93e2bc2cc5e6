//! The LM1238's highlight timeout and alternation.

use super::env::{Lm1238, show_osd};
use super::field::Field;
use super::reg;
use super::window::{highlighted, show_quickly};
use crate::pin_checks::pulse;
use crate::racing::{RACE, fetching_fall, racing, storing_fall};
use neckboard_bench::prelude::*;

/// Writes `code` just after a field starts, and counts the fields that highlight a button.
async fn highlighted_fields(env: &Env<Lm1238>, code: u8, left: usize) -> Result<usize> {
    env.pins.field_o.rising().await;
    env.regs.write(reg::BAR_CNTL, 0xa8 | code).await?;
    let mut fields = env.design.fields(33).await;
    env.regs.check(reg::BAR_CNTL, 0xa9).await?;
    fields.retain(|field| highlighted(field, left).is_some());
    Ok(fields.len())
}

/// Each highlight lasts exactly 32 fields, then reads back 001
#[scenario]
async fn highlight_timeout(env: &Env<Lm1238>) -> Result<()> {
    show_quickly(env).await?;
    for (code, fields) in [(0b010, 32), (0b100, 32), (0b011, 32), (0b111, 32), (0b101, 0), (0b110, 0)] {
        check_eq(&format!("highlighted fields of code {code:03b}"), highlighted_fields(env, code, 0).await?, fields)?;
    }
    Ok(())
}

/// So does one in the whole fields of 800×600 at 160 Hz
#[scenario]
async fn highlight_at_real_timing(env: &Env<Lm1238>) -> Result<()> {
    show_osd(env, Mode::custom(100e3, 628)).await?;
    check_eq("highlighted fields", highlighted_fields(env, 0b011, 128).await?, 32)
}

/// Fields of one short line, by hand.
async fn fields(env: &Env<Lm1238>, count: u32) {
    for _ in 0..count {
        join!(pulse(env.pins.vflyback_i, 8), pulse(env.pins.hflyback_i, 8));
    }
}

/// Rewriting a highlight restarts its count, even on a field's first clock
#[scenario]
async fn highlight_restart(env: &Env<Lm1238>) -> Result<()> {
    env.regs.set(reg::FRE, 0).await?;
    for (before, between) in
        [(20, reg::BAR_CNTL), (31, reg::BAR_CNTL), (40, reg::BAR_CNTL), (20, reg::ICON_INDEX), (20, reg::CONTRAST)]
    {
        env.regs.set(reg::CNTL, 0b010).await?;
        fields(env, before).await;
        env.regs.write(between, 0b010).await?;
        fields(env, if between == reg::BAR_CNTL { 31 } else { 31 - before }).await;
        check_eq("CNTL after 31 fields", env.regs.get(reg::CNTL).await?, 0b010)?;
        fields(env, 1).await;
        check_eq("CNTL after 32 fields", env.regs.get(reg::CNTL).await?, 0b001)?;
    }

    let (scl, mut after_write, mut during_read) = (env.pins.scl_i, Vec::new(), Vec::new());
    for offset in RACE.map(|offset| offset + 4) {
        racing(env.regs.set(reg::CNTL, 0b100), scl, storing_fall(reg::MAP), offset, fields(env, 1)).await?;
        fields(env, 31).await;
        after_write.push(env.regs.get(reg::CNTL).await?);

        env.regs.set(reg::CNTL, 0b100).await?;
        fields(env, 31).await;
        during_read.push(racing(env.regs.get(reg::CNTL), scl, fetching_fall(reg::MAP), offset, fields(env, 1)).await?);
    }
    after_write.dedup();
    during_read.dedup();
    check_eq("CNTL as a field's start moves past the write", after_write, vec![0b100, 0b001])?;
    check_eq("CNTL as the last field's start moves past the read", during_read, vec![0b001, 0b100])
}

/// Each run of equal fields: its length, and which picture it is, in order of first appearance.
fn runs(fields: &[Field]) -> Vec<(usize, usize)> {
    let runs: Vec<&[Field]> = fields.chunk_by(|a, b| a == b).collect();
    runs.iter().map(|run| (run.len(), runs.iter().position(|other| other[0] == run[0]).unwrap_or_default())).collect()
}

/// Lines and fields that reach just far enough into the icon to tell the screens apart.
async fn show_icon_tops(env: &Env<Lm1238>) -> Result<()> {
    env.regs.write_at(reg::ICON_INDEX.address, &[0xf0, 0xc0, 0x00]).await?;
    show_osd(env, Mode::custom(600e3, 28)).await
}

/// Screens alternate every ALT × 8 fields, for every ALT
#[scenario]
async fn alternation(env: &Env<Lm1238>) -> Result<()> {
    show_icon_tops(env).await?;
    for alt in 1..16 {
        env.regs.set(reg::ALT, alt).await?;
        let period = 8 * usize::from(alt);
        let cycle = &[(period, 1), (period, 2), (period, 0)][..if alt < 4 { 3 } else { 1 }];
        let runs = runs(&env.design.fields((cycle.len() + 1) * period + 1).await);
        check_eq(&format!("the screens with ALT = {alt}"), &runs[1..=cycle.len()], cycle)?;
    }
    Ok(())
}

/// Any ALT follows any other, late in a screen's time
#[scenario]
async fn alternation_changes(env: &Env<Lm1238>) -> Result<()> {
    let mut rng = rng();
    show_icon_tops(env).await?;
    for from in 0..16 {
        env.video.stop();
        for alt in (from..16).flat_map(|to| [from, to]) {
            env.regs.write(reg::ALTERNATE, alt).await?;
            let period = 8 * u32::from(alt);
            fields(env, rng.random_range(period / 2..=period + 8)).await;
        }
        // A screen that came too soon or too late has put all that follow out of step.
        show_icon_tops(env).await?;
        env.video.fields(2).await;
    }
    Ok(())
}

/// ASO fixes the screen, and ALT = 0 holds it
#[scenario]
async fn alternation_override(env: &Env<Lm1238>) -> Result<()> {
    show_icon_tops(env).await?;
    let mut fixed = Vec::new();
    for aso in 1..4 {
        env.regs.write(reg::ALTERNATE, aso << 4 | 1).await?;
        fixed.extend(env.design.fields(20).await);
    }
    check_eq("the three fixed screens", runs(&fixed), vec![(20, 0), (20, 1), (20, 2)])?;

    env.regs.write(reg::ALTERNATE, 0).await?;
    check_eq("the screens with ALT = 0", runs(&env.design.fields(140).await), vec![(140, 0)])?;

    // A shorter period than the screen has had already ends it at once.
    env.regs.set(reg::ALT, 15).await?;
    let before = env.design.fields(20).await;
    env.regs.set(reg::ALT, 1).await?;
    ensure!(env.design.field().await != before[19], "the screen outlasted its new period");

    env.regs.set(reg::SRST, 1).await?;
    show_icon_tops(env).await?;
    ensure!(env.design.field().await == fixed[0], "software reset did not return to screen 0");
    check_eq("screens in the next 40 fields", runs(&env.design.fields(40).await).len(), 2)
}

/// Software reset clears the count of a screen's fields, whichever of its bits are set
#[scenario]
async fn alternation_after_software_reset(env: &Env<Lm1238>) -> Result<()> {
    for counted in (0..7).map(|bit| 1 << bit) {
        env.regs.set(reg::FRE, 0).await?;
        env.regs.set(reg::ALT, 15).await?;
        fields(env, counted).await;
        env.regs.set(reg::SRST, 1).await?;
        env.regs.set(reg::FRE, 0).await?;
        env.regs.write_at(reg::BAR_CNTL.address, &[0x01, 0x00, 0xc0, 0x00]).await?;
        // The scoreboard checks the last field of the first screen.
        fields(env, 31).await;
        pulse(env.pins.vflyback_i, 8).await;
        for _ in 0..44 {
            pulse(env.pins.hflyback_i, 40).await;
        }
        env.regs.set(reg::SRST, 1).await?;
    }
    Ok(())
}
