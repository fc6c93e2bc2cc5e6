//! `script`.

use super::simulation::simulate;
use crate::script::{Host, Script};
use anyhow::Result;
use clap::Args;
use neckboard_core::cli::{SingleRun, note, print};
use neckboard_core::regress::Suite;
use std::path::PathBuf;

/// The arguments of `script`.
#[derive(Debug, Args)]
pub struct ScriptArgs {
    #[command(flatten)]
    run: SingleRun,
    /// The script, or - for standard input
    file: PathBuf,
}

impl ScriptArgs {
    /// Carries it out, and returns whether everything passed.
    pub fn execute(self, suite: &Suite) -> Result<bool> {
        let entry = self.run.entry(suite)?;
        let script = Script::open(&self.file, Host::of(entry).vocabulary)?;
        script.warnings().iter().for_each(|warning| note(format_args!("warning: {warning}")));
        let played = simulate(&self.run, entry, "script", script.seed(), async |stage| match script.fits(stage) {
            Ok(()) => script.run(stage, print).await.map(Ok),
            Err(misfit) => Ok(Err(misfit)),
        });
        Ok(played?.is_some())
    }
}
