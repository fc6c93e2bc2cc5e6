//! `replay`.

use super::decode::CaptureFile;
use super::print;
use super::script::{Simulation, report};
use crate::capture::replay::Replay;
use crate::env::Rig;
use crate::regress::Suite;
use crate::script::words;
use crate::time::us;
use anyhow::{Result, ensure};
use clap::Args;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

/// Shortening gaps any further would hurry the bits of a standard-mode bus.
const LEAST_IDLE: Duration = us(10);

#[derive(Debug, Args)]
pub struct ReplayArgs {
    #[command(flatten)]
    simulation: Simulation,
    #[command(flatten)]
    capture: CaptureFile,
    /// Give the chip the messages to this 7-bit address [default: its own]
    #[arg(long, value_name = "A", value_parser = parse_address)]
    as_address: Option<u8>,
    /// Shorten every longer gap between edges to this, such as 1ms
    #[arg(long, value_name = "TIME", value_parser = parse_idle)]
    max_idle: Option<Duration>,
}

fn parse_address(text: &str) -> Result<u8> {
    words::address(&text.to_lowercase())
}

fn parse_idle(text: &str) -> Result<Duration> {
    let idle = words::duration(&text.to_lowercase().replace(' ', ""))?;
    ensure!(idle >= LEAST_IDLE, "it must be at least {LEAST_IDLE:?}");
    Ok(idle)
}

/// What a simulation shares with the command. It may be run twice, the second time for its waves.
struct Job {
    replay: Replay,
    as_address: Option<u8>,
    started: Cell<bool>,
    /// The summary, or why the capture does not fit the chip.
    verdict: RefCell<Result<String>>,
}

impl ReplayArgs {
    pub(super) fn execute(self, suite: &Suite) -> Result<bool> {
        let chip = suite.chip(self.simulation.chip.as_deref())?;
        let replay = Replay::new(self.capture.open()?, self.max_idle)?;
        replay.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        let verdict = RefCell::new(Ok(String::new()));
        let job = Rc::new(Job { replay, as_address: self.as_address, started: Cell::new(false), verdict });
        let outcome = chip.runner.run(&self.simulation.options(chip, "replay", None), Rc::clone(&job), play);
        let summary = job.verdict.replace(Ok(String::new()))?;
        let passed = report(&format!("{}::replay", chip.name), &outcome);
        if passed {
            print(format_args!("{summary}; RTL and model agree"));
        }
        Ok(passed)
    }
}

async fn play(rig: &Rig, job: Rc<Job>) -> Result<()> {
    let print_once: fn(String) = if job.started.replace(true) { drop } else { print };
    let verdict = match job.replay.route(rig, job.as_address) {
        Ok(route) => Ok(job.replay.run(rig, route, print_once).await?),
        Err(misfit) => {
            // Bad input is no failure of the chip, and should leave no waves.
            crate::check::count(1);
            Err(misfit)
        }
    };
    *job.verdict.borrow_mut() = verdict;
    Ok(())
}
