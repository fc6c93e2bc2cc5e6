//! `cargo neckboard`: starts a testbench for a Verilog top.

mod bench;
mod destination;
mod elaborate;
mod guess;
mod paths;
mod project;
mod sources;

use anyhow::Result;
use bench::Bench;
use clap::{Args, Parser};
use destination::Destination;
use guess::Wiring;
use project::Project;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

/// Testbenches for Verilator, in Rust.
#[derive(Parser)]
#[command(bin_name = "cargo neckboard", version)]
enum Command {
    /// Writes a Cargo project that tests a top module, guessing its clocks and resets
    New(New),
}

#[derive(Args)]
struct New {
    /// The project's folder, which must be new or empty
    dir: PathBuf,
    /// The top module
    #[arg(long, value_name = "NAME")]
    top: String,
    /// Verilog, C or C++ files, or .f lists. They stay where they are
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[arg(long, value_name = "PATH_OR_URL", help = bench::help())]
    bench: Option<String>,
}

fn new(arguments: &New) -> Result<String> {
    let destination = Destination::check(&arguments.dir)?;
    let bench = arguments.bench.as_deref().map_or_else(|| Ok(Bench::built_from()), Bench::parse)?;
    let (sources, mut report) = sources::read(&arguments.files)?;
    let (sources, summary) = elaborate::summarise(&arguments.top, sources)?;
    let wiring = Wiring::guess(&summary);
    let project = Project {
        dir: destination.path(),
        top: &arguments.top,
        bench: &bench,
        sources: &sources,
        summary: &summary,
        wiring: &wiring,
        may_have_latches: elaborate::may_have_latches(&summary),
    };
    destination.write(&project.files())?;

    if !summary.warnings.is_empty() {
        report += &format!("{}\nbuild.rs allows these lint warnings.\n", summary.warnings.join("\n"));
    }
    let dir = arguments.dir.display();
    Ok(format!("{report}{wiring}Correct any wrong guess in `design!` in src/main.rs, and run `cargo test` in {dir}."))
}

fn main() -> ExitCode {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    // Cargo passes the subcommand's own name first.
    if arguments.get(1).is_some_and(|first| first == "neckboard") {
        arguments.remove(1);
    }
    let Command::New(arguments) = Command::parse_from(arguments);
    let (message, status) = match new(&arguments) {
        Ok(report) => (report, ExitCode::SUCCESS),
        Err(error) => (format!("error: {error:#}"), ExitCode::from(2)),
    };
    // A closed pipe is no reason to panic.
    let _ = writeln!(std::io::stderr(), "{}", message.trim_end());
    status
}
