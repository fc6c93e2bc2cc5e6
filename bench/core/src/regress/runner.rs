//! Runs a plan of scenarios and seeds on several threads.

use super::groups::{self, groups};
use super::junit::save_with_results;
use super::one_run::run_one;
use super::results::{Results, Run, Shard};
use super::scenario::Scenario;
use super::suite::Suite;
use crate::output::is_lost_file;
use crate::output::streams::{mark_loss, note};
use crate::paths::fingerprint;
use crate::simulate::{Options, Outcome, is_about_files};
use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::HashSet;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Each with its seed.
pub type Runs<'a> = Vec<(&'a Scenario, u64)>;

pub struct Plan<'a> {
    pub suite: &'a Suite,
    pub runs: Runs<'a>,
    /// Earlier failures that are not run again, and stay in the results.
    pub kept: Vec<Run>,
    pub shard: Shard,
    pub jobs: usize,
    /// For every run. The time for exploring is that of the whole plan.
    pub options: Options,
    /// How many runs of each group of failures are shrunk and traced, if not all.
    pub per_group: Option<usize>,
    pub out: &'a Path,
}

/// Gives `collect` what `work` makes of each item as it comes. The work stops once `collect` returns.
pub(super) fn in_parallel<T: Sync, R: Send, C>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
    collect: impl FnOnce(Receiver<R>) -> C,
) -> C {
    let (next, (sender, finished)) = (AtomicUsize::new(0), mpsc::channel());
    std::thread::scope(|scope| {
        for _ in 0..jobs.min(items.len()) {
            let (sender, next, work) = (sender.clone(), &next, &work);
            let mut taken = std::iter::from_fn(move || items.get(next.fetch_add(1, Relaxed)));
            scope.spawn(move || taken.try_for_each(|item| sender.send(work(item)).ok()));
        }
        drop(sender);
        collect(finished)
    })
}

impl Plan<'_> {
    /// The places of this shard's runs.
    pub(super) fn mine(&self) -> impl Iterator<Item = usize> + use<> {
        (self.shard.index - 1..self.runs.len()).step_by(self.shard.count)
    }

    /// Runs this shard, keeping the results on disk up to date.
    pub fn run(&self) -> Result<Results> {
        let mut results =
            Results::new(self.fingerprint(), self.shard, self.mine().map(|index| self.unfinished(index)).collect());
        (results.plusargs, results.explore_s) =
            (self.options.plusargs.clone(), self.options.explore.map(|time| time.as_secs_f64()));
        let rounds = results.runs.len().div_ceil(self.jobs).max(1) as u32;
        results.runs.extend((self.runs.len()..).zip(&self.kept).map(|(index, run)| Run { index, ..run.clone() }));
        save_with_results(&results, self.out)?;

        let explore = self.options.explore.map(|time| time / rounds);
        // A search is too long to repeat.
        let later = self.per_group.filter(|_| explore.is_none());
        let options =
            self.options.changed(|options| (options.explore, options.follows_up) = (explore, later.is_none()));
        self.run_all(&self.mine().collect::<Vec<_>>(), &options, &mut results)?;
        if let Some(count) = later {
            let is_new = |run: &&Run| run.index < self.runs.len();
            let chosen =
                groups(&results).into_iter().flat_map(|group| group.runs.into_iter().filter(is_new).take(count));
            self.run_all(&chosen.map(|run| run.index).collect::<Vec<_>>(), &self.options, &mut results)?;
        }
        Ok(results)
    }

    fn run_all(&self, indices: &[usize], options: &Options, results: &mut Results) -> Result<()> {
        let style =
            ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}").expect("the template is valid");
        let progress = ProgressBar::new(indices.len() as u64).with_style(style);
        let work = |index: &usize| self.finish(*index, options);
        in_parallel(indices, self.jobs, work, |finished| self.collect(finished, results, &progress))?;
        progress.finish_and_clear();
        save_with_results(results, self.out)
    }

    fn collect(&self, finished: Receiver<(Run, Outcome)>, results: &mut Results, progress: &ProgressBar) -> Result<()> {
        let (mut unsaved, mut next_save, mut said) = (false, Instant::now(), HashSet::new());
        loop {
            let patience =
                if unsaved { next_save.saturating_duration_since(Instant::now()) } else { Duration::from_secs(1) };
            match finished.recv_timeout(patience) {
                Ok((mut run, outcome)) => {
                    let slot = run.index / self.shard.count;
                    let earlier = results.runs[slot].finished.then(|| results.runs[slot].clone());
                    progress.suspend(|| tell(&run, &outcome, earlier.is_none(), &mut said));
                    progress.set_message(format!("{}::{}", run.chip, run.scenario));
                    progress.inc(1);
                    match earlier {
                        None => results.add_coverage(&run.chip, outcome.coverage, outcome.extras.code_coverage),
                        // A failure stands, though the scenario may not repeat it.
                        Some(earlier) if run.passed => run = earlier,
                        Some(earlier) => (run.wall_s, run.cause) = (run.wall_s + earlier.wall_s, earlier.cause),
                    }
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

    fn finish(&self, index: usize, options: &Options) -> (Run, Outcome) {
        let ((scenario, seed), started) = (self.runs[index], Instant::now());
        let (outcome, failure) =
            run_one(self.suite, scenario, options.changed(|options| options.seed = seed), self.out);
        let files = outcome.waves.iter().chain(&outcome.extras.wave_files).chain(&outcome.artifacts);
        let files = files.filter_map(|path| Some(path.strip_prefix(self.out).ok()?.to_string_lossy().into_owned()));
        let run = Run {
            passed: failure.is_none(),
            cycles: outcome.cycles,
            checks: outcome.checks,
            wall_s: started.elapsed().as_secs_f64(),
            finished: true,
            failure,
            cause: outcome.extras.cause.clone(),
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

/// What cannot wait for the end. `said` has what is said only once.
fn tell(run: &Run, outcome: &Outcome, is_first: bool, said: &mut HashSet<String>) {
    let name = format!("{}::{}", run.chip, run.scenario);
    if is_first && groups::key(run).is_some_and(|key| said.insert(format!("{key:?}"))) {
        note(format_args!("failing: {name}, seed {}", run.seed));
    }
    let advice = outcome.extras.advice.iter().filter(|advice| run.passed && said.insert((*advice).clone()));
    for warning in run.warnings.iter().filter(|warning| is_about_files(warning)).chain(advice) {
        note(format_args!("warning: {name}: {warning}"));
    }
    if run.warnings.iter().any(|warning| is_lost_file(warning)) {
        mark_loss();
    }
    outcome.extras.summary.iter().for_each(|summary| note(format_args!("{name}: {summary}")));
}
