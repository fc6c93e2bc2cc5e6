//! The subcommands that every suite gets, and what others share with them.
//!
//! Results go to standard output, progress and warnings to standard error. The exit status is 0 for
//! a pass, 1 for a failed check, and 2 for bad usage or input.

mod report;
mod run;
mod single;

pub use report::ReportArgs;
pub use run::{ListArgs, MergeArgs, RunArgs};
pub use single::{SingleRun, report};

use anyhow::Result;
use std::io::Write;
use std::process::ExitCode;

/// Turns what a command returned into the exit status, printing any error.
pub fn exit_code(result: Result<bool>) -> ExitCode {
    match result {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// Prints a line of results. A reader that has gone away, as `head` does, is no error.
pub fn print(line: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{line}");
}
