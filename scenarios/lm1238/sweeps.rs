//! Every setting of what has few, on rasters that are only as large as it takes to show the setting.

use super::env::Lm1238;
use super::reg;
use crate::crossing::{Rng, hurried};
use crate::pin_checks::pulse;
use neckboard_bench::prelude::*;
use std::cell::Cell;

/// Sends a field of lines that each last twice `half_line` clocks.
pub(super) async fn field(env: &Env<Lm1238>, lines: usize, half_line: u64) {
    uneven_field(env, lines, |_| half_line).await;
}

async fn uneven_field(env: &Env<Lm1238>, lines: usize, half_line: impl Fn(usize) -> u64) {
    join!(pulse(env.pins.vflyback_i, 1), pulse(env.pins.hflyback_i, half_line(0)));
    for line in 1..lines {
        pulse(env.pins.hflyback_i, half_line(line)).await;
    }
}

/// A `BAR_CNTL` with any bar and a highlighted button.
fn any_menu(rng: &mut Rng) -> u8 {
    reg::CNTL.with(rng.random(), [2, 3, 4, 7][rng.random_range(0..4)])
}

async fn show_window(env: &Env<Lm1238>) -> Result<()> {
    env.i2c.set_timing(hurried(0));
    env.regs.set(reg::FRE, 0).await?;
    Ok(env.regs.write_at(reg::BAR_CNTL.address, &[0x01, 0x00, 0x00, 0x00]).await?)
}

/// The window is placed and clipped rightly at every HPOS, with every count of pixels
#[scenario]
async fn every_column(env: &Env<Lm1238>) -> Result<()> {
    let mut rng = rng();
    show_window(env).await?;
    for horiz in 0..=0xff {
        env.regs.write_at(reg::BAR_CNTL.address, &[any_menu(&mut rng), rng.random(), horiz]).await?;
        // Through the outline, each button, the icon and the bar.
        let shown = [0, 6, rng.random_range(11..43), 47, 56];
        uneven_field(env, 57, |line| if shown.contains(&line) { 205 } else { 1 }).await;
    }
    Ok(())
}

/// Likewise at every VPOS and height, in a field that outlasts the one before, which may be too long to count
#[scenario]
async fn every_row(env: &Env<Lm1238>) -> Result<()> {
    let mut rng = rng();
    show_window(env).await?;
    for vert in 0..=0xff {
        let osd_lines = reg::OSD_LINES[usize::from(reg::HT.of(vert))];
        let is_at_the_bottom = (osd_lines - 72..osd_lines + 8).contains(&(8 * usize::from(reg::VPOS.of(vert))));
        let lines = if is_at_the_bottom && vert % 3 == 0 { 2100 } else { osd_lines + rng.random_range(0..40) };
        env.regs.write_at(reg::BAR_CNTL.address, &[any_menu(&mut rng), rng.random(), reg::PPL.mask, vert]).await?;
        field(env, lines, 1).await;
        // Only the lines that may show the window are long enough for it.
        let window = 8 * usize::from(reg::VPOS.of(vert)) * lines / osd_lines..;
        let is_long = |line: usize| window.contains(&line) && line < window.start + 65 * lines / osd_lines;
        uneven_field(
            env,
            lines + lines / 8,
            |line| if is_long(line) && line % (lines / osd_lines) == 0 { 54 } else { 2 },
        )
        .await;
    }
    Ok(())
}

/// The picture changes between fields that end in the icon's first rows
#[scenario]
async fn pictures_cut_short(env: &Env<Lm1238>) -> Result<()> {
    show_window(env).await?;
    env.regs.set(reg::PPL, 3).await?;
    for (lines, icon) in [12, 13].into_iter().flat_map(|lines| (0..16).map(move |icon| (lines, icon))) {
        env.regs.set(reg::ICON, icon).await?;
        for screen in 1..4 {
            env.regs.set(reg::ASO, screen).await?;
            uneven_field(env, lines, |line| if line < 11 { 1 } else { 40 }).await;
        }
    }
    // Pictures whose numbers differ in a single bit follow each other.
    for picture in (0..16_u8).flat_map(|from| (0..6).flat_map(move |bit| [from, from ^ 1 << bit])) {
        env.regs
            .write_at(reg::ICON_INDEX.address, &[(picture / 3) << 4, reg::PPL.mask, 0, (picture % 3 + 1) << 4])
            .await?;
        uneven_field(env, 12, |line| if line < 11 { 1 } else { 40 }).await;
    }
    Ok(())
}

/// Each control code follows each other, at any point of its highlight, and is timed to its end
#[scenario]
async fn every_change_of_code(env: &Env<Lm1238>) -> Result<()> {
    let mut rng = rng();
    show_window(env).await?;
    for (from, to) in (0..8).flat_map(|from| (0..8).map(move |to| (from, to))) {
        for (code, fields) in [(from, rng.random_range(1..36)), (to, 31)] {
            env.regs.write(reg::BAR_CNTL, code).await?;
            for _ in 0..fields {
                field(env, 1, 2).await;
            }
        }
        env.regs.check(reg::BAR_CNTL, to).await?;
        field(env, 1, 2).await;
        env.regs.check(reg::BAR_CNTL, to.min(1)).await?;
    }
    Ok(())
}

