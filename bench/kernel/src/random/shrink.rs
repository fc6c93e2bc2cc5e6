//! Makes a failing sequence as short and as plain as it will go.

use super::saved::Step;
use super::sequence::Tree;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::HashMap;

/// Bounds the simulations that one shrink may take.
const MOST_TRIALS: usize = 4000;
/// Every pair and every run of steps is tried only in a sequence as short as this.
const SHORT: usize = 32;
/// How many random selections of a short sequence are tried when nothing else helps.
const SELECTIONS: usize = 200;

struct Shrinker<S, F> {
    /// Each step of the smallest failing sequence so far, with the tree that can simplify it.
    steps: Vec<(S, Tree<S>)>,
    /// Plays steps. If they fail, it gives the indices of those that were taken.
    fails: F,
    verdicts: HashMap<String, Option<Vec<usize>>>,
}

pub fn shrink<S: Step>(trees: Vec<Tree<S>>, fails: impl FnMut(Vec<S>) -> Option<Vec<usize>>) -> Vec<S> {
    let steps = trees.into_iter().map(|tree| (tree.current(), tree)).collect();
    let mut shrinker = Shrinker { steps, fails, verdicts: HashMap::new() };
    // Each kind of change can make room for the others, so go round until nothing more goes.
    while shrinker.drop_runs() | shrinker.drop_pairs() | shrinker.simplify() || shrinker.drop_any() {}
    shrinker.values(|_| true)
}

impl<S: Step, F: FnMut(Vec<S>) -> Option<Vec<usize>>> Shrinker<S, F> {
    fn values(&self, kept: impl Fn(usize) -> bool) -> Vec<S> {
        self.steps.iter().enumerate().filter(|(index, _)| kept(*index)).map(|(_, (step, _))| step.clone()).collect()
    }

    fn try_steps(&mut self, steps: Vec<S>) -> Option<Vec<usize>> {
        if self.verdicts.len() >= MOST_TRIALS {
            return None;
        }
        self.verdicts.entry(format!("{steps:?}")).or_insert_with(|| (self.fails)(steps)).clone()
    }

    /// Keeps only the steps that `kept` accepts, if it still fails then.
    fn try_keeping(&mut self, kept: impl Fn(usize) -> bool) -> bool {
        let Some(taken) = self.try_steps(self.values(&kept)) else { return false };
        let remaining = std::mem::take(&mut self.steps).into_iter().enumerate().filter(|(index, _)| kept(*index));
        self.steps = remaining
            .enumerate()
            .filter(|(index, _)| taken.binary_search(index).is_ok())
            .map(|(_, (_, step))| step)
            .collect();
        true
    }

    fn drop_runs(&mut self) -> bool {
        let (before, mut size) = (self.steps.len(), self.steps.len());
        while size > 0 {
            let mut start = 0;
            while start < self.steps.len() {
                if !self.try_keeping(|index| !(start..start + size).contains(&index)) {
                    start += size;
                }
            }
            size = (size / 2).min(self.steps.len());
        }
        self.steps.len() < before
    }

    /// A push and its pop can only go together.
    fn drop_pairs(&mut self) -> bool {
        let count = self.steps.len();
        let reach = if count <= SHORT { count } else { 3 };
        let mut pairs = (1..reach).flat_map(|gap| (gap..count).map(move |second| (second - gap, second)));
        pairs.any(|(first, second)| self.try_keeping(|index| index != first && index != second))
    }

    /// A bug at a counter's wrap can need many steps to go at once.
    fn drop_any(&mut self) -> bool {
        let (count, mut rng) = (self.steps.len(), ChaCha8Rng::seed_from_u64(0));
        let runs =
            (3..count).rev().flat_map(|size| (0..=count - size).map(move |start| !(((1_u64 << size) - 1) << start)));
        let mut selections = runs.chain(std::iter::repeat_with(|| rng.random()).take(SELECTIONS));
        count <= SHORT
            && selections.any(|kept| {
                (0..count).any(|index| kept >> index & 1 == 0) && self.try_keeping(|index| kept >> index & 1 == 1)
            })
    }

    fn simplify(&mut self) -> bool {
        let mut simplified = false;
        for index in 0..self.steps.len() {
            let mut more = self.steps[index].1.simplify();
            while more && self.verdicts.len() < MOST_TRIALS {
                let mut steps = self.values(|_| true);
                steps[index] = self.steps[index].1.current();
                let still_fails = self.try_steps(steps).is_some();
                let (step, tree) = &mut self.steps[index];
                if still_fails {
                    simplified |= format!("{step:?}") != format!("{:?}", tree.current());
                    *step = tree.current();
                }
                more = if still_fails { tree.simplify() } else { tree.complicate() || tree.simplify() };
            }
        }
        simplified
    }
}
