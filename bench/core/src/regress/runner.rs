//! Runs a plan of scenarios and seeds on several threads.

use super::entry::{FileRunner, file_stem};
use super::junit::save_with_results;
use super::results::{Results, Run, Shard};
use super::scenario::Scenario;
use super::suite::Suite;
use crate::output::is_lost_file;
use crate::output::streams::{mark_loss, note, print};
use crate::paths::fingerprint;
use crate::simulate::{Options, Outcome, is_about_files};
use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::HashSet;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

pub struct Plan<'a> {
    pub suite: &'a Suite,
    pub runs: Vec<(&'a Scenario, u64)>,
    pub shard: Shard,
    pub jobs: usize,
    pub waves: bool,
    /// The real time for the whole plan, if its runs are searches.
    pub explore: Option<Duration>,
    pub plusargs: &'a [String],
    pub out: &'a Path,
}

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
    for picture in outcome.artifacts.iter().filter(|path| shown(path)) {
        text += &format!("\n  see: {}", picture.display());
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
    let outcome = scenario.run(&Options { files, ..options });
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

impl Plan<'_> {
    /// Runs this shard, printing failures as they come and keeping the results on disk up to date.
    pub fn run(&self) -> Result<Results> {
        let mine: Vec<usize> = (self.shard.index - 1..self.runs.len()).step_by(self.shard.count).collect();
        let mut results =
            Results::new(self.fingerprint(), self.shard, mine.iter().map(|&index| self.unfinished(index)).collect());
        save_with_results(&results, self.out)?;

        let style =
            ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}").expect("the template is valid");
        let progress = ProgressBar::new(mine.len() as u64).with_style(style);
        let next = AtomicUsize::new(0);
        let (sender, finished) = mpsc::channel();
        std::thread::scope(|scope| {
            for _ in 0..self.jobs.min(mine.len()) {
                let (sender, next, mine) = (sender.clone(), &next, &mine);
                scope.spawn(move || {
                    let slots =
                        std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|slot| *slot < mine.len());
                    // Sending fails once the results cannot be saved, and then there is no point going on.
                    slots.map(|slot| (slot, self.finish(mine[slot]))).try_for_each(|result| sender.send(result).ok())
                });
            }
            drop(sender);
            self.collect(finished, &mut results, &progress)
        })?;
        progress.finish_and_clear();
        save_with_results(&results, self.out)?;
        Ok(results)
    }

    fn collect(
        &self,
        finished: mpsc::Receiver<(usize, (Run, Outcome))>,
        results: &mut Results,
        progress: &ProgressBar,
    ) -> Result<()> {
        let (mut unsaved, mut next_save, mut advised) = (false, Instant::now(), HashSet::new());
        loop {
            let patience =
                if unsaved { next_save.saturating_duration_since(Instant::now()) } else { Duration::from_secs(1) };
            match finished.recv_timeout(patience) {
                Ok((slot, (run, outcome))) => {
                    if let Some(failure) = &run.failure {
                        progress.suspend(|| print(format_args!("{failure}\n")));
                    }
                    let advice = outcome.advice.iter().filter(|advice| run.passed && advised.insert((*advice).clone()));
                    for warning in run.warnings.iter().filter(|warning| is_about_files(warning)).chain(advice) {
                        progress.suspend(|| note(format_args!("warning: {}::{}: {warning}", run.chip, run.scenario)));
                    }
                    if run.warnings.iter().any(|warning| is_lost_file(warning)) {
                        mark_loss();
                    }
                    if let Some(summary) = &outcome.summary {
                        progress.suspend(|| note(format_args!("{}::{}: {summary}", run.chip, run.scenario)));
                    }
                    progress.set_message(format!("{}::{}", run.chip, run.scenario));
                    progress.inc(1);
                    results.add_coverage(&run.chip, outcome.coverage, outcome.code_coverage);
                    (results.runs[slot], unsaved) = (run, true);
                }
                Err(RecvTimeoutError::Timeout) => progress.tick(),
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            // Saving as we go means that no signal loses much; waiting 50 times as long keeps it cheap.
            if unsaved && Instant::now() >= next_save {
                let started = Instant::now();
                save_with_results(results, self.out)?;
                (unsaved, next_save) = (false, Instant::now() + 50 * started.elapsed());
            }
        }
    }

    fn unfinished(&self, index: usize) -> Run {
        let (scenario, seed) = self.runs[index];
        Run { chip: scenario.chip().into(), scenario: scenario.name().into(), seed, index, ..Run::default() }
    }

    fn finish(&self, index: usize) -> (Run, Outcome) {
        let ((scenario, seed), started) = (self.runs[index], Instant::now());
        let rounds = self.runs.len().div_ceil(self.shard.count).div_ceil(self.jobs);
        let explore = self.explore.map(|time| time / rounds as u32);
        let options =
            Options { seed, waves: self.waves, plusargs: self.plusargs.to_vec(), explore, ..Options::default() };
        let (outcome, failure) = run_one(self.suite, scenario, options, self.out);
        let waves = outcome.waves.iter().flat_map(|save| [save.clone(), save.with_extension("vcd")]);
        let files = waves
            .chain(outcome.artifacts.iter().cloned())
            .filter_map(|path| Some(path.strip_prefix(self.out).ok()?.to_string_lossy().into_owned()));
        let run = Run {
            passed: failure.is_none(),
            cycles: outcome.cycles,
            checks: outcome.checks,
            wall_s: started.elapsed().as_secs_f64(),
            finished: true,
            failure,
            warnings: outcome.warnings.clone(),
            files: files.collect(),
            ..self.unfinished(index)
        };
        (run, outcome)
    }

    fn fingerprint(&self) -> String {
        let hash = self
            .runs
            .iter()
            .fold(0, |hash, (scenario, seed)| fingerprint(hash, format!("{} {seed}", scenario.full_name()).as_bytes()));
        format!("{hash:016x}")
    }
}
