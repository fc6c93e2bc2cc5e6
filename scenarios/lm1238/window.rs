//! What the LM1238's window shows, and where. The OSD monitor compares every pixel meanwhile.

use super::env::{Lm1238, show_osd};
use super::field::{COVERS, Field, sheet_png};
use super::reg;
use neckboard_bench::check::save_artifact;
use neckboard_bench::prelude::*;
use std::collections::HashSet;

/// Just tall enough for a window at the top, with each OSD line shown once.
pub const SHORT_FIELDS: Mode = Mode::custom(100e3, 66);

const RED: u8 = COVERS | 4;

/// Shows the window in the top left corner of short fields.
pub async fn show_in_corner(env: &Env<Lm1238>) -> Result<()> {
    env.regs.write_at(reg::HORIZ.address, &[0xc0, 0xc0]).await?;
    show_osd(env, SHORT_FIELDS).await
}

/// Likewise, on lines that end just past the window.
pub async fn show_quickly(env: &Env<Lm1238>) -> Result<()> {
    show_in_corner(env).await?;
    env.video.retune(Mode::custom(400e3, 66));
    Ok(())
}

/// Which button is red in a window whose left edge is at pixel `left`, going by its corner.
pub fn highlighted(field: &Field, left: usize) -> Option<&'static str> {
    let (_, down) = field.covered()?;
    let buttons = [("up", 84, 3), ("down", 84, 44), ("+", 84, 53), ("-", 5, 53)];
    // The middle of the scan lines that repeat that OSD line.
    let at = |x: usize, y: usize| field.lines[down.start + (2 * y + 1) * down.len() / 128][left + x];
    buttons.into_iter().find(|&(_, x, y)| at(x, y + 1) == RED).map(|(name, ..)| name)
}

/// At 1024×768@85 the default window is centred
#[scenario]
async fn smoke(env: &Env<Lm1238>) -> Result<()> {
    show_osd(env, Mode::XGA_85).await?;
    let field = env.design.field().await;
    save_artifact("osd.png", || field.png());
    check_eq("scan lines", field.lines.len(), 808)?;
    check_eq("the window's pixels and scan lines", field.covered(), Some((128..224, 299..498)))
}

/// All 48 screens are drawn, and no two are alike
#[scenario]
async fn all_screens(env: &Env<Lm1238>) -> Result<()> {
    show_quickly(env).await?;
    let mut fields = Vec::new();
    for (icon, screen) in (0..16).flat_map(|icon| (0..3).map(move |screen| (icon, screen))) {
        env.regs.set(reg::ICON, icon).await?;
        env.regs.set(reg::ASO, screen + 1).await?;
        fields.push(env.design.field().await);
    }
    save_artifact("screens.png", || sheet_png(&fields, (100, 66), 12));
    check_eq("different pictures", fields.iter().map(Field::text).collect::<HashSet<_>>().len(), 48)
}

/// All 32 bar lengths and 16 pointer positions
#[scenario]
async fn bar_and_pointer(env: &Env<Lm1238>) -> Result<()> {
    show_in_corner(env).await?;
    for bar in 0..32 {
        let index = (bar + bar / 16 * 5) % 16;
        env.regs.write_at(reg::BAR_CNTL.address, &[bar << 3 | 1, index]).await?;
        let text = env.design.field().await.text();
        let rows: Vec<&str> = text.lines().collect();
        check_eq("the bar's pixels", rows[56].matches('G').count(), 2 * usize::from(bar))?;
        check_eq(
            "the pointer's row",
            rows.iter().position(|row| &row[87..88] == "Y"),
            Some(11 + 2 * usize::from(index)),
        )?;
    }
    Ok(())
}

/// All 8 control codes show the window and highlight their button
#[scenario]
async fn control_codes(env: &Env<Lm1238>) -> Result<()> {
    show_in_corner(env).await?;
    for (code, button) in (0..).zip([None, None, Some("up"), Some("+"), Some("down"), None, None, Some("-")]) {
        env.regs.set(reg::CNTL, code).await?;
        let field = env.design.field().await;
        check_eq(&format!("whether code {code:03b} shows the window"), field.covered().is_some(), code != 0)?;
        check_eq(&format!("the button of code {code:03b}"), highlighted(&field, 0), button)?;
    }
    Ok(())
}

