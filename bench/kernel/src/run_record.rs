//! What a simulation gathers for its report, besides the verdict.

use crate::output::save_beside;
use crate::paths::file_name;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// Hits by bin. A key is `group/point/bin`.
pub type Coverage = BTreeMap<String, u64>;

type Collector = Box<dyn FnOnce(&mut Coverage)>;

#[derive(Default)]
pub(crate) struct RunRecord {
    pub seed: u64,
    pub generators: u64,
    pub warnings: Vec<String>,
    /// Those of the warnings that the terminal shows too.
    pub advice: Vec<String>,
    pub artifact_stem: Option<PathBuf>,
    pub artifacts: Vec<PathBuf>,
    pub lines_at_power_up: Coverage,
    pub context: Vec<Box<dyn Fn() -> Option<String>>>,
    pub final_checks: Vec<Box<dyn FnOnce()>>,
    pub coverage: Vec<Collector>,
}

thread_local! {
    pub(crate) static RECORD: RefCell<RunRecord> = RefCell::default();
}

/// More than this many different warnings are one fault, repeated.
const MOST_WARNINGS: usize = 100;
const MOST_ADVICE: usize = 5;

/// Reports something doubtful that does not fail the scenario. Repeats are dropped.
pub fn warn(message: impl ToString) {
    let message = message.to_string();
    tracing::warn!(source = "bench", "{message}");
    keep_warning(message);
}

fn keep_warning(message: String) {
    RECORD.with_borrow_mut(|record| {
        if record.warnings.len() < MOST_WARNINGS && !record.warnings.contains(&message) {
            record.warnings.push(message);
        } else if record.warnings.len() == MOST_WARNINGS {
            record.warnings.push("further warnings are left out".into());
        }
    });
}

/// Takes the warnings so far, for a command that prints them in its own way.
pub fn take_warnings() -> Vec<String> {
    RECORD.with_borrow_mut(|record| std::mem::take(&mut record.warnings))
}

/// A warning about the bench or the RTL itself, which is shown even when the scenario passes.
pub(crate) fn advise(message: String) {
    keep_warning(message.clone());
    RECORD.with_borrow_mut(|record| {
        if record.advice.len() < MOST_ADVICE && !record.advice.contains(&message) {
            record.advice.push(message);
        }
    });
}

/// Adds a line, such as the last transfer, to the message of any failure.
pub fn explain_failure(line: impl Fn() -> Option<String> + 'static) {
    RECORD.with_borrow_mut(|record| record.context.push(Box::new(line)));
}

/// Calls `check` when the scenario has returned and the open windows have closed.
pub fn at_end(check: impl FnOnce() + 'static) {
    RECORD.with_borrow_mut(|record| record.final_checks.push(Box::new(check)));
}

/// Saves a file beside the run's waves and lists it in the report. `name` ends the file's name, as
/// in `diff.png`. `contents` is not called in a run that keeps no files.
pub fn save_artifact(name: &str, contents: impl FnOnce() -> Vec<u8>) {
    let Some(stem) = RECORD.with_borrow(|record| record.artifact_stem.clone()) else { return };
    let saved = save_beside(&stem, &format!(".{}", file_name(name)), &contents());
    RECORD.with_borrow_mut(|record| match saved {
        Ok(path) => record.artifacts.push(path),
        Err(warning) => record.warnings.push(warning),
    });
}

/// A random number generator that follows from the scenario's seed. Each call gives another one.
pub fn rng() -> ChaCha8Rng {
    RECORD.with_borrow_mut(|record| {
        let mut generator = ChaCha8Rng::seed_from_u64(record.seed);
        record.generators += 1;
        generator.set_stream(record.generators);
        generator
    })
}
