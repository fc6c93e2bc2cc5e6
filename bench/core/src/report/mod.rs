//! What a regression's results say about sign-off: coverage, the testplan, mutants, and the page
//! that shows them.

mod html;
mod lcov;
mod mutants;
pub(crate) mod score;

use crate::regress::Suite;
use crate::regress::results::{Results, replace_file};
use anyhow::{Context, Result};
use score::Scores;
use std::path::{Path, PathBuf};

const PAGE: &str = "report.html";
const LCOV: &str = "lcov.info";

/// Removes an earlier regression's report, which would pass for that of one that gets interrupted.
pub(crate) fn remove(dir: &Path) -> Result<()> {
    for path in [PAGE, LCOV].map(|name| dir.join(name)).iter().filter(|path| path.exists()) {
        std::fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))?;
    }
    Ok(())
}

/// Writes `report.html` and, with code coverage, `lcov.info`. Returns the page and the scores.
pub(crate) fn write(suite: &Suite, results: &Results, dir: &Path) -> Result<(PathBuf, Scores)> {
    let scores = Scores::of(results, &suite.waivers);
    let page = dir.join(PAGE);
    let mutants = mutants::Mutants::load(dir)?;
    replace_file(&page, html::render(suite, results, &scores, mutants.as_ref(), dir).as_bytes())?;
    if !results.code_coverage.is_empty() {
        replace_file(&dir.join(LCOV), lcov::render(results).as_bytes())?;
    }
    Ok((page, scores))
}
