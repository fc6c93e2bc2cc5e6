//! `--shard` and `merge`.

use crate::*;
use tempfile::{TempDir, tempdir};

const REGRESSION: &str = "run --chip lm1269 --seeds 2";

fn three_shards() -> TempDir {
    let dir = tempdir().unwrap();
    for shard in 1..=3 {
        neckboard(dir.path(), &format!("{REGRESSION} --shard {shard}/3 --out {shard}"), "").passed();
    }
    dir
}

#[test]
fn merged_shards_give_the_results_and_coverage_of_one_run() {
    let dir = three_shards();
    let whole = neckboard(dir.path(), &format!("{REGRESSION} --out whole"), "").passed();
    let merged = neckboard(dir.path(), "merge 3 1 2 --out merged", "").passed();
    assert_eq!(merged.stdout, whole.stdout);
    let (whole, merged) = (dir.path().join("whole"), dir.path().join("merged"));
    assert_eq!(untimed_runs(&merged), untimed_runs(&whole));
    assert_eq!(results(&merged)["coverage"], results(&whole)["coverage"]);
    assert!(results(&whole)["coverage"]["lm1269"]["i2c/target/ours"].as_u64().unwrap() > 1000);
}

#[test]
fn a_missing_repeated_foreign_or_damaged_shard_is_an_error() {
    let dir = three_shards();
    neckboard(dir.path(), &format!("{REGRESSION} --seed 5 --shard 3/3 --out other"), "").passed();
    for (name, text) in [("cut", "{\"version\": 1,\n \"runs\": ["), ("future", "{\"version\": 2}")] {
        std::fs::create_dir(dir.path().join(name)).unwrap();
        std::fs::write(dir.path().join(name).join("results.json"), text).unwrap();
    }
    for (dirs, message) in [
        ("1 3", "missing shard 2/3"),
        ("1 2 2 3", "shard 2/3 is given twice"),
        ("1 2 other", "are from different regressions"),
        ("1 2 nowhere", "cannot read nowhere/results.json"),
        ("1 2 cut", "cut/results.json: EOF while parsing a list at line 2"),
        ("future", "format version 2"),
    ] {
        neckboard(dir.path(), &format!("merge {dirs} --out merged"), "").refused(message);
    }
    neckboard(dir.path(), "merge 1 2 3 --out 2", "").refused("would overwrite the shard in 2");
}

#[test]
fn waves_follow_their_runs_into_the_merged_folder() {
    let dir = tempdir().unwrap();
    neckboard(dir.path(), "run lm1269::smoke --waves --out shard", "").passed();
    neckboard(dir.path(), "merge shard --out merged", "").passed();
    assert!(
        dir.path().join("merged/lm1269/smoke-1.gtkw").exists() && dir.path().join("merged/lm1269/smoke-1.vcd").exists()
    );
}

#[test]
fn shards_with_other_plusargs_do_not_merge_and_one_alone_is_not_run_again() {
    let dir = tempdir().unwrap();
    neckboard(dir.path(), "run smoke --shard 1/2 --out a", "").passed();
    neckboard(dir.path(), "run smoke --shard 2/2 --out b --plusarg fast", "").passed();
    neckboard(dir.path(), "merge a b --out out", "").refused("their plusargs differ");
    neckboard(dir.path(), "run --failed --out a", "").refused("a has one shard");
}
