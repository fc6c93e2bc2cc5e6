//! `replay`.

use super::decode::CaptureFile;
use super::simulation::simulate;
use crate::capture::replay::Replay;
use crate::script::numbers;
use anyhow::{Result, ensure};
use clap::Args;
use neckboard_core::cli::{SingleRun, note, print};
use neckboard_core::input::words;
use neckboard_core::regress::Suite;
use neckboard_core::time::us;
use std::time::Duration;

/// Shortening gaps any further would hurry the bits of a standard-mode bus.
const LEAST_IDLE: Duration = us(10);

/// The arguments of `replay`.
#[derive(Debug, Args)]
pub struct ReplayArgs {
    #[command(flatten)]
    run: SingleRun,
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
    numbers::address(&text.to_lowercase())
}

fn parse_idle(text: &str) -> Result<Duration> {
    let idle = words::duration(&text.to_lowercase().replace(' ', ""))?;
    ensure!(idle >= LEAST_IDLE, "it must be at least {LEAST_IDLE:?}");
    Ok(idle)
}

impl ReplayArgs {
    /// Carries it out, and returns whether everything passed.
    pub fn execute(self, suite: &Suite) -> Result<bool> {
        let entry = self.run.entry(suite)?;
        let replay = Replay::new(self.capture.open()?, self.max_idle)?;
        replay.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
        let summary =
            simulate(&self.run, entry, "replay", None, async |stage| match replay.route(stage, self.as_address) {
                Ok(route) => replay.run(stage, route, print).await.map(Ok),
                Err(misfit) => Ok(Err(misfit)),
            })?;
        if let Some(summary) = &summary {
            print(format_args!("{summary}; RTL and model agree"));
        }
        Ok(summary.is_some())
    }
}
