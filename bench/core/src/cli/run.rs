//! `list`, `run` and `merge`.

use super::recording::Recording;
use super::report::conclude;
use crate::input::{quote, words};
use crate::output::OutFolder;
use crate::output::streams::{mark_loss, note, print};
use crate::regress::groups::groups;
use crate::regress::merge::Shards;
use crate::regress::results::{Results, Run, Shard};
use crate::regress::runner::{Plan, Runs};
use crate::regress::{Scenario, Suite};
use crate::simulate::Options;
use anyhow::{Context, Result, ensure};
use clap::Args;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Keeps the plan, and `results.json`, within memory.
const MOST_RUNS: u64 = 1_000_000;

#[derive(Debug, Args)]
struct Selection {
    /// Only scenarios with this name or, if none has it, with this in their chip::name
    filter: Option<String>,
    /// Only this chip's scenarios
    #[arg(long, visible_alias = "design")]
    chip: Option<String>,
}

impl Selection {
    fn of<'a>(&self, suite: &'a Suite) -> Result<Vec<&'a Scenario>> {
        let chosen = self.chip.as_deref().map(|name| suite.entries_called(name)).transpose()?;
        let is_chosen = |scenario: &&Scenario| {
            chosen.as_ref().is_none_or(|all| all.iter().any(|entry| entry.name() == scenario.chip()))
        };
        let filter = self.filter.as_deref().unwrap_or_default();
        let candidates = suite.scenarios().iter().filter(is_chosen);
        let exact: Vec<&Scenario> =
            candidates.clone().filter(|scenario| scenario.name() == filter || scenario.full_name() == filter).collect();
        let chosen = if exact.is_empty() {
            candidates.filter(|scenario| scenario.full_name().contains(filter)).collect()
        } else {
            exact
        };
        ensure!(!chosen.is_empty(), "no scenario matches {}; `{} list` shows them all", quote(filter), suite.program);
        Ok(chosen)
    }
}

/// The arguments of `list`.
#[derive(Debug, Args)]
pub struct ListArgs {
    #[command(flatten)]
    selection: Selection,
}

impl ListArgs {
    /// Carries it out, and returns whether everything passed.
    pub fn execute(self, suite: &Suite) -> Result<bool> {
        let scenarios = self.selection.of(suite)?;
        let width = scenarios.iter().map(|scenario| scenario.full_name().len()).max().unwrap_or(0);
        scenarios
            .iter()
            .for_each(|scenario| print(format_args!("{:width$}  {}", scenario.full_name(), scenario.description())));
        Ok(true)
    }
}

/// The arguments of `run`.
#[derive(Debug, Args)]
pub struct RunArgs {
    #[command(flatten)]
    selection: Selection,
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Run each scenario with this many seeds, counting up
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=MOST_RUNS))]
    seeds: u64,
    /// Scenarios at a time [default: one for each core]
    #[arg(long, short, value_name = "J")]
    jobs: Option<NonZeroUsize>,
    /// Run only part I, from 1, of N
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<Shard>,
    #[command(flatten)]
    recording: Recording,
    /// Shrink and trace only this many runs of each kind of failure [default: all]
    #[arg(long, value_name = "N")]
    per_group: Option<usize>,
    /// Run again only what did not pass in the results in --out
    #[arg(long, conflicts_with_all = ["seed", "seeds", "shard"])]
    failed: bool,
    /// Search with the random scenarios for this long in all, guided by coverage: 90s, 10min, 8h
    #[arg(long, value_name = "TIME", value_parser = parse_budget)]
    explore: Option<Duration>,
    /// Where results, waves and the report go
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,
}

fn parse_shard(text: &str) -> Result<Shard, String> {
    let shard = text
        .split_once('/')
        .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }));
    shard
        .filter(|shard| (1..=shard.count).contains(&shard.index))
        .ok_or_else(|| "write I/N with I from 1 to N, such as 1/4".into())
}

fn parse_budget(text: &str) -> Result<Duration> {
    let seconds =
        words::quantity(text, &[("ms", 1e-3), ("s", 1.0), ("min", 60.0), ("h", 3600.0)], "10min (s, min or h)")?;
    Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero()).context("the time must be more than 0")
}

