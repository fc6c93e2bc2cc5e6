//! `replay`.

use super::decode::CaptureFile;
use super::print;
use super::simulation::Simulation;
use crate::capture::replay::Replay;
use crate::env::Rig;
use crate::regress::Suite;
use crate::script::words;
use crate::time::us;
use anyhow::{Result, ensure};
use clap::Args;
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

impl ReplayArgs {
    pub(super) fn execute(self, suite: &Suite) -> Result<bool> {
        let chip = suite.chip(self.simulation.chip.as_deref())?;
        let replay = Replay::new(self.capture.open()?, self.max_idle)?;
        replay.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        let summary = self.simulation.run(chip, "replay", None, (replay, self.as_address), play)?;
        if let Some(summary) = &summary {
            print(format_args!("{summary}; RTL and model agree"));
        }
        Ok(summary.is_some())
    }
}

async fn play(rig: &Rig, (replay, as_address): &(Replay, Option<u8>), print: fn(String)) -> Result<Result<String>> {
    match replay.route(rig, *as_address) {
        Ok(route) => replay.run(rig, route, print).await.map(Ok),
        Err(misfit) => Ok(Err(misfit)),
    }
}
