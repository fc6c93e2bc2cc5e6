//! The steps that a random scenario takes, drawn as it asks for them.

use crate::check::fail;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::cell::RefCell;
use std::rc::Rc;

/// If this many steps in a row are not allowed, none is.
const MOST_REFUSALS: usize = 10_000;

pub type Tree<S> = Box<dyn ValueTree<Value = S>>;

/// The steps that have been drawn, and which of them the latest run took.
pub struct Pool<S>(Rc<RefCell<Drawn<S>>>);

struct Drawn<S> {
    steps: Vec<S>,
    trees: Vec<Tree<S>>,
    source: Option<Box<dyn FnMut() -> Tree<S>>>,
    count: usize,
    taken: Vec<usize>,
}

impl<S: Clone + std::fmt::Debug + 'static> Pool<S> {
    pub fn of(steps: Vec<S>) -> Self {
        Self(Rc::new(RefCell::new(Drawn {
            count: steps.len(),
            steps,
            trees: Vec::new(),
            source: None,
            taken: Vec::new(),
        })))
    }

    pub fn random(strategy: BoxedStrategy<S>, count: usize, seed: u64) -> Self {
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat());
        let mut runner = TestRunner::new_with_rng(Config::default(), rng);
        let draw = move || {
            // Saved seeds depend on this draw, which is not used.
            let _ = prop::bool::weighted(1.0).new_tree(&mut runner);
            strategy.new_tree(&mut runner).unwrap_or_else(|why| panic!("the strategy gives no step: {why}"))
        };
        let source = Some(Box::new(draw) as Box<dyn FnMut() -> Tree<S>>);
        Self(Rc::new(RefCell::new(Drawn { steps: Vec::new(), trees: Vec::new(), source, count, taken: Vec::new() })))
    }

    /// Starts from the first step again.
    pub fn sequence(&self) -> Sequence<S> {
        self.0.borrow_mut().taken.clear();
        Sequence { pool: Rc::clone(&self.0), next: 0 }
    }

    pub fn taken(&self) -> Vec<usize> {
        self.0.borrow().taken.clone()
    }

    /// Those of the steps that were taken.
    pub fn take_trees(&self) -> Vec<Tree<S>> {
        let (taken, trees) = (self.taken(), std::mem::take(&mut self.0.borrow_mut().trees));
        trees
            .into_iter()
            .enumerate()
            .filter(|(index, _)| taken.binary_search(index).is_ok())
            .map(|(_, tree)| tree)
            .collect()
    }
}

/// A random scenario's steps. Iterate over it, or take them with [`next_allowed`](Self::next_allowed).
pub struct Sequence<S> {
    pool: Rc<RefCell<Drawn<S>>>,
    next: usize,
}

impl<S: Clone + std::fmt::Debug> Sequence<S> {
    /// The next step that `allowed` accepts now, such as no pop while the model's queue is empty. The
    /// others are passed over, so a shrunk case never has one.
    pub fn next_allowed(&mut self, mut allowed: impl FnMut(&S) -> bool) -> Option<S> {
        for _ in 0..MOST_REFUSALS {
            let step = self.draw()?;
            if allowed(&step) {
                self.pool.borrow_mut().taken.push(self.next - 1);
                return Some(step);
            }
        }
        fail(format!("none of {MOST_REFUSALS} random steps in a row was allowed"));
        None
    }

    fn draw(&mut self) -> Option<S> {
        let Drawn { steps, trees, source, count, taken } = &mut *self.pool.borrow_mut();
        if taken.len() == *count {
            return None;
        }
        if self.next == steps.len() {
            let tree = source.as_mut()?();
            steps.push(tree.current());
            trees.push(tree);
        }
        self.next += 1;
        Some(steps[self.next - 1].clone())
    }
}

impl<S: Clone + std::fmt::Debug> Iterator for Sequence<S> {
    type Item = S;

    fn next(&mut self) -> Option<S> {
        self.next_allowed(|_| true)
    }
}
