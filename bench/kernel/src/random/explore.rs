//! The long mode: keeps the sequences that reach new coverage, and builds on them.

use super::saved::Step;
use super::sequence::{Pool, Tree};
use super::{Play, play_steps, shrink_and_save};
use crate::rerun::FirstRun;
use crate::run_record::Coverage;
use crate::simulate::{COMPARED_NOTHING, Options, Outcome};
use proptest::strategy::{BoxedStrategy, ValueTree};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// A step that several sequences share, with the means to simplify it.
#[derive(Clone)]
struct Shared<S>(Rc<RefCell<Tree<S>>>);

impl<S: Step> ValueTree for Shared<S> {
    type Value = S;

    fn current(&self) -> S {
        self.0.borrow().current()
    }

    fn simplify(&mut self) -> bool {
        self.0.borrow_mut().simplify()
    }

    fn complicate(&mut self) -> bool {
        self.0.borrow_mut().complicate()
    }
}

#[derive(Clone)]
struct Case<S> {
    seed: u64,
    steps: Vec<Shared<S>>,
}

struct Explorer<'a, S> {
    strategy: &'a dyn Fn() -> BoxedStrategy<S>,
    most_steps: usize,
    rng: ChaCha8Rng,
    kept: Vec<Case<S>>,
    /// For each bin, a bit for each size of count that some run has given it.
    seen: HashMap<String, u8>,
}

impl<S: Step> Explorer<'_, S> {
    /// Mostly few, since short runs are quick to try.
    fn length(&mut self, most: usize) -> usize {
        (most.max(1) as f64).powf(self.rng.random()).round() as usize
    }

    fn fresh(&mut self, most: usize) -> Vec<Shared<S>> {
        let pool = Pool::random((self.strategy)(), self.length(most), self.rng.random());
        pool.sequence().for_each(drop);
        pool.take_trees().into_iter().map(|tree| Shared(Rc::new(RefCell::new(tree)))).collect()
    }

    /// Mostly a recent one, since what is new lies beyond it.
    fn parent(&mut self) -> Case<S> {
        let age = self.length(self.kept.len());
        self.kept[self.kept.len() - age].clone()
    }

    fn stretch(&mut self, of: usize) -> Range<usize> {
        let length = self.length(of).min(of);
        let start = self.rng.random_range(0..=of - length);
        start..start + length
    }

    fn next_case(&mut self) -> Case<S> {
        if self.kept.is_empty() || self.rng.random_ratio(1, 8) {
            return Case { seed: self.rng.random(), steps: self.fresh(self.most_steps) };
        }
        let mut case = self.parent();
        for _ in 0..self.length(4) {
            let end = case.steps.len();
            let part = self.stretch(end);
            let (replaced, new) = match self.rng.random_range(0..7) {
                0 | 1 => (end..end, self.fresh(16)),
                2 => (part.start..end, self.fresh(16)),
                3 => (part.start..part.start, self.fresh(4)),
                4 => (part, Vec::new()),
                5 => (part.end..part.end, case.steps[part].to_vec()),
                _ => {
                    let other = self.parent().steps;
                    (part.end..part.end, other[self.stretch(other.len())].to_vec())
                }
            };
            case.steps.splice(replaced, new);
        }
        case.steps.truncate(self.most_steps);
        case
    }

    /// Whether it hit a new bin, or an old one a new number of times: 1, 2 to 3, 4 to 7, and so on up to 128.
    fn is_new(&mut self, outcome: &Outcome) -> bool {
        let hits = outcome.coverage.iter().chain(&outcome.extras.code_coverage).filter(|(_, hits)| **hits > 0);
        hits.fold(false, |is_new, (bin, hits)| {
            let (size, sizes) = (1 << hits.ilog2().min(7), self.seen.entry(bin.clone()).or_default());
            is_new | (std::mem::replace(sizes, *sizes | size) & size == 0)
        })
    }
}

fn add(total: &mut Coverage, more: Coverage) {
    more.into_iter().for_each(|(bin, hits)| *total.entry(bin).or_default() += hits);
}

/// Searches until a sequence fails or `budget` is spent. One seed always tries the same sequences in the same order.
pub(super) fn explore<S: Step>(
    play: &Play<'_, S>,
    options: &Options,
    most_steps: usize,
    strategy: &dyn Fn() -> BoxedStrategy<S>,
    budget: Duration,
) -> Outcome {
    let rng = ChaCha8Rng::seed_from_u64(options.seed);
    let mut explorer = Explorer { strategy, most_steps, rng, kept: Vec::new(), seen: HashMap::new() };
    let (began, first_run, mut total, mut tried) = (Instant::now(), FirstRun::begin(), None::<Outcome>, 0);
    loop {
        let case = explorer.next_case();
        let unfiled = Options { seed: case.seed, files: None, ..options.clone() };
        let (mut outcome, taken) = play_steps(play, &unfiled, case.steps.iter().map(Shared::current).collect());
        let case = Case { steps: taken.into_iter().map(|index| case.steps[index].clone()).collect(), ..case };
        // A sequence may be too short to compare anything. That fails the search only if they all are.
        let is_empty = outcome.result.as_ref().is_err_and(|failure| failure.message.starts_with(COMPARED_NOTHING));
        let has_failed = outcome.result.is_err() && !is_empty;
        if outcome.result.is_ok() && explorer.is_new(&outcome) {
            explorer.kept.push(case.clone());
        }
        if let Some(before) = total.take() {
            (outcome.cycles, outcome.checks) = (outcome.cycles + before.cycles, outcome.checks + before.checks);
            add(&mut outcome.coverage, before.coverage);
            add(&mut outcome.extras.code_coverage, before.extras.code_coverage);
            outcome.result = if is_empty { before.result } else { outcome.result };
        }
        tried += 1;
        outcome.extras.summary =
            Some(format!("tried {tried} sequences, and kept {} for new coverage", explorer.kept.len()));
        if has_failed {
            let trees: Vec<_> = case.steps.into_iter().map(|step| Box::new(step) as Tree<S>).collect();
            return shrink_and_save(
                play,
                &Options { seed: case.seed, ..options.clone() },
                outcome,
                (trees.len(), trees),
                first_run,
            );
        }
        if began.elapsed() >= budget {
            return outcome;
        }
        total = Some(outcome);
    }
}
