//! What a chip is about to do, so that other events can be aimed at that very clock.

use neckboard_bench::check::at_end;
use std::cell::RefCell;

/// A pin, and the level that it goes to.
pub type Edge = (&'static str, u64);

/// A timer's end, a limit that a count passes, or an edge that has a special meaning.
#[derive(Clone, Debug)]
pub struct Omen {
    pub name: &'static str,
    /// With none, it comes with the first of `edges`.
    pub cycle: Option<u64>,
    /// The edges that matter most to it. An earlier one would put it off.
    pub edges: Vec<Edge>,
}

impl Omen {
    pub fn at(name: &'static str, cycle: u64, edges: &[Edge]) -> Self {
        Self { name, cycle: Some(cycle), edges: edges.to_vec() }
    }

    pub fn with(name: &'static str, edges: &[Edge]) -> Self {
        Self { name, cycle: None, edges: edges.to_vec() }
    }
}

type Seer = Box<dyn Fn() -> Vec<Omen>>;

thread_local! {
    // Not in the designs' structs, which are public and have no fields.
    static SEER: RefCell<Option<Seer>> = const { RefCell::new(None) };
}

/// Names what gives [`omens`] for the rest of this run.
pub fn foresee_with(seer: impl Fn() -> Vec<Omen> + 'static) {
    SEER.set(Some(Box::new(seer)));
    at_end(|| SEER.set(None));
}

pub fn omens() -> Vec<Omen> {
    SEER.with_borrow(|seer| seer.iter().flat_map(|seer| seer()).collect())
}
