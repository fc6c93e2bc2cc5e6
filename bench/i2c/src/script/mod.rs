//! Scripts: `i2ctransfer`-style lines, with waits, pins and faults. `docs/scripts.md` has the language.

mod host;
mod i2c_tools;
mod lines;
pub(crate) mod numbers;
mod parse;
mod pulses;
mod run;
mod step;
#[cfg(test)]
mod tests;

pub use host::{Body, Host};
pub use lines::ScriptLines;
pub use parse::Vocabulary;

use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{self, Lines, words};
use std::io::Read;
use std::path::Path;
use std::time::Duration;
use step::Step;

/// The most simulated time that a script may take.
pub(crate) const LONGEST_RUN: Duration = Duration::from_secs(60);
const MOST_STEPS: usize = 1_000_000;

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
        Self::read(&name, source, vocabulary)
    }

    /// Parses text. `name` stands before the line number in messages.
    pub fn parse(name: &str, text: &str, vocabulary: Vocabulary) -> Result<Self> {
        Self::read(name, text.as_bytes(), vocabulary)
    }

    /// The script that a random scenario's steps make.
    pub fn of_steps(steps: impl Iterator<Item = ScriptLines>, vocabulary: Vocabulary) -> Result<Self> {
        Self::parse("steps", &steps.map(|step| step.0).collect::<Vec<_>>().join("\n"), vocabulary)
    }

    fn read(name: &str, source: impl Read, vocabulary: Vocabulary) -> Result<Self> {
        let mut script = Self { name: name.into(), steps: Vec::new(), seed: None, warnings: Vec::new() };
        let mut lines = Lines::new(name, source)?;
        let mut pace = step::Pace::default();
        let (mut first, mut title) = (true, None);
        while let Some(line) = lines.next()? {
            let words = words::split(&line.text);
            // Excel's way of naming the separator.
            if words.is_empty() || words == ["sep="] {
                continue;
            }
            let place = || format!("{name}:{}", line.number);
            let is_first = std::mem::take(&mut first);
            match parse::line(&words, vocabulary).with_context(place) {
                Ok(parse::Parsed::Seed(seed)) => script.seed = Some(seed),
                Ok(parse::Parsed::Step(step)) => {
                    ensure!(
                        pace.add(&step) <= LONGEST_RUN,
                        "{}: the script passes the limit of {LONGEST_RUN:?} of simulated time",
                        place()
                    );
                    ensure!(
                        script.steps.len() < MOST_STEPS,
                        "{}: the script passes the limit of {MOST_STEPS} steps",
                        place()
                    );
                    script.steps.push((line.number, step));
                }
                Err(error) if is_first && parse::could_be_title(&words, vocabulary) => {
                    script.warnings.push(format!(
                        "{}: took {} for a title; make it a # comment",
                        place(),
                        input::quote(line.text.trim())
                    ));
                    title = Some(error);
                }
                Err(error) if is_first && !parse::is_step_name(&words[0], vocabulary) => {
                    bail!("{error:#}; if the line is a title, start it with #")
                }
                Err(error) => return Err(error),
            }
        }
        // With nothing under it, that line was no title.
        title.filter(|_| script.steps.is_empty()).map_or(Ok(script), Err)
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
