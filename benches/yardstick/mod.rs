//! Times a workload beside loops that replay its pins and check nothing. `docs/speed.md` has the method.

pub mod bare;
pub mod recording;
mod shortcuts;

use anyhow::{Result, ensure};
use bare::Bare;
use neckboard_bench::prelude::*;
use neckboard_bench::{Options, simulate};
use std::time::Instant;

/// Each figure is the best of this many, since other processes only ever slow a run.
const ROUNDS: usize = 7;

pub const HEADING: &str = "| Workload | Million cycles | Bare loop, Mcycles/s | Its flags | With our shortcuts | \
    neckboard | Ratio to bare | Ratio to the shortcuts |\n|---|---|---|---|---|---|---|---|";

pub trait Workload: 'static {
    type Design: Design;
    const TITLE: &'static str;
    /// One that takes some tenths of a second.
    const LENGTH: u64;
    /// The pin of a second clock, and its frequency. Both clocks' halves must then last whole nanoseconds.
    const SECOND_CLOCK: Option<(&'static str, u64)> = None;

    /// Verilator's arguments for the bare loop.
    fn sources() -> Vec<String>;

    /// Whether an output ends with a value that does not depend on the state at power-up.
    fn is_defined(_output: &str) -> bool {
        true
    }

    async fn play(pins: PinsOf<Self::Design>, rig: &Rig, length: u64) -> Result<()>;
}

/// Runs `W` on `D`, which is its design or wraps it, with every check on. Returns the cycles.
pub fn run<W: Workload, D: Design<Pins = PinsOf<W::Design>>>(length: u64, mut options: Options) -> Result<u64> {
    options.time_limit = ms(100_000);
    let outcome = simulate(&options, async |env: &Env<D>| W::play(env.pins, env, length).await);
    outcome.result?;
    Ok(outcome.cycles)
}

/// Whether the words after `--` choose the part with this title. With no words, all are chosen.
pub fn is_wanted(title: &str) -> bool {
    let words: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    words.is_empty() || words.iter().any(|word| title.contains(word))
}

/// Prints a row for [`HEADING`], if it is wanted.
pub fn row<W: Workload>() -> Result<()> {
    if !is_wanted(W::TITLE) && !is_wanted("speed") {
        return Ok(());
    }
    let recording = recording::record::<W>()?;
    let loops = Bare::build_all(&W::sources(), &recording, None)?;
    let (mut bench, mut limit, mut bare) = (f64::MAX, f64::MAX, vec![f64::MAX; loops.len()]);
    // In turns, so that a change in the machine's load meets all alike.
    for _ in 0..ROUNDS {
        let started = Instant::now();
        let cycles = run::<W, W::Design>(W::LENGTH, Options::default())?;
        bench = bench.min(started.elapsed().as_secs_f64());
        ensure!(cycles == recording.cycles, "the workload ran {cycles} cycles, and {} when recorded", recording.cycles);
        limit = limit.min(shortcuts::run(&recording)?);
        for (best, bare) in bare.iter_mut().zip(&loops) {
            *best = best.min(bare.run(&recording)?);
        }
    }
    let (bare, fastest) =
        bare.into_iter().zip(&loops).min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are flags to try");
    let millions = recording.cycles as f64 / 1e6;
    println!(
        "| {} | {millions:.1} | {:.1} | `{}` | {:.1} | {:.1} | {:.2} | {:.2} |",
        W::TITLE,
        millions / bare,
        fastest.flags,
        millions / limit,
        millions / bench,
        bare / bench,
        limit / bench
    );
    Ok(())
}
