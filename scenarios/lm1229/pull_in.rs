//! How the LM1229's locked oscillator answers a sync edge that is out of place.

use super::env::{FORMATS, Lm1229};
use super::horizontal::start_hdrive;
use crate::pin_checks::{check_pin, pulse};
use neckboard_bench::prelude::*;
use std::cell::RefCell;
use std::rc::Rc;

/// Enough to lock, and then to settle in phase.
const STEADY_LINES: usize = 90;
/// Enough to settle after one displaced edge.
const RECOVERY_LINES: usize = 6;

/// One line of HDRIVE, in clocks since power-up.
#[derive(Clone, Copy)]
struct Line {
    fall: i64,
    rise: i64,
    end: i64,
}

/// Sends sync with each edge displaced from its place by so many clocks. Returns the edges and HDRIVE's lines.
async fn record(env: &Env<Lm1229>, period: i64, displacements: &[i64]) -> (Vec<i64>, Vec<Line>) {
    let (hdrive, lines) = (env.pins.hdrive_o, Rc::new(RefCell::new(Vec::new())));
    let recorder = fork::<()>({
        let lines = Rc::clone(&lines);
        async move {
            let mut fall = hdrive.falling().await as i64;
            loop {
                let high = hdrive.pulse().await;
                lines.borrow_mut().push(Line { fall, rise: high.rise as i64, end: high.fall as i64 });
                fall = high.fall as i64;
            }
        }
    });
    let start = cycle() as i64;
    let edges: Vec<i64> = (1..).zip(displacements).map(|(line, by)| start + line * period + by).collect();
    for &edge in &edges {
        clocks(edge as u64 - cycle()).await;
        pulse(env.pins.hsync_i, 4).await;
    }
    recorder.cancel();
    (edges, lines.take())
}

/// A locked line moves towards a displaced sync edge, by a sixteenth at most
#[scenario]
async fn phase_steps(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    for format in FORMATS {
        format.select(env.pins);
        let free_run = format.divider as i64;
        let (slew, reach, plausible) = (free_run / 16, free_run / 16 + free_run / 64, free_run / 8);
        let period = free_run + rng().random_range(-free_run / 50..=free_run / 50);
        let steps = (-free_run / 6..=free_run / 6).flat_map(|by| [by].into_iter().chain([0; RECOVERY_LINES]));
        let (edges, lines) = record(env, period, &[0; STEADY_LINES].into_iter().chain(steps).collect::<Vec<_>>()).await;
        check_pin(env.pins.hlock_o, true)?;

        // The golden model limits the steady offset; the errors here are counted from it.
        let settled: Vec<Line> = lines.into_iter().skip_while(|line| line.end < edges[STEADY_LINES - 2]).collect();
        let offset = settled[0].rise - edges[STEADY_LINES - 2];
        let mut taken = period;
        for (line, pair) in settled.iter().zip(edges[STEADY_LINES - 3..].windows(2)) {
            let error = pair[1] + offset - line.rise;
            check_eq(
                &format!("the low time and length of a line with sync {error} clocks late, at D = {free_run}"),
                (line.rise - line.fall, line.end - line.fall),
                (taken / 2, taken + error.clamp(-slew, slew)),
            )?;
            let interval = pair[1] - pair[0];
            if (interval - free_run).abs() <= plausible {
                taken = interval.clamp(free_run - reach, free_run + reach);
            }
        }
    }
    Ok(())
}
