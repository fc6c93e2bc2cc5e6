//! Steps, and the files that keep a shrunk case.

use crate::input::{self, Lines, quote};
use anyhow::{Context, Result, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::Debug;
use std::path::Path;

const HEADER: &str = "neckboard steps 1";

/// One step of a random scenario. Every type that serde can write and read is one, as is any with `#[step]`.
pub trait Step: Clone + Debug + 'static {
    /// Of the file of a saved case.
    const EXTENSION: &'static str;

    /// As a failure's message lists it.
    fn show(&self) -> String;
    /// The text of a saved case.
    fn save(seed: u64, steps: &[Self]) -> Result<String>;
    /// The seed and the steps of a saved case.
    fn load(path: &Path) -> Result<(u64, Vec<Self>)>;
}

impl<T: Clone + Debug + Serialize + DeserializeOwned + 'static> Step for T {
    const EXTENSION: &'static str = "steps";

    fn show(&self) -> String {
        format!("{self:?}")
    }

    fn save(seed: u64, steps: &[Self]) -> Result<String> {
        steps
            .iter()
            .try_fold(format!("{HEADER}\nseed {seed}\n"), |text, step| Ok(text + &serde_json::to_string(step)? + "\n"))
    }

    fn load(path: &Path) -> Result<(u64, Vec<Self>)> {
        let (name, source) = input::open(path)?;
        let (mut lines, mut has_header, mut seed, mut steps) = (Lines::new(&name, source)?, false, None, Vec::new());
        while let Some(line) = lines.next()? {
            let (text, place) = (line.text.trim(), || format!("{name}:{}", line.number));
            if text.is_empty() || text.starts_with('#') {
            } else if !std::mem::replace(&mut has_header, true) {
                if !text.split_whitespace().eq(HEADER.split(' ')) {
                    bail!("{}: expected `{HEADER}`, not {}", place(), quote(text));
                }
            } else if seed.is_none() {
                let number = text.strip_prefix("seed").and_then(|number| number.trim().parse().ok());
                seed =
                    Some(number.with_context(|| {
                        format!("{}: expected a line such as `seed 7`, not {}", place(), quote(text))
                    })?);
            } else {
                let unreadable = || format!("{}: {} is no {}", place(), quote(text), std::any::type_name::<T>());
                steps.push(serde_json::from_str(text).with_context(unreadable)?);
            }
        }
        Ok((seed.with_context(|| format!("{name}: it ends before its seed"))?, steps))
    }
}