impl RunArgs {
    /// Carries it out, and returns whether everything passed.
    pub fn execute(self, suite: &Suite) -> Result<bool> {
        let mut options = self.recording.apply(Options::default().changed(|options| options.explore = self.explore))?;
        let (runs, kept) = match self.failed {
            true => self.failed_runs(suite, &mut options)?,
            false => (self.chosen_runs(suite)?, Vec::new()),
        };
        ensure!(
            options.explore.is_none() || !options.waves,
            "a search has no one run to record: leave out --waves or --explore"
        );
        if runs.is_empty() {
            print(format_args!("nothing failed in {}", self.out.display()));
            return Ok(true);
        }
        let out = OutFolder::take(&self.out)?;
        crate::report::remove(&out)?;
        out.clear_scenarios(runs.iter().map(|(scenario, _)| (scenario.chip(), scenario.name())))?;
        let jobs = self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let (shard, started) = (self.shard.unwrap_or(Shard::WHOLE), Instant::now());
        let mut plan = Plan { suite, runs, kept, shard, jobs, options, per_group: self.per_group, out: &self.out };
        if let Some(warning) = plan.options.waves.then(|| plan.lack_of_room()).flatten() {
            note(format_args!("warning: {warning}"));
            mark_loss();
            plan.options.waves = false;
        }
        let results = plan.run()?;
        print_failures(&results);
        let cycles: u64 = results.runs.iter().map(|run| run.cycles).sum();
        note(format_args!("{:.1} million cycles in {:.1} s", cycles as f64 / 1e6, started.elapsed().as_secs_f64()));
        conclude(suite, &results, &self.out).map(|_| results.passed())
    }

    fn chosen_runs<'a>(&self, suite: &'a Suite) -> Result<Runs<'a>> {
        let mut scenarios = self.selection.of(suite)?;
        scenarios.retain(|scenario| self.explore.is_none() || scenario.is_random());
        ensure!(!scenarios.is_empty(), "--explore needs a scenario of random steps, and none of those chosen is one");
        let last_seed =
            self.seed.checked_add(self.seeds - 1).context("--seed plus --seeds is beyond the largest seed")?;
        ensure!(
            scenarios.len() as u64 * self.seeds <= MOST_RUNS,
            "that is more than {MOST_RUNS} runs; split the seeds over several regressions"
        );
        Ok(scenarios.iter().flat_map(|&scenario| (self.seed..=last_seed).map(move |seed| (scenario, seed))).collect())
    }

    /// They get the plusargs and the search that they had, unless those are given new values. Also returns the
    /// failures that the selection leaves out.
    fn failed_runs<'a>(&self, suite: &'a Suite, options: &mut Options) -> Result<(Runs<'a>, Vec<Run>)> {
        let last = Results::load(&self.out).context("--failed needs the results of an earlier run")?;
        ensure!(
            last.shard == Shard::WHOLE,
            "{} has one shard: `merge` them, and use --failed on that",
            self.out.display()
        );
        let name = |plusarg: &String| plusarg.split('=').next().map(str::to_owned);
        let given: Vec<_> = options.plusargs.iter().map(name).collect();
        options.plusargs.extend(last.plusargs.into_iter().filter(|plusarg| !given.contains(&name(plusarg))));
        options.explore =
            options.explore.or(last.explore_s.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()));
        let (chosen, mut runs, mut kept) = (self.selection.of(suite)?, Vec::new(), Vec::new());
        for run in last.runs.into_iter().filter(|run| !run.passed) {
            let is_it = |scenario: &&Scenario| scenario.chip() == run.chip && scenario.name() == run.scenario;
            let is_known = suite.scenarios().iter().any(|scenario| is_it(&scenario));
            ensure!(is_known, "{}::{} failed, and is no longer a scenario", run.chip, run.scenario);
            match chosen.iter().copied().find(is_it) {
                Some(scenario) => runs.push((scenario, run.seed)),
                None => kept.push(run),
            }
        }
        ensure!(!runs.is_empty() || kept.is_empty(), "none of the runs that failed is among those chosen");
        Ok((runs, kept))
    }
}

fn print_failures(results: &Results) {
    groups(results).iter().for_each(|group| print(format_args!("{}\n", group.describe())));
}

/// The arguments of `merge`.
#[derive(Debug, Args)]
pub struct MergeArgs {
    /// The --out folder of every shard
    #[arg(required = true, value_name = "DIR")]
    dirs: Vec<PathBuf>,
    /// Where the joined results and the report go
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl MergeArgs {
    /// Carries it out, and returns whether everything passed.
    pub fn execute(self, suite: &Suite) -> Result<bool> {
        let shards = Shards::load(&self.dirs, &self.out)?;
        let out = OutFolder::take(&self.out)?;
        crate::report::remove(&out)?;
        let results = shards.merge(&out)?;
        print_failures(&results);
        conclude(suite, &results, &self.out).map(|_| results.passed())
    }
}
