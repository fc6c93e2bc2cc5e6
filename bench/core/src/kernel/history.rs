//! What a clock's latest edges sampled.

use std::cell::Cell;

/// How many edges back a pin can be read.
pub const DEPTH: usize = 64;

/// A ring of copies of the words. Each holds from its edge until the next copy's.
pub struct History {
    stride: usize,
    words: Box<[Cell<u64>]>,
    cycles: [Cell<u64>; DEPTH],
    latest: Cell<usize>,
}

impl History {
    pub fn new(stride: usize) -> Self {
        let words = vec![Cell::new(0); stride * DEPTH].into();
        Self { stride, words, cycles: std::array::from_fn(|_| Cell::new(0)), latest: Cell::new(0) }
    }

    /// Room for what the edge that ends `cycle` samples.
    #[inline]
    pub fn next(&self, cycle: u64) -> &[Cell<u64>] {
        let index = (self.latest.get() + 1) % DEPTH;
        self.latest.set(index);
        self.cycles[index].set(cycle);
        &self.words[index * self.stride..][..self.stride]
    }

    pub fn record(&self, cycle: u64, words: &[Cell<u64>]) {
        self.next(cycle).iter().zip(words).for_each(|(copy, word)| copy.set(word.get()));
    }

    /// What the edge that ended `cycle` sampled.
    pub fn at(&self, cycle: u64) -> &[Cell<u64>] {
        let mut indices = (0..DEPTH).map(|age| (self.latest.get() + DEPTH - age) % DEPTH);
        let index = indices.find(|index| self.cycles[*index].get() <= cycle).unwrap_or(0);
        &self.words[index * self.stride..][..self.stride]
    }
}
