//! Sync that is out of place or off its rate, for the regression checks of the oscillator and the lock detector.

use super::env::Lm1229;
use super::formats::FORMATS;
use super::horizontal::start_hdrive;
use super::reg;
use crate::pin_checks::{check_pin, pulse};
use neckboard_bench::prelude::*;

/// Enough to lock, and then to settle in phase.
const STEADY_LINES: usize = 50;
/// Enough to settle after one displaced edge.
const RECOVERY_LINES: usize = 6;

/// Sends a sync edge after each interval.
async fn send(env: &Env<Lm1229>, intervals: impl IntoIterator<Item = u64>) {
    for interval in intervals {
        clocks(interval - 8).await;
        pulse(env.pins.hsync_i, 4).await;
    }
}

/// A locked line moves towards a displaced sync edge, by a sixteenth at most
#[scenario]
async fn phase_steps(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    let mut rng = rng();
    for format in FORMATS {
        format.select(env.pins);
        env.regs.write(reg::HPOS, rng.random()).await?;
        let (free_run, most) = (format.divider, format.divider / 6);
        let period = rng.random_range(free_run - free_run / 50..=free_run + free_run / 50);
        send(env, [period; STEADY_LINES]).await;
        for interval in period - most..=period + most {
            send(env, [interval, 2 * period - interval].into_iter().chain([period; RECOVERY_LINES - 1])).await;
            check_pin(env.pins.hlock_o, true)?;
        }
    }
    Ok(())
}

/// Lines that end a block long after sync was lost do not renew the lock
#[scenario]
async fn stale_lines(env: &Env<Lm1229>) -> Result<()> {
    let format = FORMATS[FORMATS.len() - 1];
    format.select(env.pins);
    let line = format.divider;
    // Like a line, but beyond the capture range.
    let (slow, fast) = (line + line / 12, line - line / 12);
    for stale in 4..8 {
        let absent = [vec![14 * line], vec![slow; 4], vec![15 * line]];
        let doubled = [vec![line / 2; 28], vec![fast; 4], vec![line / 2; 32]];
        for lost in [absent, doubled] {
            send(env, std::iter::repeat_n(line, 1 + 24 + stale)).await;
            check_pin(env.pins.hlock_o, true)?;
            send(env, lost.concat()).await;
            check_pin(env.pins.hlock_o, false)?;
        }
    }
    Ok(())
}

/// Lock is kept to the last clock of the capture range, and lost one clock beyond it
#[scenario]
async fn capture_edges(env: &Env<Lm1229>) -> Result<()> {
    for format in FORMATS {
        format.select(env.pins);
        let (shortest, longest) = ((800 * format.divider).div_ceil(106), 800 * format.divider / 94);
        for (clocks, locks) in [(shortest, true), (shortest - 1, false), (longest, true), (longest + 1, false)] {
            // Any eight lines in a row take that many clocks.
            send(env, (0..40).map(|line| (clocks + line % 8) / 8)).await;
            check_eq(&format!("HLOCK with eight lines in {clocks} clocks"), env.pins.hlock_o.get(), locks)?;
        }
    }
    Ok(())
}

/// No rate that is like a line but beyond the capture range locks
#[scenario]
async fn every_rate(env: &Env<Lm1229>) -> Result<()> {
    for format in FORMATS {
        format.select(env.pins);
        let line = format.divider;
        let is_beyond = |interval: &u64| !(94 * interval..=106 * interval).contains(&(100 * line));
        // A block at each rate, so any three neighbours that pass for good would lock.
        for interval in (line - line / 8 - 1..=line + line / 8 + 1).filter(is_beyond) {
            send(env, [interval; 8]).await;
            check_pin(env.pins.hlock_o, false)?;
        }
    }
    Ok(())
}

/// With the phase at either end, a stray edge comes in each part of a locked line
#[scenario]
async fn stray_edges(env: &Env<Lm1229>) -> Result<()> {
    env.regs.set(reg::EQPRM, 0).await?;
    start_hdrive(env).await?;
    let mut rng = rng();
    for (format, hpos) in FORMATS.iter().flat_map(|format| [(format, 0x00), (format, 0xff)]) {
        format.select(env.pins);
        env.regs.write(reg::HPOS, hpos).await?;
        let line = format.divider;
        send(env, [line; STEADY_LINES]).await;
        for part in 0..16 {
            let late = line * part / 16 + rng.random_range(0..line / 16);
            send(env, [line + late, 2 * line - late].into_iter().chain([line; RECOVERY_LINES])).await;
        }
        check_pin(env.pins.hlock_o, true)?;
    }
    Ok(())
}

/// A line after 2^20 clocks of silence is the first of a search, and no count has wrapped to take it for the second
#[scenario]
async fn lock_after_a_long_gap(env: &Env<Lm1229>) -> Result<()> {
    let line = FORMATS[1].divider;
    send(env, [line, line, (1 << 20) + line].into_iter().chain([line; 23])).await;
    check_pin(env.pins.hlock_o, false)?;
    send(env, [line]).await;
    check_pin(env.pins.hlock_o, true)
}

/// With lines that suit two formats, the choice changes on the last edge of each block, and on the clocks either side
#[scenario]
async fn retune_with_a_block(env: &Env<Lm1229>) -> Result<()> {
    let [.., slow, fast] = FORMATS;
    let line = (slow.divider + fast.divider) / 2;
    env.regs.set(reg::HOFF, 0).await?;
    for (from, to) in [(slow, fast), (fast, slow)] {
        for (blocks, late) in (1..=4).flat_map(|blocks| (0..3).map(move |late| (blocks, late))) {
            from.select(env.pins);
            send(env, std::iter::once(2 * line).chain(vec![line; 8 * blocks - 1])).await;
            join!(send(env, [line; 26]), async {
                clocks(line - 9 + late).await;
                to.select(env.pins);
            });
            check_pin(env.pins.hlock_o, true)?;
        }
    }
    Ok(())
}

/// In the slowest format, a good block or flyback pulse comes as its timer carries, and is the last
#[scenario]
async fn restarts_at_a_carry(env: &Env<Lm1229>) -> Result<()> {
    FORMATS[0].select(env.pins);
    let line = FORMATS[0].divider;
    let around = |power: u64| power - 2..=power + 1;
    let blocks = async {
        for apart in around(1 << 13).chain(around(1 << 14)) {
            send(env, [line; 25].into_iter().chain([apart - 8 * line]).chain([line; 8])).await;
            timeout(ms(2), env.pins.hlock_o.falling()).await?;
        }
        anyhow::Ok(())
    };
    let pulses = async {
        for apart in (6..12).flat_map(|bit| around(1 << bit)) {
            for rest in [apart, 5 * line] {
                pulse(env.pins.hflyback_i, 12).await;
                clocks(rest - 24).await;
            }
        }
    };
    join!(blocks, pulses).0
}
