//! Shows each scenario to `cargo test` and nextest as a test of its own.

use super::entry::{Entry, FileRunner, file_stem};
use super::libtest::{self, Trial};
use super::one_run::{describe_failure, run_one, shell_word};
use super::scenario::Scenario;
use super::suite::Suite;
use crate::output::streams::{exit_code, note};
use crate::output::{Draft, OutFolder};
use crate::paths::file_name;
use crate::simulate::{Options, Outcome, is_about_files};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Both are relative to the package's root, where Cargo runs tests.
const OUT: &str = "out";
const REGRESSIONS: &str = "tests/regressions";
/// Tests go here while a regression has [`OUT`].
const SPARE_OUT: &str = "out/cargo-test";

const LIBTEST_FAILED: u8 = 101;

/// A scenario, a saved case or a testplan.
pub struct Test {
    /// As in `chip::scenario`.
    pub name: String,
    /// The name of its design's build.
    pub design: &'static str,
    /// The index of its scenario in the suite, if it has one.
    pub scenario: Option<usize>,
    /// Whether it is a case from `tests/regressions`.
    pub is_saved: bool,
    run: Box<Check>,
}

type Check = dyn Fn(&Suite) -> Result<(), String> + Send;

impl Test {
    /// Runs it. The error is the failure's whole message.
    pub fn run(&self, suite: &Suite) -> Result<(), String> {
        (self.run)(suite)
    }
}

fn seed() -> Result<u64, String> {
    let seed = std::env::var("NECKBOARD_SEED").map_or(Ok(1), |seed| seed.trim().parse());
    seed.map_err(|_| "NECKBOARD_SEED must be a whole number".into())
}

impl Suite {
    /// The `main` of a test target with `harness = false`, which runs its [`tests`](Self::tests).
    pub fn test_main(self) -> ExitCode {
        let suite = &self;
        let trial = |test: Test| -> Trial<'_> { (test.name.clone(), Box::new(move || test.run(suite))) };
        let trials = self.tests().into_iter().map(trial).collect();
        exit_code(seed().map_err(anyhow::Error::msg).and_then(|_| libtest::main(trials)), LIBTEST_FAILED)
    }

    /// Each scenario runs with seed 1, or `NECKBOARD_SEED`. A random one that fails is saved, shrunk,
    /// in `tests/regressions/<chip>/`, and every case there is a test too.
    pub fn tests(&self) -> Vec<Test> {
        let scenarios = self.scenarios().iter().enumerate().map(|(index, scenario)| Test {
            name: scenario.full_name(),
            design: scenario.chip(),
            scenario: Some(index),
            is_saved: false,
            run: Box::new(move |suite| suite.test_scenario(&suite.scenarios()[index])),
        });
        let mut tests: Vec<Test> = scenarios.collect();
        for (index, entry) in self.entries.iter().enumerate() {
            if entry.testplan.is_given() {
                let run = Box::new(move |suite: &Self| suite.test_testplan(&suite.entries[index]));
                tests.push(Test {
                    name: format!("{}::testplan", entry.name),
                    design: entry.name,
                    scenario: None,
                    is_saved: false,
                    run,
                });
            }
            tests.extend(saved_cases(entry.name).into_iter().filter_map(|path| self.saved_case(index, path)));
        }
        tests
    }

    /// A scenario's case has a name that starts with the scenario's.
    fn saved_case(&self, index: usize, path: PathBuf) -> Option<Test> {
        let (entry, stem) = (&self.entries[index], path.file_stem()?.to_string_lossy().into_owned());
        let name = format!("{}::regressions::{stem}", entry.name);
        let is_owner = |scenario: &Scenario| {
            scenario.chip() == entry.name
                && scenario.saves_as(&path)
                && stem.split('-').next() == Some(&file_name(scenario.name()))
        };
        let (owner, title) = (self.scenarios().iter().position(is_owner), name.clone());
        let runner =
            entry.file_runners.iter().find(|runner| path.extension().is_some_and(|found| found == runner.extension));
        let run: Box<Check> = match (runner.copied(), owner) {
            (Some(runner), _) => Box::new(move |suite| suite.test_file(&suite.entries[index], runner, &title, &path)),
            (None, Some(owner)) => {
                Box::new(move |suite| suite.test_steps(&suite.entries[index], &suite.scenarios()[owner], &title, &path))
            }
            (None, None) if path.extension()? == "steps" => Box::new(move |_| {
                Err(format!("{}: its name must be that of a random scenario, or start with it and a -", path.display()))
            }),
            (None, None) => return None,
        };
        Some(Test { name, design: entry.name, scenario: owner, is_saved: true, run })
    }

