//! Random scenarios: sequences of a type's steps, which shrink when they fail.

mod saved;
mod sequence;
mod shrink;

pub use saved::Step;
pub use sequence::Sequence;

use crate::output::{is_lost_file, lost_file, save_beside};
use crate::rerun::FirstRun;
use crate::simulate::{COMPARED_NOTHING, Failure, Options, Outcome};
use anyhow::Result;
use proptest::strategy::BoxedStrategy;
use sequence::Pool;
use std::path::Path;

/// Simulates a sequence. It may ask for one several times, and gets the same steps each time.
pub(crate) type Play<'a, S> = dyn Fn(&Options, &dyn Fn() -> Sequence<S>) -> Outcome + 'a;

fn play_steps<S: Step>(play: &Play<'_, S>, options: &Options, steps: Vec<S>) -> (Outcome, Vec<usize>) {
    let pool = Pool::of(steps);
    (play(options, &|| pool.sequence()), pool.taken())
}

/// Leaving steps out can cause these failures by itself, so a case never shrinks into one of them.
fn kind(failure: &Failure) -> Option<&'static str> {
    [COMPARED_NOTHING, "hang:", "panic at"].into_iter().find(|start| failure.message.starts_with(start))
}

/// Plays `count` steps of `strategy`. If they fail and the options name files, it shrinks and saves them.
pub(crate) fn run<S: Step>(play: &Play<'_, S>, options: &Options, count: usize, strategy: BoxedStrategy<S>) -> Outcome {
    let (pool, unfiled) = (Pool::random(strategy, count, options.seed), Options { files: None, ..options.clone() });
    let first_run = options.files.is_some().then(FirstRun::begin);
    let whole = play(if options.waves { options } else { &unfiled }, &|| pool.sequence());
    let (Err(original), Some(stem), Some(first_run)) = (&whole.result, &options.files, first_run) else { return whole };

    let (steps, shrunk) = first_run.silently(|| {
        let steps = shrink::shrink(pool.take_trees(), |steps| {
            let (outcome, taken) = play_steps(play, &unfiled, steps);
            outcome.result.is_err_and(|failure| kind(&failure) == kind(original)).then_some(taken)
        });
        (steps.clone(), play_steps(play, options, steps).0)
    });
    let mut failure = shrunk.result.err().unwrap_or_else(|| original.clone());
    failure.context.push(format!("shrunk from {count} steps to {}:", steps.len()));
    failure
        .context
        .extend(steps.iter().map(Step::show).collect::<Vec<_>>().join("\n").lines().map(|line| format!("  {line}")));
    let mut outcome = Outcome { result: Err(failure), waves: shrunk.waves, artifacts: shrunk.artifacts, ..whole };
    outcome.warnings.extend(shrunk.warnings.into_iter().filter(|warning| is_lost_file(warning)));
    let text = S::save(options.seed, &steps).map_err(|error| lost_file("the shrunk steps", format_args!("{error:#}")));
    match text.and_then(|text| save_beside(stem, &format!(".{}", S::EXTENSION), text.as_bytes())) {
        Ok(path) => outcome.artifacts.push(path),
        Err(warning) => outcome.warnings.push(warning),
    }
    outcome
}

/// Plays a saved case, with the seed that it was found with.
pub(crate) fn replay<S: Step>(play: &Play<'_, S>, options: &Options, path: &Path) -> Result<Outcome> {
    let (seed, steps) = S::load(path)?;
    Ok(play_steps(play, &Options { seed, ..options.clone() }, steps).0)
}
