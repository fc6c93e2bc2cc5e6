//! What the RTL prints.

use crate::output::{Draft, lost_file};
use crate::paths::with_suffix;
use crate::run_record::advise;
use crate::time::{from_ps, show};
use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::PathBuf;
use verilator_sys::Dut;

/// Starts the warning that a `$warning` becomes.
pub const RTL_WARNS: &str = "the RTL warns: ";

/// How many lines stay in memory. The log has them all.
const KEPT_LINES: usize = 1000;
const LOG: &str = ".log";
/// A failure shows this many.
const SHOWN_LINES: usize = 10;
/// A line that `$write` never ends is broken here.
const LONGEST_LINE: usize = 64 * 1024;

#[derive(Default)]
pub struct Console {
    /// Each line with its time.
    lines: VecDeque<(u64, String)>,
    unfinished: (u64, String),
    /// That of the run's files. The log is made with its first line.
    stem: Option<PathBuf>,
    log: Option<io::Result<Draft>>,
}

impl Console {
    pub fn new(stem: Option<PathBuf>) -> Self {
        Self { stem, ..Self::default() }
    }

    /// Takes what the RTL printed at one time. If it has stopped, returns why.
    pub fn take(&mut self, text: &str, ps: u64, stopped: bool) -> Option<String> {
        let (mut error, mut stop) = (None, None);
        for piece in text.split_inclusive('\n') {
            let reported = piece.split_once("%Error: ").or_else(|| piece.split_once("%Fatal: ")).map(|(_, rest)| rest);
            if let Some(why) = piece.strip_prefix(Dut::STOP_MARK) {
                stop = Some(why);
            } else if !piece.contains("$dumpvar ignored") {
                error = error.or(reported.filter(|_| stop.is_none()));
                self.unfinished = (ps, std::mem::take(&mut self.unfinished.1) + piece);
                if piece.ends_with('\n') || self.unfinished.1.len() > LONGEST_LINE {
                    self.end_line();
                }
            }
        }
        stopped.then(|| format!("the RTL stopped: {}", error.or(stop).unwrap_or("no message").trim_end()))
    }

    fn end_line(&mut self) {
        let (ps, text) = std::mem::take(&mut self.unfinished);
        let line = text.trim_end();
        if let Some((_, warning)) = line.split_once("%Warning: ") {
            advise(format!("{RTL_WARNS}{}", warning.replace("Assertion failed in ", "in ")));
        }
        if let Some(stem) = &self.stem
            && let Ok(log) = self.log.get_or_insert_with(|| Draft::of_run(stem, LOG))
            && let Err(error) = writeln!(log, "{}", stamped(ps, line))
        {
            self.log = Some(Err(error));
        }
        if self.lines.len() == KEPT_LINES {
            self.lines.pop_front();
        }
        self.lines.push_back((ps, line.into()));
    }

    /// Returns the log's path, if there is one.
    pub fn close(&mut self) -> Option<Result<PathBuf, String>> {
        if !self.unfinished.1.is_empty() {
            self.end_line();
        }
        let (stem, written) = (self.stem.take()?, self.log.take()?.and_then(Draft::finish));
        Some(written.map_err(|error| lost_file(with_suffix(&stem, LOG).display(), error)))
    }

    /// The last lines, for a failure whose `message` may have one of them already.
    pub fn tail(&self, message: &str) -> Vec<String> {
        let is_in_message =
            |line: &str| message.strip_prefix("the RTL stopped: ").is_some_and(|why| line.ends_with(why));
        let lines = self.lines.iter().rev().filter(|(_, line)| !is_in_message(line)).take(SHOWN_LINES);
        let mut tail: Vec<String> = lines.map(|(ps, line)| format!("  {}", stamped(*ps, line))).collect();
        tail.extend((!tail.is_empty()).then(|| "the RTL last printed:".into()));
        tail.reverse();
        tail
    }

    pub fn into_lines(self) -> Vec<String> {
        self.lines.into_iter().map(|(_, line)| line).collect()
    }
}

fn stamped(ps: u64, line: &str) -> String {
    format!("{}: {line}", show(from_ps(ps)))
}