    fn test_scenario(&self, scenario: &Scenario) -> Result<(), String> {
        let (seed, out) = (seed()?, out_folder()?);
        // Only this seed's files go, since the last regression's report may link to others.
        warn_of(out.clear_run(&file_stem(out.path(), scenario.chip(), scenario.name(), seed)));
        let (outcome, failure) =
            run_one(self, scenario, Options::default().changed(|options| options.seed = seed), out.path());
        let advice = outcome.extras.advice.iter().filter(|_| failure.is_none());
        for warning in outcome.warnings.iter().filter(|warning| is_about_files(warning)).chain(advice) {
            // This goes past the capture of a test's output, which would hide it in a pass.
            note(format_args!("warning: {}: {warning}", scenario.full_name()));
        }
        let Some(mut message) = failure else { return Ok(()) };
        for case in outcome.artifacts.iter().filter(|path| scenario.saves_as(path)) {
            message += &match save_regression(scenario.chip(), case) {
                Ok(saved) => format!("\n  saved: {}", saved.display()),
                Err(error) => format!("\n  cannot save it in {REGRESSIONS}: {error}"),
            };
        }
        Err(message)
    }

    fn test_testplan(&self, entry: &Entry) -> Result<(), String> {
        // A design declares its cover points as it is connected, so an empty run lists them.
        let bins = (entry.idle)(&Options::default().changed(|options| options.top = entry.top)).coverage;
        let points = bins.keys().map(|bin| bin.splitn(3, '/').take(2).collect::<Vec<_>>().join("/")).collect();
        let scenarios =
            self.scenarios().iter().filter(|scenario| scenario.chip() == entry.name).map(Scenario::name).collect();
        let problems = entry.testplan.problems(&scenarios, &points);
        if problems.is_empty() { Ok(()) } else { Err(problems.join("\n")) }
    }

    fn test_file(&self, entry: &Entry, runner: FileRunner, title: &str, path: &Path) -> Result<(), String> {
        let (name, out) = saved_case_files(entry, path)?;
        let outcome = (runner.run)(entry, path, out.path(), &name);
        let again =
            format!("{} {} --chip {} {}", self.program, runner.command, shell_word(entry.name), shell_word(path));
        verdict(title, outcome, &Vec::from_iter((!self.program.is_empty()).then_some(again)))
    }

    fn test_steps(&self, entry: &Entry, scenario: &Scenario, title: &str, path: &Path) -> Result<(), String> {
        let (name, out) = saved_case_files(entry, path)?;
        let (_, replay) = scenario.body.replay.as_ref().expect("only a random scenario saves cases");
        verdict(title, replay(&scenario.own_options(&entry.options(out.path(), &name, 1)), path), &[])
    }
}

fn out_folder() -> Result<OutFolder, String> {
    let shared = OutFolder::share(Path::new(OUT)).or_else(|_| OutFolder::share(Path::new(SPARE_OUT)));
    shared.map_err(|error| error.to_string())
}

fn warn_of(cleared: anyhow::Result<()>) {
    cleared.unwrap_or_else(|error| note(format_args!("warning: {error:#}")));
}

/// The name of a saved case's files, and the folder for them.
fn saved_case_files(entry: &Entry, path: &Path) -> Result<(String, OutFolder), String> {
    let (name, out) = (format!("saved-{}", path.file_stem().unwrap_or_default().to_string_lossy()), out_folder()?);
    warn_of(out.clear_scenarios([(entry.name, name.as_str())]));
    Ok((name, out))
}

fn verdict(title: &str, outcome: anyhow::Result<Outcome>, again: &[String]) -> Result<(), String> {
    let outcome = outcome.map_err(|error| format!("{error:#}"))?;
    for warning in outcome.warnings.iter().filter(|warning| is_about_files(warning)) {
        note(format_args!("warning: {title}: {warning}"));
    }
    describe_failure(title, &outcome, again, |_| true).map_or(Ok(()), Err)
}

fn saved_cases(design: &str) -> Vec<PathBuf> {
    let entries = Path::new(REGRESSIONS).join(file_name(design)).read_dir().into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    files.sort();
    files
}

/// Copies a shrunk case among the regressions, without overwriting a different one.
fn save_regression(design: &str, case: &Path) -> std::io::Result<PathBuf> {
    let (dir, text) = (Path::new(REGRESSIONS).join(file_name(design)), std::fs::read(case)?);
    std::fs::create_dir_all(&dir)?;
    let [stem, extension] = [case.file_stem(), case.extension()].map(|part| part.unwrap_or_default().to_string_lossy());
    let mut names = (1..).map(|copy| {
        dir.join(if copy == 1 { format!("{stem}.{extension}") } else { format!("{stem}-{copy}.{extension}") })
    });
    let path = names.find(|path| std::fs::read(path).map_or(true, |old| old == text)).expect("the names never end");
    Draft::new(&path)?.finish_with(&text)
}
