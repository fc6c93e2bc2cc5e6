//! Random scenarios: sequences of a type's steps, which shrink when they fail.

mod explore;
mod saved;
mod sequence;
mod shrink;
mod strategies;

pub use saved::Step;
pub use sequence::Sequence;
pub use strategies::{long_tail, swarm};

use crate::kernel::is_log;
use crate::output::{is_lost_file, lost_file, save_beside};
use crate::rerun::FirstRun;
use crate::simulate::{Options, Outcome, cause_of};
use anyhow::Result;
use proptest::strategy::BoxedStrategy;
use sequence::{Pool, Tree};
use std::path::Path;

/// Shrinking stops once it has simulated this many clocks, and this many times the failing run.
const SHRINKING_CLOCKS: u64 = 100_000_000;
const SHRINKING_RUNS: u64 = 10;

/// Simulates a sequence. It may ask for one several times, and gets the same steps each time.
#[doc(hidden)]
pub type Play<'a, S> = dyn Fn(&Options, &dyn Fn() -> Sequence<S>) -> Outcome + 'a;

fn play_steps<S: Step>(play: &Play<'_, S>, options: &Options, steps: Vec<S>) -> (Outcome, Vec<usize>) {
    let pool = Pool::of(steps);
    (play(options, &|| pool.sequence()), pool.taken())
}

/// Plays `count` steps of `strategy`. If they fail and the options name files, it shrinks and saves them.
#[doc(hidden)]
pub fn run<S: Step>(
    play: &Play<'_, S>,
    options: &Options,
    count: usize,
    strategy: &dyn Fn() -> BoxedStrategy<S>,
) -> Outcome {
    if let Some(budget) = options.explore {
        return explore::explore(play, options, count, strategy, budget);
    }
    let (pool, unfiled) = (Pool::random(strategy(), count, options.seed), Options { files: None, ..options.clone() });
    let first_run = options.files.is_some().then(FirstRun::begin);
    let whole = play(if options.waves || options.log.is_some() { options } else { &unfiled }, &|| pool.sequence());
    match first_run {
        Some(first_run) => shrink_and_save(play, options, whole, (count, pool.take_trees()), first_run),
        None => whole,
    }
}

/// `whole` is what the steps of `trees` gave. It is returned as it is if they passed, or the options name no files.
fn shrink_and_save<S: Step>(
    play: &Play<'_, S>,
    options: &Options,
    whole: Outcome,
    (count, trees): (usize, Vec<Tree<S>>),
    first_run: FirstRun,
) -> Outcome {
    let (Err(original), Some(stem)) = (&whole.result, &options.files) else { return whole };
    if !options.follows_up {
        return whole;
    }
    // Leaving steps out can cause other failures by itself, or uncover another bug.
    let (unfiled, cause) = (Options { files: None, ..options.clone() }, cause_of(&original.message));
    let mut clocks_left = SHRINKING_CLOCKS.max(original.cycle.saturating_mul(SHRINKING_RUNS));
    let (steps, shrunk) = first_run.silently(|| {
        let steps = shrink::shrink(trees, |steps| {
            let (outcome, taken) = (clocks_left > 0).then(|| play_steps(play, &unfiled, steps))?;
            clocks_left = clocks_left.saturating_sub(outcome.cycles);
            outcome.result.is_err_and(|failure| cause_of(&failure.message) == cause).then_some(taken)
        });
        (steps.clone(), play_steps(play, options, steps).0)
    });
    let mut failure = shrunk.result.err().unwrap_or_else(|| original.clone());
    failure.context.push(format!("shrunk from {count} steps to {}:", steps.len()));
    failure
        .context
        .extend(steps.iter().map(Step::show).collect::<Vec<_>>().join("\n").lines().map(|line| format!("  {line}")));
    let mut outcome = Outcome { result: Err(failure), waves: shrunk.waves, artifacts: shrunk.artifacts, ..whole };
    outcome.extras.wave_files = shrunk.extras.wave_files;
    outcome.warnings.extend(shrunk.warnings.into_iter().filter(|warning| is_lost_file(warning)));
    let text = S::save(options.seed, &steps).map_err(|error| lost_file("the shrunk steps", format_args!("{error:#}")));
    match text.and_then(|text| save_beside(stem, &format!(".{}", S::EXTENSION), text.as_bytes())) {
        Ok(path) => {
            let before_log = outcome.artifacts.iter().take_while(|file| !is_log(file)).count();
            outcome.artifacts.insert(before_log, path);
        }
        Err(warning) => outcome.warnings.push(warning),
    }
    outcome
}

/// Plays a saved case, with the seed that it was found with.
#[doc(hidden)]
pub fn replay<S: Step>(play: &Play<'_, S>, options: &Options, path: &Path) -> Result<Outcome> {
    let (seed, steps) = S::load(path)?;
    Ok(play_steps(play, &Options { seed, ..options.clone() }, steps).0)
}
