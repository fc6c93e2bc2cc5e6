//! The command line that every suite gets.
//!
//! Results go to standard output, progress and warnings to standard error. The exit status is 0 for
//! a pass, 1 for a failed check or a NACK, and 2 for bad usage or input.

mod decode;
mod replay;
mod report;
mod run;
mod script;
mod simulation;

pub use simulation::report;

use crate::regress::Suite;
use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use std::io::Write;
use std::process::ExitCode;

/// The standard subcommands. Flatten this into a clap enum to add your own beside them.
#[derive(Debug, Subcommand)]
#[non_exhaustive]
pub enum Command {
    /// List the scenarios, each with its description
    List(run::ListArgs),
    /// Run the regression
    Run(run::RunArgs),
    /// Run i2ctransfer-style lines against the RTL and the model
    Script(script::ScriptArgs),
    /// Print the I²C messages in a logic analyser's capture
    Decode(decode::DecodeArgs),
    /// Drive a capture's master into the RTL and the model
    Replay(replay::ReplayArgs),
    /// Join the results of shards into one report
    Merge(run::MergeArgs),
    /// Write the report again from saved results, and hold coverage to its goals
    Report(report::ReportArgs),
}

#[derive(Parser)]
#[command(about = "Checks RTL against its golden models", long_about = None)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

impl Command {
    /// Carries it out. Returns whether everything passed; an error is bad usage or input.
    pub fn execute(self, suite: &Suite) -> Result<bool> {
        match self {
            Self::List(args) => args.execute(suite),
            Self::Run(args) => args.execute(suite),
            Self::Script(args) => args.execute(suite),
            Self::Decode(args) => args.execute(),
            Self::Replay(args) => args.execute(suite),
            Self::Merge(args) => args.execute(suite),
            Self::Report(args) => args.execute(suite),
        }
    }
}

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
pub(crate) fn print(line: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{line}");
}

impl Suite {
    /// The `main` of a program with the standard subcommands.
    pub fn main(&self) -> ExitCode {
        let matches = Cli::command().name(self.program).get_matches();
        let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        exit_code(cli.command.execute(self))
    }
}