/// With the window anywhere down the screen, its height, the modes and software reset change in fields of any length
#[scenario]
async fn changes_at_any_row(env: &Env<Lm1238>) -> Result<()> {
    let (mut rng, mut lengths, is_done) = (rng(), rng(), Cell::new(false));
    let writes = async {
        for round in 0..3000 {
            if round % 40 == 0 {
                env.regs.write(reg::RESET, reg::SRST.mask).await?;
                show_window(env).await?;
            }
            let height = rng.random_range(0..4);
            // Low enough to be cut off at this height, or at the next one down.
            let bottom = reg::OSD_LINES[usize::from(height).saturating_sub(rng.random_range(0..2))];
            let vpos = rng.random_range(bottom.saturating_sub(64)..=bottom) / 8;
            match rng.random_range(0..4) {
                0 => env.regs.write(reg::PLL, rng.random::<u8>() & !(reg::FRE.mask | reg::OOR.mask)).await?,
                _ => env.regs.write(reg::VERT, reg::HT.with(vpos as u8, height)).await?,
            }
        }
        anyhow::Ok(())
    };
    let fields = async {
        while !is_done.get() {
            // Some are slow enough for a reset and a new set-up to fit in.
            let half_line = if lengths.random_ratio(1, 4) { 50 } else { 2 };
            field(env, lengths.random_range(100..400), half_line).await;
        }
    };
    let (written, ()) = join!(async { (writes.await, is_done.set(true)).0 }, fields);
    written
}

/// Free run begins at any age of a line, up to and beyond the longest
#[scenario]
async fn free_run_at_any_age(env: &Env<Lm1238>) -> Result<()> {
    let mut rng = rng();
    show_window(env).await?;
    for age in (0..1800).step_by(16) {
        pulse(env.pins.hflyback_i, 1).await;
        clocks(age + rng.random_range(0..16)).await;
        env.regs.set(reg::FRE, 1).await?;
        env.regs.set(reg::FRE, 0).await?;
    }
    Ok(())
}

/// The pixels are on time in lines of every length that is measured, and in runs of those near the limits
#[scenario]
async fn every_line_length(env: &Env<Lm1238>) -> Result<()> {
    let (mut rng, is_done) = (rng(), Cell::new(false));
    show_window(env).await?;
    env.regs.set(reg::PPL, 3).await?;
    let line = async |length: u64| {
        join!(pulse(env.pins.hflyback_i, 1), pulse(env.pins.vflyback_i, 1));
        clocks(length - 2).await;
    };
    // A line is cut short at each pixel, and lengths differ in a single bit.
    let steps = (0..11).map(|bit| [700 ^ 1 << bit, 700]);
    for length in (2..400).map(|short| [short, 400]).chain(steps).flatten() {
        line(length).await;
    }
    let writes = async {
        while !is_done.get() {
            env.regs.set(reg::PPL, rng.random_range(0..4)).await?;
            env.regs.set(reg::INT, rng.random_range(0..2)).await?;
        }
        anyhow::Ok(())
    };
    let lines = async {
        for length in 390..=2052 {
            for _ in 0..if (402..2045).contains(&length) { 1 } else { 3 } {
                line(length).await;
            }
        }
        is_done.set(true);
    };
    join!(writes, lines).0
}

/// The window's top and bottom are right after fields of every length, and in the first field after reset
#[scenario]
async fn every_field_length(env: &Env<Lm1238>) -> Result<()> {
    let mut rng = rng();
    show_window(env).await?;
    let mut place = |lines: usize| {
        let height = (lines % 4) as u8;
        let vpos = rng.random_range(1..reg::OSD_LINES[usize::from(height)] / 8);
        reg::HT.with(vpos as u8, height)
    };
    env.regs.set(reg::PPL, 3).await?;
    env.regs.write(reg::VERT, 0x0b).await?;
    for _ in 0..400 {
        pulse(env.pins.hflyback_i, 1).await;
    }
    field(env, 400, 2).await;
    for lines in (0..11).flat_map(|bit| [300 ^ 1 << bit, 300]) {
        field(env, lines, 2).await;
    }
    for lines in 90..=2050 {
        let vert = env.regs.mirror(reg::VERT);
        let osd_lines = reg::OSD_LINES[usize::from(reg::HT.of(vert))];
        // A line of four clocks shows whether it is the outline's.
        let edges = [1, 63].map(|row| (8 * usize::from(reg::VPOS.of(vert)) + row) * lines / osd_lines);
        let half_line = |line: usize| 1 + u64::from(edges.iter().any(|edge| edge.abs_diff(line) < 4));
        join!(env.regs.write(reg::VERT, place(lines)), uneven_field(env, lines, half_line)).0?;
    }
    Ok(())
}

/// The pointer is drawn at each of its places, wherever the window is down the screen
#[scenario]
async fn every_pointer_line(env: &Env<Lm1238>) -> Result<()> {
    show_window(env).await?;
    for (vpos, index) in (0..32).flat_map(|vpos| (0..16).map(move |index| (vpos, index))) {
        env.regs.write_at(reg::ICON_INDEX.address, &[index, reg::PPL.mask, reg::HT.mask | vpos]).await?;
        let line = 8 * usize::from(vpos) + 11 + 2 * usize::from(index);
        uneven_field(env, (line + 2).min(260), |at| if at == line + usize::from(vpos % 2) { 50 } else { 1 }).await;
    }
    Ok(())
}
