//! `mutants.json`, which mutation testing leaves for the report. `docs/results.md` describes it.

use crate::regress::results::load_json;
use anyhow::Result;
use serde::Deserialize;
use std::path::Path;

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Killed,
    Survived,
    Equivalent,
}

#[derive(Deserialize)]
pub struct Mutant {
    pub chip: String,
    pub source: String,
    pub change: String,
    pub status: Status,
}

#[derive(Deserialize)]
pub struct Mutants {
    pub seed: u64,
    pub mutants: Vec<Mutant>,
}

impl Mutants {
    pub fn load(dir: &Path) -> Result<Option<Self>> {
        let path = dir.join("mutants.json");
        path.exists().then(|| load_json(&path)).transpose()
    }

    pub fn with(&self, status: Status) -> impl Iterator<Item = &Mutant> {
        self.mutants.iter().filter(move |mutant| mutant.status == status)
    }

    pub fn summary(&self) -> String {
        let (killed, equivalent, all) =
            (self.with(Status::Killed).count(), self.with(Status::Equivalent).count(), self.mutants.len());
        let percent = |of: usize| (1000 * killed / of.max(1)) as f64 / 10.0;
        format!(
            "{:.1} % killed ({killed} of {}); {:.1} % counting the {equivalent} proved equivalent",
            percent(all - equivalent),
            all - equivalent,
            percent(all)
        )
    }
}
