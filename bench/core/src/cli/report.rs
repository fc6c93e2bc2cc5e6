//! `report`, and the end of every command that leaves results.

use crate::output::OutFolder;
use crate::output::streams::{note, print};
use crate::regress::Suite;
use crate::regress::results::Results;
use crate::report::score::{Metric, Scores};
use anyhow::Result;
use clap::Args;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Of the holes in a metric that misses its goal.
const MOST_LISTED: usize = 30;

/// The arguments of `report`.
#[derive(Debug, Args)]
pub struct ReportArgs {
    /// The --out folder of a run or a merge
    #[arg(value_name = "DIR", default_value = "out")]
    dir: PathBuf,
    /// Fail if any chip's functional coverage is below this
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_functional: Option<f64>,
    /// Fail if any chip's RTL line coverage is below this
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_line: Option<f64>,
    /// Fail if any chip's toggle coverage is below this
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_toggle: Option<f64>,
}

fn percent(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|percent| (0.0..=100.0).contains(percent))
        .ok_or_else(|| "write a number from 0 to 100".into())
}

impl ReportArgs {
    /// Carries it out, and returns whether everything passed.
    pub fn execute(self, suite: &Suite) -> Result<bool> {
        let _out = self.dir.is_dir().then(|| OutFolder::take(&self.dir)).transpose()?;
        let results = Results::load(&self.dir)?;
        let scores = conclude(suite, &results, &self.dir)?;
        let goals = Metric::ALL.into_iter().zip([self.min_functional, self.min_line, self.min_toggle]);
        let missed = goals.filter(|&(metric, goal)| goal.is_some_and(|goal| !meets(&scores, metric, goal))).count();
        Ok(results.passed() && missed == 0)
    }
}

/// Prints how a metric misses its goal, if it does.
fn meets(scores: &Scores, metric: Metric, goal: f64) -> bool {
    if scores.total(metric).total == 0 {
        print(format_args!("FAIL {} coverage was not measured", metric.name()));
        return false;
    }
    let short: Vec<_> = scores
        .chips
        .iter()
        .filter(|(_, tallies)| tallies[metric as usize].percent().is_some_and(|percent| percent < goal))
        .collect();
    for (chip, tallies) in &short {
        print(format_args!("FAIL {chip}: {} coverage is {}, below {goal} %", metric.name(), tallies[metric as usize]));
        let holes = scores.open_holes().filter(|hole| hole.metric == metric && hole.chip == **chip);
        holes.take(MOST_LISTED).for_each(|hole| print(format_args!("  {}", hole.name)));
    }
    short.is_empty()
}

/// Writes the report, and prints the coverage and the verdict.
pub(super) fn conclude(suite: &Suite, results: &Results, dir: &Path) -> Result<Scores> {
    let (page, scores) = crate::report::write(suite, results, dir)?;
    // After a filter or in a shard it would be no news.
    let ran: HashSet<(&str, &str)> =
        results.runs.iter().map(|run| (run.chip.as_str(), run.scenario.as_str())).collect();
    let ran_whole =
        |chip: &str| suite.scenarios().iter().all(|known| known.chip() != chip || ran.contains(&(chip, known.name())));
    for hole in scores.open_holes().filter(|hole| hole.metric == Metric::Functional && ran_whole(&hole.chip)) {
        if let Some(assertion) = hole.name.strip_prefix("assertions/").and_then(|name| name.strip_suffix("/triggered"))
        {
            note(format_args!("warning: {}: the assertion {assertion} never triggered", hole.chip));
        }
    }
    note(format_args!("report: {}", page.display()));
    for metric in Metric::ALL.into_iter().filter(|metric| scores.total(*metric).total > 0) {
        print(format_args!("{} coverage: {}", metric.name(), scores.total(metric)));
    }
    print(results.summary());
    Ok(scores)
}
