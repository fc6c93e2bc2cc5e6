//! What a regression's results say about sign-off: coverage, the testplan, mutants, and the page
//! that shows them.

mod html;
mod lcov;
mod mutants;
pub(crate) mod score;

use crate::output::{OutFolder, replace};
use crate::regress::Suite;
use crate::regress::results::{self, Results};
use anyhow::Result;
use score::Scores;
use std::path::{Path, PathBuf};

const PAGE: &str = "report.html";
const LCOV: &str = "lcov.info";

/// Removes an earlier regression's report, which would pass for that of the next.
pub(crate) fn remove(out: &OutFolder) -> Result<()> {
    out.remove(PAGE)?;
    // Software's coverage tools use this name too.
    let is_foreign = !out.path().join(results::FILE).exists() && lcov::covers_software(&out.path().join(LCOV));
    if is_foreign { Ok(()) } else { out.remove(LCOV) }
}

/// Writes `report.html` and, with code coverage, `lcov.info`. Returns the page and the scores.
pub(crate) fn write(suite: &Suite, results: &Results, dir: &Path) -> Result<(PathBuf, Scores)> {
    let scores = Scores::of(results, &suite.waivers);
    let page = dir.join(PAGE);
    let mutants = mutants::Mutants::load(dir)?;
    replace(&page, html::render(suite, results, &scores, mutants.as_ref(), dir).as_bytes())?;
    if !results.code_coverage.is_empty() {
        replace(&dir.join(LCOV), lcov::render(results).as_bytes())?;
    }
    Ok((page, scores))
}
