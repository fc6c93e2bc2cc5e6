//! `script`.

use super::simulation::Simulation;
use crate::env::Rig;
use crate::regress::Suite;
use crate::script::Script;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

#[derive(Debug, Args)]
pub struct ScriptArgs {
    #[command(flatten)]
    simulation: Simulation,
    /// The script, or - for standard input
    file: PathBuf,
}

impl ScriptArgs {
    pub(super) fn execute(self, suite: &Suite) -> Result<bool> {
        let chip = suite.chip(self.simulation.chip.as_deref())?;
        let script = Script::open(&self.file)?;
        script.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(self.simulation.run(chip, "script", script.seed(), script, play)?.is_some())
    }
}

async fn play(rig: &Rig, script: &Script, print: fn(String)) -> Result<Result<()>> {
    match script.fits(rig) {
        Ok(()) => script.run(rig, print).await.map(Ok),
        Err(misfit) => Ok(Err(misfit)),
    }
}
