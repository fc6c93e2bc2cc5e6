//! `cargo bench`: the chips beside a bare C++ loop, the scaling over threads, and memory.
//! `docs/speed.md` has the method. Words after `--` choose workloads by their titles, or `speed` for all, `waves`, `jobs`, `memory`.

mod memory;
mod waves;
mod workloads;
#[path = "../yardstick/mod.rs"]
mod yardstick;

use anyhow::{Result, ensure};
use neckboard::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269};
use std::time::Instant;

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    if let [mode, chip, length, waves] = &args[..]
        && mode == memory::CHILD
    {
        return memory::child(chip, length.parse()?, waves);
    }
    println!("{}", yardstick::HEADING);
    yardstick::row::<Lm1269>()?;
    yardstick::row::<Lm1229>()?;
    yardstick::row::<Lm1238>()?;
    if yardstick::is_wanted("waves") {
        waves::table()?;
    }
    if yardstick::is_wanted("jobs") {
        jobs()?;
    }
    if yardstick::is_wanted("memory") {
        memory::table()?;
    }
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
