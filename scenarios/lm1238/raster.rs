//! The LM1238's pixel PLL and constant height.

use super::env::{Lm1238, show_osd};
use super::field::Field;
use super::reg;
use super::window::show_in_corner;
use crate::pin_checks::pulse;
use neckboard_bench::prelude::*;

fn check_every_line(what: &str, lines: &[Vec<u8>], pixels: usize) -> Result<()> {
    lines
        .iter()
        .enumerate()
        .try_for_each(|(index, line)| check_eq(&format!("pixels in line {index} {what}"), line.len(), pixels))
}

fn window_share(field: &Field) -> f64 {
    field.covered().map_or(0, |(_, down)| down.len()) as f64 / field.lines.len() as f64
}

/// Each line has exactly the selected pixels, from 25 to 110 kHz
#[scenario]
async fn pixels_per_line(env: &Env<Lm1238>) -> Result<()> {
    for (khz, jitter) in [(25.0, 0), (31.469, 0), (68.677, 0), (110.0, 0), (31.469, 100), (110.0, 30)] {
        show_osd(env, Mode::custom(khz * 1e3, 40).jitter(ns(jitter))).await?;
        for (ppl, pixels) in (0..).zip(reg::PIXELS) {
            env.regs.write_at(reg::HORIZ.address, &[ppl << 6 | 1, 0]).await?;
            check_every_line(&format!("at {khz} kHz"), &env.design.field().await.lines, pixels)?;
        }
    }
    Ok(())
}

/// FRE runs at 42 kHz and ignores horizontal flyback
#[scenario]
async fn free_run(env: &Env<Lm1238>) -> Result<()> {
    for (ppl, mode) in (0..).zip([None, Some(Mode::P480), Some(Mode::XGA_85), Some(Mode::SVGA_72)]) {
        env.regs.set(reg::PPL, ppl).await?;
        if let Some(mode) = mode {
            env.video.start(mode.lines(20));
        }
        let first = env.pins.line_o.rising().await;
        for _ in 1..50 {
            env.pins.line_o.rising().await;
        }
        let khz = 50.0 * Lm1238::CLOCK_HZ as f64 / (env.pins.line_o.rising().await - first) as f64 / 1e3;
        check_range("the free-run frequency in kHz", khz, 41.99..42.01)?;
        if mode.is_some() {
            check_every_line("in free run", &env.design.field().await.lines, reg::PIXELS[usize::from(ppl)])?;
        }
    }
    Ok(())
}

/// The window's share of the height is the same at 525, 628 and 808 lines
#[scenario]
async fn constant_height(env: &Env<Lm1238>) -> Result<()> {
    let modes = [Mode::P480, Mode::SVGA_60, Mode::XGA_85];
    for (ht, osd_lines) in (0..).zip(reg::OSD_LINES) {
        env.regs.write(reg::VERT, ht << 6 | 3).await?;
        let mut shares = Vec::new();
        for mode in modes {
            // Only the count of lines matters, so the smaller heights get quicker ones.
            show_osd(env, if ht == 3 { mode } else { mode.at_line_hz(100e3) }).await?;
            shares.push(window_share(&env.design.field().await));
        }
        shares.sort_by(f64::total_cmp);
        check_range("the largest share over the smallest", shares[2] / shares[0], 1.0..1.02)?;
        check_range("the share, against 64 OSD lines'", shares[0] * osd_lines as f64 / 64.0, 0.98..1.02)?;
    }
    Ok(())
}

/// After a mode change the pixels settle in a line and the height in a field
#[scenario]
async fn mode_change(env: &Env<Lm1238>) -> Result<()> {
    show_osd(env, Mode::XGA_85.lines(300)).await?;
    for mode in [Mode::P720.lines(400), Mode::XGA_85.lines(270)] {
        env.video.lines(100).await;
        env.video.start(mode);
        let fields = env.design.fields(2).await;
        check_every_line("after the change", &fields[0].lines, 352)?;
        check_range("the share of the second field", window_share(&fields[1]) * 260.0 / 64.0, 0.98..1.02)?;
    }
    Ok(())
}

/// INT delays the pixels by half of one in alternate fields
#[scenario]
async fn interlace_phase(env: &Env<Lm1238>) -> Result<()> {
    env.regs.write(reg::HORIZ, 0x00).await?;
    show_osd(env, Mode::I1080_60.lines(45)).await?;
    // Half of one of 130 pixels at 33.75 kHz is 5.4 clocks.
    for (interlace, expected) in [(0, [0, 0]), (1, [0, 6])] {
        env.regs.set(reg::INT, interlace).await?;
        let mut delays = Vec::new();
        for _ in 0..4 {
            let start = env.pins.field_o.rising().await;
            env.pins.pixel_o.until(true).await;
            delays.push(cycle() - start);
        }
        check_eq("the first two fields against the next two", &delays[..2], &delays[2..])?;
        delays[..2].sort_unstable();
        check_eq("clocks to the first pixel", &delays[..2], &expected)?;
    }
    Ok(())
}

/// Lines and fields beyond the PLL's and the counters' range
#[scenario]
async fn odd_rasters(env: &Env<Lm1238>) -> Result<()> {
    show_in_corner(env).await?;
    // Beyond the PLL's range, a slow line still gets all its pixels, and a fast one as many as fit.
    for (khz, pixels) in [(15.734, 352), (120.0, 352), (160.0, 268)] {
        env.video.start(Mode::custom(khz * 1e3, 8));
        check_every_line(&format!("at {khz} kHz"), &env.design.fields(2).await[1].lines, pixels)?;
    }

    // Fields of very short lines, around the 2047 that the chip can count.
    env.video.stop();
    env.regs.write(reg::VERT, 0x00).await?;
    for lines in [1023, 1024, 1500, 2046, 2047, 2048, 2100, 700, 2100] {
        pulse(env.pins.vflyback_i, 1).await;
        for _ in 0..lines {
            pulse(env.pins.hflyback_i, 3).await;
        }
    }
    Ok(())
}

/// Fields a little shorter and longer than each count of OSD lines
#[scenario]
async fn fields_near_the_height(env: &Env<Lm1238>) -> Result<()> {
    show_in_corner(env).await?;
    env.video.stop();
    // Very short lines show only the window's first pixels, which is enough to tell where it ends.
    for (ht, osd_lines) in (0..).zip(reg::OSD_LINES) {
        env.regs.write(reg::VERT, ht << 6).await?;
        for lines in (0..7).flat_map(|bit| [osd_lines - (1 << bit), osd_lines + (1 << bit)]) {
            // The first field is measured; the second is long enough to show the result.
            for lines in [lines, 2 * osd_lines] {
                pulse(env.pins.vflyback_i, 1).await;
                for _ in 0..lines {
                    pulse(env.pins.hflyback_i, 3).await;
                }
            }
        }
    }
    Ok(())
}

/// The electrical table's 25 and 110 kHz give no warning with their own `PFR`, and one with any other
#[scenario]
async fn pll_range_ends(env: &Env<Lm1238>) -> Result<()> {
    env.regs.set(reg::FRE, 0).await?;
    for (hz, pfr, warns) in [(25e3, 0, false), (110e3, 3, false), (25e3, 1, true), (110e3, 2, true)] {
        env.regs.set(reg::PFR, pfr).await?;
        env.video.start(Mode::custom(hz, 100));
        env.video.lines(40).await;
        env.video.stop();
        let warned = neckboard_bench::check::take_warnings().iter().any(|warning| warning.starts_with("pll-range"));
        check_eq(&format!("whether PFR {pfr} warns at {hz} Hz"), warned, warns)?;
    }
    Ok(())
}
