//! The `neckboard` command.

use clap::Parser;
use neckboard::ScreenArgs;
use neckboard_bench::cli;
use std::process::ExitCode;

#[derive(Parser)]
#[command(name = "neckboard", about = "Checks RTL against its golden models", long_about = None)]
enum Command {
    #[command(flatten)]
    Standard(cli::Command),
    /// Draw what the tube would show, as a PNG
    Screen(ScreenArgs),
}

fn main() -> ExitCode {
    cli::exit_code(Command::try_parse().map_err(Into::into).and_then(|command| match command {
        Command::Standard(command) => command.execute(&neckboard::suite()),
        Command::Screen(args) => args.execute(),
    }))
}
