//! Shows each scenario to `cargo test` and nextest as a test of its own.

use super::runner::{describe_failure, is_script, run_one, shell_word};
use super::suite::Suite;
use crate::notes::file_name;
use crate::script::Script;
use crate::simulate::Options;
use libtest_mimic::{Arguments, Failed, Trial};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

/// Both are relative to the package's root, where Cargo runs tests.
const OUT: &str = "out";
const REGRESSIONS: &str = "tests/regressions";

impl Suite {
    /// The `main` of a test target with `harness = false`.
    ///
    /// Each scenario runs with seed 1, or `NECKBOARD_SEED`. A random one that fails is saved, shrunk,
    /// in `tests/regressions/<chip>/`, and every script there is a test too.
    pub fn test_main(self) -> ExitCode {
        let Ok(seed) = std::env::var("NECKBOARD_SEED").map_or(Ok(1), |seed| seed.trim().parse()) else {
            eprintln!("error: NECKBOARD_SEED must be a whole number");
            return ExitCode::from(2);
        };
        let suite = Arc::new(self);
        let mut trials = Vec::new();
        for (index, scenario) in suite.scenarios().iter().enumerate() {
            let suite = Arc::clone(&suite);
            trials.push(Trial::test(scenario.full_name(), move || suite.test_scenario(index, seed)));
        }
        for (index, chip) in suite.chips.iter().enumerate() {
            if chip.testplan.is_given() {
                let suite = Arc::clone(&suite);
                trials.push(Trial::test(format!("{}::testplan", chip.name), move || suite.test_testplan(index)));
            }
            for path in saved_scripts(chip.name) {
                let (suite, name) =
                    (Arc::clone(&suite), path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
                trials.push(Trial::test(format!("{}::regressions::{name}", chip.name), move || {
                    suite.test_script(index, &name, &path)
                }));
            }
        }
        libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
    }

    fn test_scenario(&self, index: usize, seed: u64) -> Result<(), Failed> {
        let scenario = &self.scenarios()[index];
        let (outcome, failure) =
            run_one(self.program, scenario, Options { seed, ..Options::default() }, Path::new(OUT));
        let Some(mut message) = failure else {
            outcome.advice.iter().for_each(|advice| eprintln!("warning: {}: {advice}", scenario.full_name()));
            return Ok(());
        };
        for script in outcome.artifacts.iter().filter(|path| is_script(path)) {
            message += &match save_regression(scenario.chip(), script) {
                Ok(saved) => format!("\n  saved: {}", saved.display()),
                Err(error) => format!("\n  cannot save it in {REGRESSIONS}: {error}"),
            };
        }
        Err(message.into())
    }

    fn test_testplan(&self, index: usize) -> Result<(), Failed> {
        let chip = &self.chips[index];
        // A design declares its cover points as it is connected, so an empty run lists them.
        let bins = chip.runner.run(&Options { top: chip.top, ..Options::default() }, (), async |_, ()| Ok(())).coverage;
        let points = bins.keys().map(|bin| bin.splitn(3, '/').take(2).collect::<Vec<_>>().join("/")).collect();
        let scenarios = self
            .scenarios()
            .iter()
            .filter(|scenario| scenario.chip() == chip.name)
            .map(|scenario| scenario.name())
            .collect();
        let problems = chip.testplan.problems(&scenarios, &points);
        if problems.is_empty() { Ok(()) } else { Err(problems.join("\n").into()) }
    }

    fn test_script(&self, index: usize, name: &str, path: &Path) -> Result<(), Failed> {
        let chip = &self.chips[index];
        let script = Script::open(path).map_err(|error| format!("{error:#}"))?;
        let options = chip.script_options(Path::new(OUT), name, script.seed().unwrap_or(1));
        let outcome = chip.runner.run(&options, script, async |rig, script: Script| script.run(rig, drop).await);
        let again = format!("{} script --chip {} {}", self.program, shell_word(chip.name), shell_word(path));
        describe_failure(&format!("{}::regressions::{name}", chip.name), &outcome, &[again])
            .map_or(Ok(()), |message| Err(message.into()))
    }
}

fn saved_scripts(chip: &str) -> Vec<PathBuf> {
    let entries = Path::new(REGRESSIONS).join(file_name(chip)).read_dir().into_iter().flatten().flatten();
    let mut scripts: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(|path| is_script(path)).collect();
    scripts.sort();
    scripts
}

/// Copies a shrunk script among the regressions, without overwriting a different one.
fn save_regression(chip: &str, script: &Path) -> std::io::Result<PathBuf> {
    let (dir, text) = (Path::new(REGRESSIONS).join(file_name(chip)), std::fs::read(script)?);
    std::fs::create_dir_all(&dir)?;
    let stem = script.file_stem().unwrap_or_default().to_string_lossy();
    let mut names =
        (1..).map(|copy| dir.join(if copy == 1 { format!("{stem}.script") } else { format!("{stem}-{copy}.script") }));
    let path = names.find(|path| std::fs::read(path).map_or(true, |old| old == text)).expect("the names never end");
    std::fs::write(&path, text)?;
    Ok(path)
}
