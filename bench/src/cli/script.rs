//! `script`.

use super::print;
use crate::env::Rig;
use crate::regress::runner::{describe_failure, file_stem, shell_word};
use crate::regress::{Chip, Suite};
use crate::script::{LONGEST_RUN, Script};
use crate::simulate::{Options, Outcome};
use anyhow::Result;
use clap::Args;
use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;

/// The flags of a command that runs one simulation.
#[derive(Debug, Args)]
pub(super) struct Simulation {
    /// The chip to run it on
    #[arg(long)]
    pub chip: Option<String>,
    /// Decides the power-up state [default: 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Leave waves even if it passes
    #[arg(long)]
    pub waves: bool,
    /// Where waves go
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
}

impl Simulation {
    /// `name` is that of its files.
    pub fn options(&self, chip: &Chip, name: &str, default_seed: Option<u64>) -> Options {
        let seed = self.seed.or(default_seed).unwrap_or(1);
        let files = Some(file_stem(&self.out, chip.name, name, seed));
        Options { seed, time_limit: 2 * LONGEST_RUN, files, waves: self.waves, top: chip.top, ..Options::default() }
    }
}

/// Prints a simulation's warnings, failure and waves on standard error. Returns whether it passed.
pub fn report<T>(title: &str, outcome: &Outcome<T>) -> bool {
    outcome.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    let again: Vec<String> = std::env::args_os().map(shell_word).collect();
    match (describe_failure(title, outcome, &[again.join(" ")]), &outcome.waves) {
        (Some(failure), _) => eprintln!("{failure}"),
        (None, Some(waves)) => eprintln!("waves: gtkwave {}", shell_word(waves)),
        (None, None) => {}
    }
    outcome.result.is_ok()
}

#[derive(Debug, Args)]
pub struct ScriptArgs {
    #[command(flatten)]
    simulation: Simulation,
    /// The script, or - for standard input
    file: PathBuf,
}

/// What the command learns from a simulation that may be run twice, the second time for its waves.
#[derive(Default)]
struct Progress {
    started: Cell<bool>,
    misfit: RefCell<Option<anyhow::Error>>,
}

impl ScriptArgs {
    pub(super) fn execute(self, suite: &Suite) -> Result<bool> {
        let chip = suite.chip(self.simulation.chip.as_deref())?;
        let script = Rc::new(Script::open(&self.file)?);
        script.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
        let options = self.simulation.options(chip, "script", script.seed());
        let progress = Rc::new(Progress::default());
        let outcome = chip.runner.run(&options, (script, Rc::clone(&progress)), play);
        progress.misfit.take().map_or_else(|| Ok(report(&format!("{}::script", chip.name), &outcome)), Err)
    }
}

async fn play(rig: &Rig, (script, progress): (Rc<Script>, Rc<Progress>)) -> Result<()> {
    if let Err(misfit) = script.fits(rig) {
        // Bad input is no failure of the chip, and should leave no waves.
        progress.misfit.replace(Some(misfit));
        crate::check::count(1);
        return Ok(());
    }
    let printer: fn(String) = if progress.started.replace(true) { drop } else { print };
    script.run(rig, printer).await
}
