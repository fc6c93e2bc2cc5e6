//! Lines on adjacent clocks. Only the end of free run can give them, and they show any decision that is a clock old.

use super::counters::FREE_RUN_LINE;
use super::env::Lm1238;
use super::reg;
use super::sweeps::field;
use crate::crossing::{filter_samples, hurried, point_at};
use crate::pin_checks::pulse;
use neckboard_bench::prelude::*;

async fn more_lines(env: &Env<Lm1238>, lines: usize, half_line: u64) {
    for _ in 0..lines {
        pulse(env.pins.hflyback_i, half_line).await;
    }
}

/// One line, and then two on adjacent clocks, which may both start fields.
async fn three_lines(env: &Env<Lm1238>, are_fields: bool) -> Result<()> {
    let free_line = cycle() + FREE_RUN_LINE;
    pulse(env.pins.hflyback_i, 1).await;
    env.regs.set(reg::FRE, 1).await?;
    point_at(env, reg::PLL.address, false).await;
    env.i2c.bits(reg::FRE.with(env.regs.mirror(reg::PLL), 0).into(), 8).await;
    let store = async {
        clocks(free_line - (filter_samples() - 1) - cycle()).await;
        env.i2c.bits(1, 1).await;
        env.i2c.stop().await;
    };
    let edges = async {
        clocks(free_line - 1 - cycle()).await;
        for (hflyback, vflyback) in [(false, are_fields), (false, false), (true, are_fields), (false, false)] {
            env.pins.hflyback_i.set(hflyback);
            env.pins.vflyback_i.set(vflyback);
            clocks(1).await;
        }
    };
    join!(store, edges);
    Ok(())
}

/// They meet the last OSD line, lines that repeat, the line count's limit, the blank's borrows and the alternation
#[scenario]
async fn double_lines(env: &Env<Lm1238>) -> Result<()> {
    env.i2c.set_timing(hurried(0));
    env.regs.set(reg::FRE, 0).await?;
    env.regs.write_at(reg::BAR_CNTL.address, &[0x01, 0xf0, 0xc0, 0x08, 0x01, 0x7f]).await?;
    let borrows = [64, 32, 16, 8, 4, 2].map(|left| (200, 127 - left));
    for (lines, at) in [(60, 95), (200, 151), (200, 200), (2100, 2047)].into_iter().chain(borrows) {
        for before in at - 3..at {
            field(env, lines.min(300), 2).await;
            field(env, before, 2).await;
            three_lines(env, false).await?;
            more_lines(env, (lines.max(100) + 30).saturating_sub(before), 2).await;
        }
    }
    env.regs.write(reg::VERT, 0).await?;
    three_lines(env, true).await?;
    for _ in 0..17 {
        field(env, 28, 40).await;
    }
    Ok(())
}
