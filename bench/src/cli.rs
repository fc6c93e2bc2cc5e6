//! The command line that every suite gets.
//!
//! Results go to standard output, progress and warnings to standard error. The exit status is 0 for
//! a pass, 1 for a failed check or a NACK, and 2 for bad usage, bad input or output that cannot be written.

pub use neckboard_core::cli::{exit_code, note, report, write_file};

use crate::suite::Suite;
use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use neckboard_core::cli::{ListArgs, MergeArgs, ReportArgs, RunArgs};
use std::process::ExitCode;

/// The standard subcommands. Flatten this into a clap enum to add your own beside them.
#[derive(Debug, Subcommand)]
#[non_exhaustive]
pub enum Command {
    /// List the scenarios, each with its description
    List(ListArgs),
    /// Run the regression
    Run(RunArgs),
    /// Run i2ctransfer-style lines against the RTL and the model
    #[cfg(feature = "i2c")]
    Script(neckboard_i2c::cli::ScriptArgs),
    /// Print the I²C messages in a logic analyser's capture
    #[cfg(feature = "i2c")]
    Decode(neckboard_i2c::cli::DecodeArgs),
    /// Drive a capture's master into the RTL and the model
    #[cfg(feature = "i2c")]
    Replay(neckboard_i2c::cli::ReplayArgs),
    /// Join the results of shards into one report
    Merge(MergeArgs),
    /// Write the report again from saved results, and hold coverage to its goals
    Report(ReportArgs),
}

#[derive(Parser)]
#[command(about = "Checks RTL against its golden models", long_about = None)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

impl Command {
    /// Carries it out. Returns whether everything passed; an error is bad usage or input.
    pub fn execute(self, Suite(suite): &Suite) -> Result<bool> {
        match self {
            Self::List(args) => args.execute(suite),
            Self::Run(args) => args.execute(suite),
            #[cfg(feature = "i2c")]
            Self::Script(args) => args.execute(suite),
            #[cfg(feature = "i2c")]
            Self::Decode(args) => args.execute(),
            #[cfg(feature = "i2c")]
            Self::Replay(args) => args.execute(suite),
            Self::Merge(args) => args.execute(suite),
            Self::Report(args) => args.execute(suite),
        }
    }
}

impl Suite {
    /// The `main` of a program with the standard subcommands.
    pub fn main(&self) -> ExitCode {
        let matches = Cli::command().name(self.0.program()).try_get_matches();
        let cli = matches.and_then(|matches| Cli::from_arg_matches(&matches));
        exit_code(cli.map_err(Into::into).and_then(|cli| cli.command.execute(self)))
    }
}
