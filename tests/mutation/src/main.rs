//! Judges the mutants that the build script sampled. `docs/mutation.md` has the method.

mod bugs;
mod equivalence;
mod judge;
mod parallel;
mod sample;
mod score;
mod yosys;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use judge::{Judge, Setup, Verdict};
use neckboard_bench::verilator_sys::Top;
use sample::{Mutant, Sample};
use score::{GOAL_PERCENT, Judged, Score};
use std::fs;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

include!(concat!(env!("OUT_DIR"), "/tops.rs"));

/// Runs the scenarios on mutants of the RTL, and fails if too many survive.
#[derive(Parser)]
#[command(name = "scripts/mutate", override_usage = "scripts/mutate [--seed N] [--count N] [OPTIONS]")]
struct Args {
    /// Seeds the scenarios that meet planted bugs
    #[arg(long, hide = true, default_value = "1")]
    seed: u64,
    /// Mutants to judge at once [default: one for each core]
    #[arg(long)]
    jobs: Option<NonZero<usize>>,
    /// Where to write mutants.json
    #[arg(long, value_name = "DIR", default_value = "out/signoff")]
    out: PathBuf,
    /// Judge only these mutants of the sample, and write no file
    #[arg(long, value_name = "NUMBERS", value_delimiter = ',')]
    only: Vec<u64>,
    /// The time allowed for proving a survivor equivalent
    #[arg(long, value_name = "SECONDS", default_value = "10")]
    proof_time: NonZero<u32>,
}

impl Args {
    fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
    }
}

fn judge_all<'a>(args: &Args, seed: u64, mutants: &[&'a Mutant]) -> Result<Vec<Judged<'a>>> {
    let (suite, jobs, began) = (neckboard::suite(), args.jobs(), Instant::now());
    let progress = |text: &str| eprintln!("{:5} s  {text}", began.elapsed().as_secs());

    let mut judges = Vec::new();
    for &(chip, top) in TOPS.iter().filter(|(chip, _)| mutants.iter().any(|mutant| mutant.chip == *chip)) {
        let scenarios: Vec<_> = suite.scenarios().iter().filter(|scenario| scenario.chip() == chip).collect();
        let netlist = Path::new(env!("OUT_DIR")).join(chip).join("netlist.il");
        let setup = Setup { top, netlist, seed, proof_seconds: args.proof_time.get() };
        judges.push((chip, Judge::new(setup, &scenarios, jobs)?));
        progress(&format!("{chip} passes its {} scenarios with no mutant selected", scenarios.len()));
    }
    parallel::map(mutants, jobs, |&mutant| {
        let (_, judge) = judges.iter().find(|(chip, _)| *chip == mutant.chip).expect("each mutant's chip has a top");
        let judged = (mutant, judge.judge(mutant).with_context(|| format!("mutant {}", mutant.number))?);
        progress(&score::line(&judged));
        Ok(judged)
    })
}

fn run(args: &Args) -> Result<bool> {
    let Sample { seed, mutants } = serde_json::from_str(include_str!(concat!(env!("OUT_DIR"), "/sample.json")))?;
    if !BUGS.is_empty() {
        return bugs::judge_all(BUGS, args.seed, args.jobs());
    }
    ensure!(!mutants.is_empty(), "this build holds no mutants: run scripts/mutate");
    if let Some(unknown) = args.only.iter().find(|&&number| mutants.iter().all(|mutant| mutant.number != number)) {
        bail!("there is no mutant {unknown}: the sample has 1 to {}", mutants.len());
    }
    let (whole, path) = (args.only.is_empty(), args.out.join("mutants.json"));
    if whole {
        // An interrupted run must not leave an older one's results to be read as its own.
        fs::create_dir_all(&args.out)
            .and_then(|()| if path.exists() { fs::remove_file(&path) } else { Ok(()) })
            .with_context(|| format!("cannot write {}", path.display()))?;
    }

    let chosen: Vec<_> = mutants.iter().filter(|mutant| whole || args.only.contains(&mutant.number)).collect();
    let judged = judge_all(args, seed, &chosen)?;
    for survivor in judged.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Survived { .. })) {
        println!("{}", score::line(survivor));
    }
    for of_chip in judged.chunk_by(|(one, _), (next, _)| one.chip == next.chip) {
        println!("{:8} {}", of_chip[0].0.chip, Score::of(of_chip));
    }
    let score = Score::of(&judged);
    println!("{:8} {score}, seed {seed}, goal {GOAL_PERCENT} %", "all");
    if whole {
        fs::write(&path, format!("{:#}\n", score::to_json(seed, &judged)))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(score.meets_goal())
}

fn main() -> ExitCode {
    match run(&Args::parse()) {
        Ok(met) => ExitCode::from(u8::from(!met)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
