//! Standard output and error, and what could not be delivered.

use anyhow::{Result, bail, ensure};
use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static RESULTS_LOST: OnceLock<io::Error> = OnceLock::new();
static OTHER_OUTPUT_LOST: AtomicBool = AtomicBool::new(false);

/// Prints a line of results. If that fails, `exit_code` says so, unless the reader has
/// only gone away, as `head` does.
pub fn print(line: impl Display) {
    print_bytes(format!("{line}\n").as_bytes());
}

pub fn print_bytes(bytes: &[u8]) {
    if let Some(error) = deliver(io::stdout().lock(), bytes, rustix::stdio::dup2_stdout) {
        let _ = RESULTS_LOST.set(error);
    }
}

/// Like [`print()`], for a warning or progress on standard error.
pub fn note(line: impl Display) {
    let line = format!("{line}\n");
    if deliver(io::stderr().lock(), line.as_bytes(), rustix::stdio::dup2_stderr).is_some() {
        mark_loss();
    }
}

/// A stream that has failed leads nowhere from then on. So it gets no holes, and a scenario's own prints go on.
fn deliver(mut stream: impl Write, bytes: &[u8], redirect: fn(File) -> rustix::io::Result<()>) -> Option<io::Error> {
    let error = stream.write_all(bytes).and_then(|()| stream.flush()).err()?;
    let _ = File::options().write(true).open("/dev/null").map(redirect);
    (error.kind() != ErrorKind::BrokenPipe).then_some(error)
}

/// Keeps the command from passing, since a file or a warning was lost.
pub fn mark_loss() {
    OTHER_OUTPUT_LOST.store(true, Relaxed);
}

/// A failed check outranks the loss of its waves, but not that of the results themselves.
fn check_delivered(passed: bool) -> Result<bool> {
    if let Some(error) = RESULTS_LOST.get() {
        bail!("cannot write to standard output: {error}");
    }
    ensure!(!passed || !OTHER_OUTPUT_LOST.load(Relaxed), "no check failed, but some output was not written");
    Ok(passed)
}

/// clap gives its help as an error, and would not check that it was written.
fn show_usage(error: anyhow::Error) -> Result<bool> {
    let usage: clap::Error = error.downcast()?;
    match usage.print() {
        _ if usage.use_stderr() => std::process::exit(usage.exit_code()),
        Err(error) if error.kind() != ErrorKind::BrokenPipe => drop(RESULTS_LOST.set(error)),
        _ => {}
    }
    Ok(true)
}

/// Prints any error. `failed` is the status for a failed check.
pub fn exit_code(result: Result<bool>, failed: u8) -> ExitCode {
    match result.or_else(show_usage).and_then(check_delivered) {
        Ok(passed) => ExitCode::from(if passed { 0 } else { failed }),
        Err(error) => {
            note(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
