//! The `neckboard` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    neckboard::suite().main()
}
