//! Many runs of a FIFO with one bug or two, as the command shows them.

use crate::*;
use clap::Parser;
use neckboard_bench::cli;
use serde_json::Value;
use std::path::Path;
use std::process::Command;

#[derive(Parser)]
enum Arguments {
    #[command(flatten)]
    Standard(cli::Command),
}

/// Runs this program again as the FIFO's command, and returns its standard output.
fn command(dir: &Path, arguments: &str) -> String {
    let test = std::thread::current().name().unwrap().to_owned();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.args([&test, "--exact"]).env("BE_THE_COMMAND", arguments).current_dir(dir).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A folder to work in, unless this process is to be the command.
fn folder() -> tempfile::TempDir {
    let Ok(arguments) = std::env::var("BE_THE_COMMAND") else { return tempfile::tempdir().unwrap() };
    let Arguments::Standard(command) = Arguments::parse_from(["any"].into_iter().chain(arguments.split(' ')));
    command.execute(&neckboard_bench::suite!("any")).unwrap();
    std::process::exit(0)
}

fn runs(out: &Path) -> Vec<Value> {
    let results: Value = serde_json::from_slice(&std::fs::read(out.join("results.json")).unwrap()).unwrap();
    results["runs"].as_array().unwrap().clone()
}

fn failed(out: &Path) -> Vec<Value> {
    runs(out).into_iter().filter(|run| run["passed"] == false).collect()
}

const ONE_BUG: &str = "run any_order --design fifo@Depth=5 --plusarg keeps";

#[test]
fn one_bug_is_printed_once_and_every_run_is_listed_with_its_waves() {
    let dir = folder();
    let (said, out) = (command(dir.path(), &format!("{ONE_BUG} --seeds 6")), dir.path().join("out"));
    assert_eq!(said.matches("FAIL ").count(), 1, "{said}");
    assert_contains(&said, "the shortest of 6 runs with this cause: any_order ×6");
    let shortest = failed(&out).into_iter().min_by_key(|run| run["cycles"].as_u64()).unwrap();
    assert_contains(&said, shortest["failure"].as_str().unwrap());
    assert!(failed(&out).iter().all(|run| run["files"].to_string().contains(".vcd")));
    assert_eq!(std::fs::read_to_string(out.join("junit.xml")).unwrap().matches("<failure").count(), 6);
    let report = std::fs::read_to_string(out.join("report.html")).unwrap();
    assert_eq!((report.matches("FAIL ").count(), report.matches("<svg").count()), (1, 1));
}

#[test]
fn per_group_shrinks_and_traces_only_so_many() {
    let dir = folder();
    let said = command(dir.path(), &format!("{ONE_BUG} --seeds 6 --per-group 2"));
    let failed = failed(&dir.path().join("out"));
    assert_eq!((failed.len(), failed.iter().filter(|run| !run["files"].is_null()).count()), (6, 2));
    assert_contains(&said, "shrunk from 500 steps to 5");
    assert_contains(&said, "waves: gtkwave out/");
}

#[test]
fn shards_merge_into_the_same_group() {
    let dir = folder();
    for shard in 1..=2 {
        command(dir.path(), &format!("{ONE_BUG} --seeds 4 --shard {shard}/2 --per-group 1 --out {shard}"));
    }
    let said = command(dir.path(), "merge 1 2 --out out");
    assert_eq!(said.matches("FAIL ").count(), 1, "{said}");
    assert_contains(&said, "the shortest of 4 runs");
}

#[test]
fn two_bugs_are_two_groups() {
    let dir = folder();
    let said = command(dir.path(), "run --design fifo@Depth=5 --plusarg keeps --plusarg early --seeds 12");
    assert_eq!(said.matches("FAIL ").count(), 2, "{said}");
    assert!(said.contains("\n  full_o: model") && said.contains("\n  word_o: model"), "{said}");
}

#[test]
fn failed_repeats_those_runs_alone_with_their_plusargs() {
    let dir = folder();
    let out = dir.path().join("out");
    let names =
        |runs: Vec<Value>| Vec::from_iter(runs.iter().map(|run| format!("{} {}", run["scenario"], run["seed"])));
    command(dir.path(), "run --design fifo@Depth=5 --plusarg keeps --seed 7 --seeds 2 --per-group 0");
    let first = names(failed(&out));
    assert!(first.len() == 2 && runs(&out).len() > 2);
    command(dir.path(), "run --failed");
    assert_eq!((names(runs(&out)), names(failed(&out))), (first.clone(), first));
    assert_contains(command(dir.path(), "run --failed --plusarg chatty"), "0 passed, 2 failed");

    let results = std::fs::read_to_string(out.join("results.json")).unwrap();
    std::fs::write(out.join("results.json"), results.replace("\"keeps\"", "\"mended\"")).unwrap();
    assert_contains(command(dir.path(), "run --failed"), "2 passed, 0 failed");
    assert_contains(command(dir.path(), "run --failed"), "nothing failed in out");
}

#[test]
fn failures_that_a_filter_leaves_out_are_not_forgotten() {
    let dir = folder();
    command(dir.path(), "run any_order --plusarg skips --per-group 0");
    assert_eq!(failed(&dir.path().join("out")).len(), 2);
    let said = command(dir.path(), "run --failed --design fifo@Depth=5 --per-group 1");
    assert_contains(&said, "0 passed, 2 failed");
    assert_eq!(said.matches("shrunk from").count(), 1, "{said}");
}
