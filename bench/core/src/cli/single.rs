//! What the commands that run one simulation share.

use super::recording::Recording;
use crate::output::streams::{mark_loss, note};
use crate::output::{OutFolder, is_lost_file};
use crate::regress::one_run::{describe_failure, shell_word};
use crate::regress::{Entry, Suite};
use crate::simulate::{Options, Outcome};
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

/// The flags of a command that runs one simulation.
#[derive(Debug, Args)]
pub struct SingleRun {
    /// The chip to run it on
    #[arg(long, visible_alias = "design")]
    chip: Option<String>,
    /// Decides the power-up state [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    recording: Recording,
    /// Where waves go
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,
}

impl SingleRun {
    /// The design that they choose.
    pub fn entry<'a>(&self, suite: &'a Suite) -> Result<&'a Entry> {
        suite.entry(self.chip.as_deref())
    }

    /// Calls `simulate` with its options, while it has the `--out` folder and that holds no earlier files of this `name`.
    pub fn run<T>(
        &self,
        entry: &Entry,
        name: &str,
        default_seed: Option<u64>,
        simulate: impl FnOnce(Options) -> T,
    ) -> Result<T> {
        let options = self.recording.apply(entry.options(&self.out, name, self.seed.or(default_seed).unwrap_or(1)))?;
        let out = if options.waves || options.log.is_some() {
            OutFolder::take(&self.out)
        } else {
            OutFolder::share(&self.out)
        }?;
        // Files that cannot be removed are no reason to withhold the verdict.
        if let Err(error) = out.clear_scenarios([(entry.name(), name)]) {
            note(format_args!("warning: {error:#}"));
            mark_loss();
        }
        Ok(simulate(options))
    }
}

/// Prints a simulation's warnings, failure and waves on standard error. Returns whether it passed.
pub fn report<T>(title: &str, outcome: &Outcome<T>) -> bool {
    outcome.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
    if outcome.warnings.iter().any(|warning| is_lost_file(warning)) {
        mark_loss();
    }
    let again: Vec<String> = std::env::args_os().map(shell_word).collect();
    match (describe_failure(title, outcome, &[again.join(" ")], |_| true), &outcome.waves) {
        (Some(failure), _) => note(failure),
        (None, Some(waves)) => note(format_args!("waves: gtkwave {}", shell_word(waves))),
        (None, None) => {}
    }
    outcome.result.is_ok()
}
