//! The subcommands that every suite gets, and what others share with them.
//!
//! Results go to standard output, progress and warnings to standard error. The exit status is 0 for
//! a pass, 1 for a failed check, and 2 for bad usage, bad input or output that cannot be written.

mod recording;
mod report;
mod run;
mod single;

pub use crate::output::streams::{note, print};
pub use report::ReportArgs;
pub use run::{ListArgs, MergeArgs, RunArgs};
pub use single::{SingleRun, report};

use crate::output::{replace, streams};
use anyhow::Result;
use std::path::Path;
use std::process::ExitCode;

/// Turns what a command returned into the exit status, printing any error. Output that was lost is one.
pub fn exit_code(result: Result<bool>) -> ExitCode {
    streams::exit_code(result, 1)
}

/// Writes a file, or standard output for `-`. If that fails, the file stays as it was.
pub fn write_file(path: &Path, contents: &[u8]) -> Result<()> {
    if path != Path::new("-") {
        return replace(path, contents);
    }
    streams::print_bytes(contents);
    Ok(())
}