/// All 16 combinations of pixels per line and lines per field
#[scenario]
async fn sizes(env: &Env<Lm1238>) -> Result<()> {
    const LINES: usize = 300;
    show_osd(env, Mode::custom(100e3, LINES as u32)).await?;
    for (ppl, ht) in (0..4).flat_map(|ppl| (0..4).map(move |ht| (ppl, ht))) {
        env.regs.write_at(reg::HORIZ.address, &[ppl << 6 | 2, ht << 6 | 1]).await?;
        let field = env.design.field().await;
        let scan_line = |osd_line: usize| (osd_line * LINES).div_ceil(reg::OSD_LINES[usize::from(ht)]);
        check_eq("pixels in a line", field.lines[0].len(), reg::PIXELS[usize::from(ppl)])?;
        check_eq("the window's place", field.covered(), Some((16..112, scan_line(8)..scan_line(72))))?;
    }
    Ok(())
}

/// The window steps by 8, is clipped at the edges and never wraps
#[scenario]
async fn positions(env: &Env<Lm1238>) -> Result<()> {
    let mode = Mode::custom(100e3, 260);
    show_osd(env, mode).await?;
    let diagonal = [1, 2, 4, 8, 16, 21].map(|step| (3, step, step));
    let edges = [
        (3, 0, 0),
        (3, 32, 24),
        (3, 33, 0),
        (3, 0, 25),
        (3, 43, 32),
        (3, 44, 5),
        (3, 5, 33),
        (3, 63, 63),
        (3, 60, 1),
        (3, 1, 60),
        (0, 16, 0),
        (0, 17, 0),
    ];
    for (ppl, hpos, vpos) in diagonal.into_iter().chain(edges) {
        env.regs.write_at(reg::HORIZ.address, &[ppl << 6 | hpos, 0xc0 | vpos]).await?;
        // That spares the rest of this field, whose length does not matter.
        env.video.start(mode);
        let clipped = |position: u8, size: usize, raster: usize| {
            Some(8 * usize::from(position)..raster.min(8 * usize::from(position) + size))
                .filter(|range| !range.is_empty())
        };
        let place = clipped(hpos, 96, reg::PIXELS[usize::from(ppl)]).zip(clipped(vpos, 64, 260));
        check_eq(&format!("the window at {hpos}, {vpos}"), env.design.field().await.covered(), place)?;
    }
    Ok(())
}

/// A write in mid-field shows from the next field
#[scenario]
async fn mid_field_writes(env: &Env<Lm1238>) -> Result<()> {
    env.regs.set(reg::ALT, 0).await?;
    show_in_corner(env).await?;
    let mut before = env.design.field().await;
    for (field, value) in [
        (reg::BAR, 20),
        (reg::CNTL, 3),
        (reg::ICON, 9),
        (reg::INDEX, 12),
        (reg::ASO, 3),
        (reg::HPOS, 7),
        (reg::VPOS, 1),
        (reg::CNTL, 0),
    ] {
        let write = async {
            env.pins.field_o.rising().await;
            env.video.lines(5).await;
            env.regs.set(field, value).await
        };
        let (fields, written) = join!(env.design.fields(2), write);
        written?;
        ensure!(fields[0] == before, "writing {} changed the field in progress", field.name);
        ensure!(fields[1] != before, "writing {} did not change the next field", field.name);
        before = fields[1].clone();
    }
    Ok(())
}

/// Software reset removes the window from the next line
#[scenario]
async fn reset_with_osd_on(env: &Env<Lm1238>) -> Result<()> {
    show_in_corner(env).await?;
    env.regs.write(reg::BAR_CNTL, 0xfa).await?;
    let reset = async {
        env.pins.field_o.rising().await;
        env.video.lines(20).await;
        env.regs.set(reg::SRST, 1).await
    };
    let (fields, written) = join!(env.design.fields(2), reset);
    written?;
    // The write takes nine lines.
    check_eq("the window in that field", fields[0].covered(), Some((0..96, 0..29)))?;
    check_eq("the window in the next", fields[1].covered(), None)?;
    env.regs.check(reg::BAR_CNTL, 0).await
}

/// Burn-in is flat white, under the window
#[scenario]
async fn burn_in(env: &Env<Lm1238>) -> Result<()> {
    show_in_corner(env).await?;
    env.regs.set(reg::BIS, 1).await?;
    for (code, window_pixels) in [(1, 96), (0, 0)] {
        env.regs.set(reg::CNTL, code).await?;
        let field = env.design.field().await;
        check_eq("what the OSD covers", field.covered(), Some((0..352, 0..66)))?;
        check_eq(
            "pixels not white under the outline",
            field.lines[1].iter().filter(|pixel| **pixel != COVERS | 7).count(),
            usize::saturating_sub(window_pixels, 2),
        )?;
    }
    Ok(())
}
