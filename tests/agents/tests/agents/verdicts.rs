//! Running a scenario, and judging how it ends.

use neckboard_bench::prelude::*;
use neckboard_bench::{Failure, Options, Outcome, simulate};

pub fn options(seed: u64) -> Options {
    let mut options = Options::default();
    (options.seed, options.time_limit) = (seed, ms(2));
    options
}

/// It must pass on each of so many seeds. Returns the last outcome.
#[track_caller]
pub fn passes<D: Design>(seeds: u64, scenario: impl AsyncFn(&Env<D>) -> Result<()>) -> Outcome {
    let mut outcomes: Vec<Outcome> = (0..seeds).map(|seed| simulate(&options(seed), &scenario)).collect();
    for (seed, outcome) in outcomes.iter().enumerate() {
        if let Err(failure) = &outcome.result {
            panic!("seed {seed} failed {failure}");
        }
    }
    outcomes.pop().expect("there is a seed")
}

/// On each of a few seeds it must fail, with a message that starts so. One from a panic may have its place first.
#[track_caller]
pub fn fails<D: Design>(start: &str, scenario: impl AsyncFn(&Env<D>) -> Result<()>) -> Failure {
    let mut failures = Vec::new();
    for seed in 0..4 {
        let Err(failure) = simulate(&options(seed), &scenario).result else { panic!("seed {seed} passed: {start}") };
        let after_place = failure.message.strip_prefix("panic at ").and_then(|rest| rest.split_once(": "));
        let message = after_place.map_or(&*failure.message, |(_, message)| message);
        assert!(message.starts_with(start), "seed {seed} should fail with {start:?}, and failed {failure}");
        failures.push(failure);
    }
    failures.remove(0)
}

/// The bins of a group that were never hit. It must have some bins.
#[track_caller]
pub fn holes<'a>(outcome: &'a Outcome, group: &str) -> Vec<&'a str> {
    let group = format!("{group}/");
    let bins: Vec<_> =
        outcome.coverage.iter().filter_map(|(bin, hits)| Some((bin.strip_prefix(&group)?, *hits))).collect();
    assert!(!bins.is_empty(), "{group} has no bins");
    bins.into_iter().filter(|(_, hits)| *hits == 0).map(|(bin, _)| bin).collect()
}

/// The files that a scenario with waves leaves, as text.
pub fn waves_of<D: Design>(scenario: impl AsyncFn(&Env<D>) -> Result<()>) -> String {
    let (dir, mut options) = (tempfile::tempdir().unwrap(), options(0));
    (options.files, options.waves) = (Some(dir.path().join("run")), true);
    simulate(&options, scenario).result.unwrap();
    let files = dir.path().read_dir().unwrap().map(|file| std::fs::read(file.unwrap().path()).unwrap_or_default());
    files.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).collect()
}
