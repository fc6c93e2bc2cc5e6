//! The FIFO example's random scenario, on copies of its RTL that have a bug.

#[allow(dead_code, reason = "its `main` is not this program's")]
#[path = "../../../../examples/fifo/src/main.rs"]
mod example;

use crate::*;
use std::path::Path;
use std::process::Command;

/// The steps that the failure of the five-word FIFO lists.
fn shrunk(bug: &str, seed: u64) -> Vec<String> {
    let (suite, dir) = (neckboard_bench::suite!("any"), tempfile::tempdir().unwrap());
    let scenario = suite.scenarios().iter().find(|scenario| scenario.full_name() == "fifo@Depth=5::any_order").unwrap();
    let options = options(|options| {
        (options.seed, options.plusargs, options.files) = (seed, vec![bug.into()], Some(dir.path().join("run")))
    });
    let context = scenario.run(&options).result.expect_err("the bug went unseen").context;
    let mut listed = context.iter().skip_while(|line| !line.starts_with("shrunk from 500 steps to"));
    assert!(listed.next().is_some(), "{context:?}");
    listed.map(|step| step.trim().to_owned()).collect()
}

#[test]
fn a_tail_that_survives_a_clear_shrinks_to_three_pushes_a_clear_and_a_push() {
    for seed in 0..20 {
        let steps = shrunk("keeps", seed);
        let kinds: Vec<&str> = steps.iter().map(|step| step.split('(').next().unwrap()).collect();
        assert_eq!(kinds, ["Push", "Push", "Push", "Clear", "Push"], "seed {seed}");
        assert_eq!(steps.iter().filter(|step| *step == "Push(0)").count(), 3, "seed {seed}: {steps:?}");
    }
}

#[test]
fn a_head_that_wraps_wrongly_shrinks_to_six_pushes_and_five_pops_none_of_an_empty_queue() {
    for seed in 0..20 {
        let steps = shrunk("skips", seed);
        let levels: Vec<i32> = steps
            .iter()
            .scan(0, |level, step| Some(*level + if step == "Pop" { -1 } else { 1 }).inspect(|new| *level = *new))
            .collect();
        assert_eq!((steps.len(), levels.last()), (11, Some(&1)), "seed {seed}: {steps:?}");
        assert!(levels.iter().all(|level| *level >= 0), "seed {seed}: {steps:?}");
    }
}

#[step]
struct Sum {
    #[values(100..=200_u8)]
    a: u8,
    b: u8,
}

/// Fails once `SUM_LIMIT` is set and two steps have passed it.
#[scenario(steps = 50)]
async fn sums(env: &Env<Mealy>, steps: Sequence<Sum>) -> Result<()> {
    let limit: u16 = std::env::var("SUM_LIMIT").map_or(u16::MAX, |limit| limit.parse().unwrap());
    env.pins.press.set(true);
    check_range("large sums", steps.filter(|Sum { a, b }| u16::from(*a) + u16::from(*b) > limit).count(), ..2)
}

/// Runs one of that scenario's generated tests in `dir`, as `cargo test` would.
fn generated_test(dir: &Path, name: &str, limit: &str) -> (bool, String) {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command
        .args([&format!("random_steps::sums::{name}"), "--exact"])
        .env("SUM_LIMIT", limit)
        .current_dir(dir)
        .output()
        .unwrap();
    let said = String::from_utf8(output.stdout).unwrap();
    assert_contains(&said, "running 1 test");
    (output.status.success(), said)
}

#[test]
fn a_shrunk_case_is_saved_and_is_a_test_from_then_on() {
    let dir = tempfile::tempdir().unwrap();
    let saved = dir.path().join("tests/regressions/mealy/sums-1.steps");
    assert!(generated_test(dir.path(), "saved_cases", "150").0, "nothing is saved yet");

    let (passed, said) = generated_test(dir.path(), "passes", "150");
    assert!(!passed);
    assert_contains(&said, "shrunk from 50 steps to 2:\n    Sum { a: 1");
    assert_contains(&said, "again: NECKBOARD_SEED=1 cargo test sums");
    let text = std::fs::read_to_string(&saved).unwrap();
    assert_eq!((text.lines().count(), text.lines().next()), (4, Some("neckboard steps 1")));

    assert_contains(generated_test(dir.path(), "saved_cases", "150").1, "FAIL mealy::regressions::sums-1");
    assert!(generated_test(dir.path(), "saved_cases", "151").0, "it was shrunk to the very limit");

    for (text, error) in [
        ("neckboard steps 1\nseed 1\n{\"a\":100,\"b\":0}\n{\"a\":999}\n", "sums-1.steps:4: \"{\\\"a\\\":999}\" is no"),
        ("neckboard steps 2\nseed 1\n", "sums-1.steps:1: expected `neckboard steps 1`"),
        ("neckboard steps 1\n", "it ends before its seed"),
    ] {
        std::fs::write(&saved, text).unwrap();
        let (passed, said) = generated_test(dir.path(), "saved_cases", "151");
        assert!(!passed);
        assert_contains(said, error);
    }
}
