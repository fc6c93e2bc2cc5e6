//! Runs one scenario, and words its failure.

use super::entry::{FileRunner, file_stem};
use super::scenario::Scenario;
use super::suite::Suite;
use crate::simulate::is_log;
use crate::simulate::{Options, Outcome};
use std::path::Path;

/// Quotes a word so that a shell takes it as it is.
pub fn shell_word(word: impl AsRef<std::ffi::OsStr>) -> String {
    let word = word.as_ref().to_string_lossy();
    let plain = !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "/._-:@+=,".contains(c));
    if plain { word.into_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// Says what failed, where, and how to see it, naming the artifacts that are `shown`. `None` for a pass.
pub fn describe_failure<T>(
    title: &str,
    outcome: &Outcome<T>,
    again: &[String],
    shown: impl Fn(&Path) -> bool,
) -> Option<String> {
    let mut text = format!("FAIL {title} {}", outcome.result.as_ref().err()?);
    for command in again {
        text += &format!("\n  again: {command}");
    }
    for file in outcome.artifacts.iter().filter(|path| shown(path)) {
        text += &format!("\n  {}: {}", if is_log(file) { "log" } else { "see" }, file.display());
    }
    if let Some(waves) = &outcome.waves {
        text += &format!("\n  waves: gtkwave {}", shell_word(waves));
    }
    Some(text)
}

fn plusarg_flags(plusargs: &[String]) -> String {
    plusargs.iter().map(|plusarg| format!(" --plusarg {}", shell_word(plusarg))).collect()
}

/// Runs one scenario with its files under `out`. Also returns the message if it failed.
pub fn run_one(suite: &Suite, scenario: &Scenario, options: Options, out: &Path) -> (Outcome, Option<String>) {
    let (program, seed, plusargs) = (suite.program, options.seed, plusarg_flags(&options.plusargs));
    let files = Some(file_stem(out, scenario.chip(), scenario.name(), seed));
    let explore = options.explore.map(|time| format!(" --explore {}s", time.as_secs() + 1)).unwrap_or_default();
    let outcome = scenario.run(&options.changed(|options| options.files = files));
    let (chip, name) = (shell_word(scenario.chip()), shell_word(scenario.name()));
    if program.is_empty() {
        let message = describe_failure(
            &scenario.full_name(),
            &outcome,
            &[format!("NECKBOARD_SEED={seed} cargo test {name}")],
            |_| true,
        );
        return (outcome, message);
    }
    let runners = suite.entry(Some(scenario.chip())).map_or(&[][..], |entry| &entry.file_runners);
    let runner_of =
        |path: &Path| runners.iter().find(|runner| path.extension().is_some_and(|found| found == runner.extension));
    let mut again = vec![format!("{program} run {name} --chip {chip} --seed {seed}{plusargs}{explore}")];
    for path in &outcome.artifacts {
        again.extend(runner_of(path).map(|FileRunner { command, .. }| {
            format!("{program} {command} --chip {chip}{plusargs} {}", shell_word(path))
        }));
    }
    let message = describe_failure(&scenario.full_name(), &outcome, &again, |path| runner_of(path).is_none());
    (outcome, message)
}
