//! `scripts/farm`, against a stand-in for Slurm. `scripts/farm-trial` tries the real one.

use crate::*;

/// Returns what each `sbatch` was given.
fn submissions(options: &str) -> (Ran, Vec<String>) {
    let dir = tempfile::tempdir().unwrap();
    // Bash takes functions from its environment, and prefers them to programs.
    let sbatch = "() { echo \"$*\" >>submitted; echo 7; }";
    let mut farm = Command::new(std::fs::canonicalize("scripts/farm").unwrap());
    farm.current_dir(&dir).args(options.split(' ')).args(["8", "out"]).env("NECKBOARD", "/bin/true");
    farm.env("BASH_FUNC_sbatch%%", sbatch).env("BASH_FUNC_scancel%%", "() { :; }");
    let ran = farm.output().unwrap().into();
    let submitted = std::fs::read_to_string(dir.path().join("submitted")).unwrap_or_default();
    (ran, submitted.lines().map(str::to_owned).collect())
}

#[test]
fn an_array_limits_the_shards_and_does_not_reach_the_merge() {
    let [shards, merge] = &submissions("--array=1-8%2 --time=5 --job-name=mine").1[..] else { panic!("not two jobs") };
    assert!(shards.contains("--time=5 --job-name=mine --array=1-8%2 ") && shards.matches("--array").count() == 1);
    assert!(merge.contains("--time=5") && !merge.contains("--array") && !merge.contains("mine"), "{merge}");

    let (ran, submitted) = submissions("--array=0-7");
    ran.refused("--array=0-7 is not the 8 shards");
    assert_eq!(submitted, [""; 0]);
}
