//! What the commands that run one simulation share.

use super::print;
use crate::env::Rig;
use crate::regress::Chip;
use crate::regress::runner::{describe_failure, shell_word};
use crate::simulate::{Options, Outcome};
use anyhow::Result;
use clap::Args;
use std::cell::Cell;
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
    seed: Option<u64>,
    /// Leave waves even if it passes
    #[arg(long)]
    waves: bool,
    /// Give the RTL a plusarg
    #[arg(long, value_name = "NAME[=VALUE]")]
    plusarg: Vec<String>,
    /// Where waves go
    #[arg(long, value_name = "DIR", default_value = "out")]
    out: PathBuf,
}

impl Simulation {
    /// Runs `play` on `input`, reports how it went, and returns its value if it passed. `name` is
    /// that of its files.
    ///
    /// `play` gets the function to print with. Its inner error says that the input does not fit the
    /// chip, and becomes this function's.
    pub fn run<I: 'static, T: 'static>(
        &self,
        chip: &Chip,
        name: &str,
        default_seed: Option<u64>,
        input: I,
        play: impl AsyncFn(&Rig, &I, fn(String)) -> Result<Result<T>> + Copy + 'static,
    ) -> Result<Option<T>> {
        let seed = self.seed.or(default_seed).unwrap_or(1);
        let options =
            Options { waves: self.waves, plusargs: self.plusarg.clone(), ..chip.script_options(&self.out, name, seed) };
        let job = Rc::new(Job { input, value: Cell::new(None) });
        let outcome = chip.runner.run(&options, Rc::clone(&job), async move |rig, job: Rc<Job<I, T>>| {
            let value = play(rig, &job.input, print).await?;
            if value.is_err() {
                // Bad input is no failure of the chip, and should leave no waves.
                crate::check::count(1);
            }
            job.value.set(Some(value));
            Ok(())
        });
        let value = job.value.take().transpose()?;
        let passed = report(&format!("{}::{name}", chip.name), &outcome);
        Ok(value.filter(|_| passed))
    }
}

/// What a command shares with a simulation that may be run twice, the second time for its waves.
struct Job<I, T> {
    input: I,
    value: Cell<Option<Result<T>>>,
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
