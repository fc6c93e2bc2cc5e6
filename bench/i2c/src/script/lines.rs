//! Script lines as the steps of a random scenario.

use anyhow::Result;
use neckboard_core::input::{self, Lines, words};
use neckboard_core::random::Step;
use std::path::Path;

/// A random step that is a line or a few of a script, so that a shrunk case is a script.
#[derive(Clone, Debug)]
pub struct ScriptLines(pub(super) String);

impl From<String> for ScriptLines {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl Step for ScriptLines {
    const EXTENSION: &'static str = "script";

    fn show(&self) -> String {
        self.0.clone()
    }

    fn save(seed: u64, steps: &[Self]) -> Result<String> {
        Ok(steps.iter().fold(format!("seed {seed}\n"), |text, step| text + &step.0 + "\n"))
    }

    fn load(path: &Path) -> Result<(u64, Vec<Self>)> {
        let (name, source) = input::open(path)?;
        let (mut lines, mut seed, mut steps) = (Lines::new(&name, source)?, 1, Vec::new());
        while let Some(line) = lines.next()? {
            match &words::split(&line.text)[..] {
                [first, number] if first == "seed" => seed = words::number(number, "the seed", u64::MAX)?,
                _ => steps.push(Self(line.text.into_owned())),
            }
        }
        Ok((seed, steps))
    }
}
