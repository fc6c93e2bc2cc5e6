//! Runs a random sequence, and has proptest shrink one that fails.

use super::rig_runner::RigRunner;
use crate::notes::with_suffix;
use crate::random::Steps;
use crate::script::Script;
use crate::simulate::{Options, Outcome};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::collections::HashMap;

/// Ends the name of a shrunk failure's file.
pub const SCRIPT_SUFFIX: &str = ".script";

/// Bounds the simulations that one shrink may take.
const MOST_TRIALS: usize = 3000;

/// Steps, each with whether it is still in the sequence.
type Sequence = Vec<(bool, String)>;

pub fn run(runner: RigRunner, options: &Options, count: usize, step: Steps) -> Outcome {
    let seed = [options.seed.to_le_bytes(); 4].concat();
    let mut proptest = TestRunner::new_with_rng(Config::default(), TestRng::from_seed(RngAlgorithm::ChaCha, &seed));
    // A vector of fixed length cannot lose elements, so each has a flag that shrinks to false.
    let tree = vec![(prop::bool::weighted(1.0), step); count]
        .new_tree(&mut proptest)
        .expect("the strategy rejects too many values");
    let steps = kept(&tree.current());

    let unfiled = Options { files: None, ..options.clone() };
    let whole = play(runner, if options.waves { options } else { &unfiled }, &steps);
    let (Err(original), Some(stem)) = (&whole.result, &options.files) else { return whole };

    let mut verdicts: HashMap<Vec<String>, bool> = HashMap::new();
    let mut fails = |steps: Vec<String>| {
        let allowed = verdicts.len() < MOST_TRIALS;
        *verdicts.entry(steps).or_insert_with_key(|steps| allowed && play(runner, &unfiled, steps).result.is_err())
    };
    let mut steps = shrink(tree, &mut fails);
    // Dropping a late step can free an earlier one, so go round until nothing more goes.
    loop {
        let again: Vec<_> = steps.iter().map(|step| (prop::bool::weighted(1.0), Just(step.clone()))).collect();
        let fewer = shrink(again.new_tree(&mut proptest).expect("constants are never rejected"), &mut fails);
        if std::mem::replace(&mut steps, fewer).len() == steps.len() {
            break;
        }
    }

    let shrunk = play(runner, options, &steps);
    let mut failure = shrunk.result.err().unwrap_or_else(|| original.clone());
    failure.context.push(format!("shrunk from {count} steps to {}:", steps.len()));
    failure.context.extend(steps.iter().flat_map(|step| step.lines()).map(|line| format!("  {line}")));
    let (path, mut outcome) = (
        with_suffix(stem, SCRIPT_SUFFIX),
        Outcome { result: Err(failure), waves: shrunk.waves, artifacts: shrunk.artifacts, ..whole },
    );
    match std::fs::write(&path, format!("seed {}\n{}\n", options.seed, steps.join("\n"))) {
        Ok(()) => outcome.artifacts.push(path),
        Err(error) => outcome.warnings.push(format!("cannot write {}: {error}", path.display())),
    }
    outcome
}

fn kept(sequence: &Sequence) -> Vec<String> {
    sequence.iter().filter(|(keep, _)| *keep).map(|(_, step)| step.clone()).collect()
}

fn shrink(mut tree: impl ValueTree<Value = Sequence>, fails: &mut impl FnMut(Vec<String>) -> bool) -> Vec<String> {
    let mut smallest = kept(&tree.current());
    let mut more = tree.simplify();
    while more {
        let steps = kept(&tree.current());
        more = if fails(steps.clone()) {
            smallest = steps;
            tree.simplify()
        } else {
            tree.complicate() || tree.simplify()
        };
    }
    smallest
}

fn play(runner: RigRunner, options: &Options, steps: &[String]) -> Outcome {
    runner.run(options, steps.join("\n"), async |rig, text: String| Script::parse("steps", &text)?.run(rig, drop).await)
}
