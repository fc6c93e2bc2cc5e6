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
