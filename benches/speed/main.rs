//! `cargo bench`: the bench against a bare C++ loop, its scaling over threads, and its memory.
//! `docs/speed.md` has the method. Words after `--` choose parts: `speed`, `waves`, `jobs`, `memory`.

mod bare;
mod memory;
mod waves;
mod workloads;

use anyhow::{Result, ensure};
use bare::Bare;
use neckboard::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269};
use neckboard_bench::Options;
use std::time::Instant;
use workloads::Workload;

/// Each figure is the best of this many, since other processes only ever slow a run.
const ROUNDS: usize = 7;

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    if let [mode, chip, length, waves] = &args[..]
        && mode == memory::CHILD
    {
        return memory::child(chip, length.parse()?, waves);
    }
    let wanted = |part: &str| args.is_empty() || args.iter().any(|arg| arg == part);
    if wanted("speed") {
        println!(
            "| Workload | Million cycles | Bare loop, Mcycles/s | Its flags | neckboard, Mcycles/s | Ratio |\n|---|---|---|---|---|---|"
        );
        speed::<Lm1269>()?;
        speed::<Lm1229>()?;
        speed::<Lm1238>()?;
    }
    if wanted("waves") {
        waves::table()?;
    }
    if wanted("jobs") {
        jobs()?;
    }
    if wanted("memory") {
        memory::table()?;
    }
    Ok(())
}

fn speed<W: Workload>() -> Result<()> {
    let recording = workloads::record::<W>()?;
    let loops = Bare::build_all(W::NAME, &recording, None)?;
    let (mut bench, mut bare) = (f64::MAX, vec![f64::MAX; loops.len()]);
    // In turns, so that a change in the machine's load meets all alike.
    for _ in 0..ROUNDS {
        let started = Instant::now();
        let cycles = workloads::run::<W>(W::LENGTH, Options::default())?;
        bench = bench.min(started.elapsed().as_secs_f64());
        ensure!(cycles == recording.cycles, "the workload ran {cycles} cycles, and {} when recorded", recording.cycles);
        for (best, bare) in bare.iter_mut().zip(&loops) {
            *best = best.min(bare.run(&recording)?);
        }
    }
    let (bare, fastest) =
        bare.into_iter().zip(&loops).min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are flags to try");
    let millions = recording.cycles as f64 / 1e6;
    println!(
        "| {} | {millions:.1} | {:.1} | `{}` | {:.1} | {:.2} |",
        W::TITLE,
        millions / bare,
        fastest.flags,
        millions / bench,
        bare / bench
    );
    Ok(())
}

/// Times the real command, results and report included.
fn jobs() -> Result<()> {
    let out = tempfile::tempdir()?;
    let mut best = [f64::MAX; 2];
    for _ in 0..3 {
        for (jobs, best) in ["1", "2"].into_iter().zip(&mut best) {
            let started = Instant::now();
            let ran = std::process::Command::new(env!("CARGO_BIN_EXE_neckboard"))
                .args(["run", "--jobs", jobs, "--out"])
                .arg(out.path())
                .output()?;
            ensure!(ran.status.success(), "the regression failed");
            *best = best.min(started.elapsed().as_secs_f64());
        }
    }
    println!(
        "\nThe regression: {:.1} s on one job, {:.1} s on two, {:.2} times as fast",
        best[0],
        best[1],
        best[0] / best[1]
    );
    Ok(())
}
