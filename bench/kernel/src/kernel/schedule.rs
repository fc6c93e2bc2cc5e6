//! When a clock's edges fall, through its stops and changes of rate.

use crate::time::Rate;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

/// Earlier stretches are only for the times in messages.
const MOST_REMEMBERED: usize = 256;

/// Cycles at one rate, from `first_cycle` on. Each begins with a fall.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub origin_ps: u64,
    pub first_cycle: u64,
    pub rate: Rate,
}

impl Stretch {
    pub fn start_ps(self, cycle: u64) -> u64 {
        self.origin_ps + self.rate.edge_ps(2 * cycle.saturating_sub(self.first_cycle))
    }

    pub fn rise_ps(self, cycle: u64) -> u64 {
        self.origin_ps + self.rate.edge_ps(2 * cycle.saturating_sub(self.first_cycle) + 1)
    }

    /// The first cycle that starts at `ps` or later.
    pub fn cycle_from(self, ps: u64) -> u64 {
        let cycles =
            (u128::from(ps.saturating_sub(self.origin_ps)) * u128::from(self.rate.hz)).div_ceil(1_000_000_000_000);
        self.first_cycle + cycles as u64
    }
}

pub struct Schedule {
    present: Cell<Stretch>,
    past: RefCell<VecDeque<Stretch>>,
    /// The cycle that was last asked about and its edges, since finding them takes a long division.
    latest: Cell<Option<(u64, (u64, u64))>>,
}

impl Schedule {
    pub fn new(first: Stretch) -> Self {
        Self { present: Cell::new(first), past: RefCell::default(), latest: Cell::new(None) }
    }

    #[inline]
    pub fn present(&self) -> Stretch {
        self.present.get()
    }

    /// When a cycle of the present stretch falls, and when it rises.
    #[inline]
    pub fn edges_of(&self, cycle: u64) -> (u64, u64) {
        self.latest
            .get()
            .filter(|(known, _)| *known == cycle)
            .map_or_else(|| self.find_edges(cycle), |(_, edges)| edges)
    }

    fn find_edges(&self, cycle: u64) -> (u64, u64) {
        let edges = (self.present().start_ps(cycle), self.present().rise_ps(cycle));
        self.latest.set(Some((cycle, edges)));
        edges
    }

    pub fn begin(&self, stretch: Stretch) {
        self.latest.set(None);
        let mut past = self.past.borrow_mut();
        past.truncate(MOST_REMEMBERED);
        past.push_front(self.present.replace(stretch));
    }

    pub fn start_ps(&self, cycle: u64) -> u64 {
        let (present, past) = (self.present(), self.past.borrow());
        let stretch = std::iter::once(&present).chain(&*past).find(|stretch| stretch.first_cycle <= cycle);
        stretch.or(past.back()).unwrap_or(&present).start_ps(cycle)
    }
}
