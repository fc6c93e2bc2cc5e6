//! `results.json`: what a regression ran and found. `docs/results.md` describes the format.

use crate::input::decoded;
use crate::output::replace;
use crate::run_record::Coverage;
use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path};

const VERSION: u32 = 1;
pub const FILE: &str = "results.json";

/// One scenario with one seed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Run {
    pub chip: String,
    pub scenario: String,
    pub seed: u64,
    pub passed: bool,
    pub cycles: u64,
    pub checks: u64,
    pub wall_s: f64,
    /// False until it has run, so that an interrupted regression does not read as a pass.
    pub finished: bool,
    /// Its place in the whole plan, over all shards.
    pub index: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<String>,
    /// What it shares with other failures of the same bug.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// Relative to the folder of the results.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
}

/// Part `index`, from 1, of `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Results {
    pub version: u32,
    /// The same in all shards of one regression: a hash of every run's chip, scenario and seed.
    pub plan: String,
    pub shard: Shard,
    /// What `--plusarg` and `--explore` gave, for `--failed` to give again.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plusargs: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub explore_s: Option<f64>,
    pub runs: Vec<Run>,
    /// By chip.
    pub coverage: BTreeMap<String, Coverage>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub code_coverage: BTreeMap<String, Coverage>,
}

impl Results {
    pub fn new(plan: String, shard: Shard, runs: Vec<Run>) -> Self {
        let (plusargs, explore_s, coverage, code_coverage) = Default::default();
        Self { version: VERSION, plan, shard, plusargs, explore_s, runs, coverage, code_coverage }
    }

    pub fn load(dir: &Path) -> Result<Self> {
        load_json(&dir.join(FILE))
    }

    pub fn save(&self, dir: &Path) -> Result<()> {
        replace(&dir.join(FILE), (serde_json::to_string_pretty(self)? + "\n").as_bytes())
    }

    pub fn add_coverage(&mut self, chip: &str, functional: Coverage, code: Coverage) {
        for (total, more) in [(&mut self.coverage, functional), (&mut self.code_coverage, code)] {
            if !more.is_empty() {
                let total = total.entry(chip.into()).or_default();
                for (key, hits) in more {
                    let sum = total.entry(key).or_default();
                    *sum = sum.saturating_add(hits);
                }
            }
        }
    }

    pub fn passed(&self) -> bool {
        self.runs.iter().all(|run| run.passed)
    }

    /// A line such as `41 passed, 1 failed`.
    pub fn summary(&self) -> String {
        let count = |wanted: fn(&&Run) -> bool| self.runs.iter().filter(wanted).count();
        let unfinished = count(|run| !run.finished);
        let tail = if unfinished > 0 { format!(", {unfinished} not run") } else { String::new() };
        format!("{} passed, {} failed{tail}", count(|run| run.passed), count(|run| run.finished && !run.passed))
    }
}

/// Reads a JSON file of the current format version.
pub fn load_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let place = || path.display().to_string();
    let mut text = String::new();
    let read = File::open(path).and_then(decoded).and_then(|mut reader| reader.read_to_string(&mut text));
    read.with_context(|| format!("cannot read {}", place()))?;
    let Versioned { version } = serde_json::from_str(&text).with_context(place)?;
    ensure!(version == VERSION, "{}: format version {version} is not the {VERSION} that this release reads", place());
    serde_json::from_str(&text).with_context(place)
}

/// Whether one of a run's files is under the folder of the results, as it should be.
pub fn is_inside(file: &str) -> bool {
    Path::new(file).components().all(|part| matches!(part, Component::Normal(_)))
}
