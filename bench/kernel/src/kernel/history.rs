//! What a clock's latest edges sampled.

use std::cell::Cell;

/// How many edges back a pin can be read.
pub const DEPTH: usize = 64;

type Words = Box<[Cell<u64>]>;

/// A ring of copies of the words, each after its cycle. A copy holds from its edge until the next one's.
pub struct History {
    copies: [(Cell<u64>, Words); DEPTH],
    latest: Cell<usize>,
}

impl History {
    pub fn new(words: usize) -> Self {
        Self { copies: std::array::from_fn(|_| (Cell::new(0), vec![Cell::new(0); words].into())), latest: Cell::new(0) }
    }

    /// Room for what the coming edge samples.
    #[inline]
    pub fn next(&self) -> &[Cell<u64>] {
        &self.copies[(self.latest.get() + 1) % DEPTH].1
    }

    /// That room now holds what the edge which ended `cycle` sampled.
    #[inline]
    pub fn commit(&self, cycle: u64) {
        self.latest.set((self.latest.get() + 1) % DEPTH);
        self.copies[self.latest.get()].0.set(cycle);
    }

    pub fn record(&self, cycle: u64, words: impl Iterator<Item = u64>) {
        self.next().iter().zip(words).for_each(|(copy, word)| copy.set(word));
        self.commit(cycle);
    }

    /// What the edge that ended `cycle` sampled.
    pub fn at(&self, cycle: u64) -> &[Cell<u64>] {
        let mut copies = (0..DEPTH).map(|age| &self.copies[(self.latest.get() + DEPTH - age) % DEPTH]);
        &copies.find(|(since, _)| since.get() <= cycle).unwrap_or(&self.copies[0]).1
    }
}
