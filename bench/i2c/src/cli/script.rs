//! `script`.

use super::simulation::simulate;
use crate::script::{Host, Output, Script};
use anyhow::Result;
use clap::Args;
use neckboard_core::cli::{SingleRun, note, print, write_file};
use neckboard_core::regress::Suite;
use std::path::{Path, PathBuf};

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
            Ok(()) => script.run_raw(stage, show).await.map(Ok),
            Err(misfit) => Ok(Err(misfit)),
        });
        Ok(played?.is_some())
    }
}

fn show(output: Output) {
    match output {
        Output::Line(line) => print(line),
        // As with `print`, the exit status tells if this fails.
        Output::Raw(bytes) => drop(write_file(Path::new("-"), &bytes)),
    }
}
