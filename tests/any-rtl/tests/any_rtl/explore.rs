//! The long mode, on a fault that only a guided search can reach.

use crate::*;
use neckboard_bench::check::{Covergroup, count};
use std::time::Duration;

/// Eight random digits in a row match once in 4 × 10^9 tries.
const CODE: [u8; 8] = [3, 14, 1, 5, 9, 2, 6, 11];

#[step]
struct Digit(#[values(0..16_u8)] u8);

/// Fails on the code.
#[scenario(steps = 40)]
async fn combination_lock(_: &Env<Mealy>, digits: Sequence<Digit>) -> Result<()> {
    let (progress, mut matched) = (Covergroup::new("lock").point("matched").each(0..8), 0);
    count(1);
    for Digit(digit) in digits {
        matched = if digit == CODE[matched] { matched + 1 } else { 0 };
        ensure!(matched < CODE.len(), "it opened");
        progress.sample(matched as u64);
    }
    Ok(())
}

fn explore(seed: u64, budget: Duration, files: &std::path::Path) -> Outcome {
    let suite = neckboard_bench::suite!("any");
    let scenario = suite.scenarios().iter().find(|scenario| scenario.name() == "combination_lock").unwrap();
    scenario.run(&options(|options| {
        (options.seed, options.explore, options.files) = (seed, Some(budget), Some(files.into()))
    }))
}

#[test]
fn it_builds_on_what_reached_new_coverage_and_saves_the_shrunk_case() {
    let dir = tempfile::tempdir().unwrap();
    let outcome = explore(1, Duration::from_secs(600), &dir.path().join("run"));
    assert_eq!(outcome.result.unwrap_err().message, "it opened");
    assert!(outcome.coverage.values().all(|hits| *hits > 0), "{:?}", outcome.coverage);
    let saved = std::fs::read_to_string(dir.path().join("run.steps")).unwrap();
    assert_eq!(saved.lines().skip(2).map(|digit| digit.parse().unwrap()).collect::<Vec<u8>>(), CODE);
}

#[test]
fn it_passes_once_its_time_is_spent() {
    let dir = tempfile::tempdir().unwrap();
    assert_eq!(explore(1, Duration::from_nanos(1), &dir.path().join("run")).result, Ok(()));
}
