//! A run's log: what the RTL prints, and the events of `tracing`.

use crate::output::{Draft, lost_file};
use crate::paths::with_suffix;
use crate::run_record::advise;
use crate::time::{from_ps, show};
use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tracing::Level;
use tracing::level_filters::LevelFilter;
use verilator_sys::Dut;

/// Starts the warning that a `$warning` becomes.
pub const RTL_WARNS: &str = "the RTL warns: ";

/// How many of the RTL's lines stay in memory. The file has them all.
const KEPT_LINES: usize = 1000;
const SUFFIX: &str = ".log";
/// A failure shows this many lines, each cut to this many characters.
const SHOWN_LINES: usize = 10;
const SHOWN_CHARACTERS: usize = 200;
/// A line that `$write` never ends is broken here.
const LONGEST_LINE: usize = 64 * 1024;

pub struct Log {
    level: LevelFilter,
    printed: VecDeque<String>,
    unfinished: (u64, String),
    /// The last lines, as they are in the file.
    tail: VecDeque<String>,
    /// That of the run's files. The file is made with its first line.
    stem: Option<PathBuf>,
    file: Option<io::Result<Draft>>,
}

impl Log {
    pub fn new(stem: Option<PathBuf>, level: LevelFilter) -> Self {
        Self {
            level,
            printed: VecDeque::new(),
            unfinished: (0, String::new()),
            tail: VecDeque::new(),
            stem,
            file: None,
        }
    }

    /// Takes what the RTL printed at one time. If it has stopped, returns why.
    pub fn take_printed(&mut self, text: &str, ps: u64, stopped: bool) -> Option<String> {
        let (mut error, mut stop) = (None, None);
        for piece in text.split_inclusive('\n') {
            if let Some(why) = piece.strip_prefix(Dut::STOP_MARK) {
                stop = Some(why);
            } else if !piece.contains("$dumpvar ignored") {
                error = error.or(reported_error(piece).filter(|_| stop.is_none()));
                self.unfinished = (ps, std::mem::take(&mut self.unfinished.1) + piece);
                if piece.ends_with('\n') || self.unfinished.1.len() > LONGEST_LINE {
                    self.end_printed_line();
                }
            }
        }
        stopped.then(|| format!("the RTL stopped: {}", error.or(stop).unwrap_or("no message").trim_end()))
    }

    fn end_printed_line(&mut self) {
        let (ps, text) = std::mem::take(&mut self.unfinished);
        let line = text.trim_end();
        let warning = line.split_once("%Warning: ").map(|(_, warning)| warning.replace("Assertion failed in ", "in "));
        let level = match (reported_error(line), &warning) {
            (Some(_), _) => Level::ERROR,
            (_, Some(_)) => Level::WARN,
            _ => Level::INFO,
        };
        warning.into_iter().for_each(|warning| advise(format!("{RTL_WARNS}{warning}")));
        self.add(ps, level, "rtl", line);
        if self.printed.len() == KEPT_LINES {
            self.printed.pop_front();
        }
        self.printed.push_back(line.into());
    }

    pub fn add(&mut self, ps: u64, level: Level, source: &str, text: &str) {
        if level > self.level {
            return;
        }
        let line = format!("{:>11} {:5} {source}: {}", show(from_ps(ps)), level.as_str(), text.replace('\n', " | "));
        if let Some(stem) = &self.stem
            && let Ok(file) = self.file.get_or_insert_with(|| Draft::of_run(stem, SUFFIX))
            && let Err(error) = writeln!(file, "{line}")
        {
            self.file = Some(Err(error));
        }
        if self.tail.len() > SHOWN_LINES {
            self.tail.pop_front();
        }
        self.tail.push_back(line);
    }

    /// The last lines, for a failure whose `message` may have one of them already.
    pub fn tail(&mut self, message: &str) -> Vec<String> {
        self.flush();
        let is_in_message =
            |line: &str| message.strip_prefix("the RTL stopped: ").is_some_and(|why| line.ends_with(why));
        let cut = |line: &String| match line.char_indices().nth(SHOWN_CHARACTERS) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.clone(),
        };
        let mut tail: Vec<String> =
            self.tail.iter().rev().filter(|line| !is_in_message(line)).take(SHOWN_LINES).map(cut).collect();
        tail.extend((!tail.is_empty()).then(|| "the log ends:".into()));
        tail.reverse();
        tail
    }

    fn flush(&mut self) {
        if !self.unfinished.1.is_empty() {
            self.end_printed_line();
        }
    }

    /// Returns the file's path. It is kept if `is_wanted`, or if the RTL has printed.
    pub fn close(&mut self, is_wanted: bool) -> Option<Result<PathBuf, String>> {
        self.flush();
        let (stem, file) = (self.stem.take()?, self.file.take().filter(|_| is_wanted || !self.printed.is_empty())?);
        Some(file.and_then(Draft::finish).map_err(|error| lost_file(with_suffix(&stem, SUFFIX).display(), error)))
    }

    pub fn take_lines(&mut self) -> Vec<String> {
        std::mem::take(&mut self.printed).into()
    }
}

/// Whether one of a run's files is its log.
pub fn is_log(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().ends_with(SUFFIX.as_bytes())
}

fn reported_error(line: &str) -> Option<&str> {
    line.split_once("%Error: ").or_else(|| line.split_once("%Fatal: ")).map(|(_, rest)| rest)
}
