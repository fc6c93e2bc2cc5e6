//! Scripts: `i2ctransfer`-style lines, with waits, pins and faults. `docs/scripts.md` has the language.

mod host;
mod lines;
pub(crate) mod numbers;
mod parse;
mod pulses;
mod reader;
mod run;
mod shell;
mod step;
#[cfg(test)]
mod tests;
mod tools;
mod transfer;

pub use host::{Body, Host};
pub use lines::ScriptLines;
pub use parse::Vocabulary;
pub(crate) use transfer::Output;

use anyhow::Result;
use neckboard_core::input;
use std::path::Path;
use std::time::Duration;
use step::Step;

/// The most simulated time that a script may take.
pub(crate) const LONGEST_RUN: Duration = Duration::from_secs(60);

/// A parsed script.
#[derive(Clone, Debug)]
pub struct Script {
    name: String,
    /// Each with its line number.
    steps: Vec<(usize, Step)>,
    seed: Option<u64>,
    warnings: Vec<String>,
}

impl Script {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path, vocabulary: Vocabulary) -> Result<Self> {
        let (name, source) = input::open(path)?;
        reader::read(&name, source, vocabulary)
    }

    /// Parses text. `name` stands before the line number in messages.
    pub fn parse(name: &str, text: &str, vocabulary: Vocabulary) -> Result<Self> {
        reader::read(name, text.as_bytes(), vocabulary)
    }

    /// The script that a random scenario's steps make.
    pub fn of_steps(steps: impl Iterator<Item = ScriptLines>, vocabulary: Vocabulary) -> Result<Self> {
        Self::parse("steps", &steps.map(|step| step.0).collect::<Vec<_>>().join("\n"), vocabulary)
    }

    /// The seed that its `seed` line gives.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// What was doubtful in its text.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
