//! `list` and `run`.

use crate::*;
use tempfile::tempdir;

#[test]
fn list_gives_each_scenario_with_its_description() {
    let listed = neckboard(tempdir().unwrap().path(), "list", "").passed().stdout;
    assert_eq!(listed.lines().count(), neckboard::suite().scenarios().len());
    assert!(listed.lines().any(|line| line.starts_with("lm1269::gain_order ") && line.ends_with("red, blue, green")));
}

#[test]
fn run_writes_results_and_junit() {
    let dir = tempdir().unwrap();
    let ran = neckboard(dir.path(), "run smoke --chip lm1269 --seed 7 --seeds 2", "").passed();
    assert!(ran.stdout.ends_with("2 passed, 0 failed\n"));

    let results = results(&dir.path().join("out"));
    assert_eq!(results["version"], 1);
    let run = &results["runs"][1];
    assert_eq!(
        (&run["chip"], &run["scenario"], &run["seed"], &run["passed"]),
        (&"lm1269".into(), &"smoke".into(), &8.into(), &true.into())
    );
    assert!(
        run["cycles"].as_u64().unwrap() > 1000 && run["checks"].as_u64().unwrap() > 10_000 && run["wall_s"].is_f64()
    );
    let junit = std::fs::read_to_string(dir.path().join("out/junit.xml")).unwrap();
    assert!(
        junit.contains(r#"<testsuite name="lm1269" tests="2" failures="0" errors="0""#)
            && junit.contains("smoke (seed 8)"),
        "{junit}"
    );
    assert!(!dir.path().join("out/lm1269").exists(), "a pass leaves no waves");
}

#[test]
fn bad_usage_is_refused_with_the_cause() {
    let dir = tempdir().unwrap();
    std::fs::write(dir.path().join("file"), "").unwrap();
    for (args, message) in [
        ("run nonesuch", "no scenario matches \"nonesuch\""),
        ("run vblank --chip lm1269", "no scenario matches"),
        ("run --chip lm9999", "choose lm1229, lm1229_brisk, lm1238, lm1269, lm1279, stv9212"),
        ("run --shard 0/2", "I from 1 to N"),
        ("run --shard 3/2", "I from 1 to N"),
        ("run --jobs 0", "--jobs"),
        ("run --seeds 0", "--seeds"),
        ("run --seed 18446744073709551615 --seeds 2", "beyond the largest seed"),
        ("run smoke --out file", "cannot create file"),
    ] {
        neckboard(dir.path(), args, "").refused(message);
    }
}

#[test]
fn neither_filter_nor_jobs_changes_a_run() {
    let dir = tempdir().unwrap();
    neckboard(dir.path(), "run --chip stv9212 --jobs 4 --out all", "").passed();
    neckboard(dir.path(), "run stv9212::random_mixed --jobs 1 --out one", "").passed();
    let (all, one) = (untimed_runs(&dir.path().join("all")), &untimed_runs(&dir.path().join("one"))[0]);
    let same = all.iter().find(|run| run["scenario"] == "random_mixed").unwrap();
    assert_eq!(
        (&same["cycles"], &same["checks"], &same["warnings"]),
        (&one["cycles"], &one["checks"], &one["warnings"])
    );
}

#[test]
fn a_killed_run_keeps_what_it_finished_and_does_not_read_as_a_pass() {
    let dir = tempdir().unwrap();
    let out = dir.path().join("out");
    std::fs::create_dir(&out).unwrap();
    std::fs::write(out.join("report.html"), "an earlier pass").unwrap();
    let mut child = command(dir.path(), "run lock_matrix --seeds 500").spawn().unwrap();
    let finished = || results(&out)["runs"].as_array().unwrap().iter().filter(|run| run["passed"] == true).count();
    while !out.join("junit.xml").exists() || finished() == 0 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child.kill().unwrap();
    child.wait().unwrap();

    assert!(!out.join("report.html").exists());
    assert!((1..500).contains(&finished()));
    assert_eq!(results(&out)["runs"][499]["passed"], false);
    assert!(std::fs::read_to_string(out.join("junit.xml")).unwrap().contains("<error message=\"not run"));
    let merged = neckboard(dir.path(), "merge out --out merged", "");
    assert!(merged.status == 1 && merged.stdout.trim_end().ends_with(" not run"), "{}", merged.stdout);
}

#[test]
fn explore_runs_only_random_scenarios_and_says_what_it_did() {
    let dir = tempfile::tempdir().unwrap();
    let ran = neckboard(dir.path(), "run --chip lm1279 --explore 200ms", "").passed();
    assert!(ran.stderr.contains("lm1279::random_swarm: tried "), "{}", ran.stderr);
    assert_eq!(untimed_runs(&dir.path().join("out")).len(), 2);
    neckboard(dir.path(), "run smoke --explore 1s", "").refused("needs a scenario of random steps");
    neckboard(dir.path(), "run --explore 10", "").refused("such as 10min");
}
