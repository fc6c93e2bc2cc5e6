//! Tasks that wait for a cycle or for a pin to change.

use super::NEVER;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::task::Waker;
use verilator_sys::Port;

/// The cycle waited for, if any, and a serial number that keeps the order of waking fixed.
pub type WakerKey = (u64, u64);

struct Watch {
    key: WakerKey,
    word: usize,
    mask: u64,
    bits: u64,
    waker: Waker,
}

pub struct Wakers {
    serial: u64,
    timers: BTreeMap<WakerKey, Waker>,
    /// No timer is due before this.
    earliest: u64,
    watches: Vec<Watch>,
}

impl Default for Wakers {
    fn default() -> Self {
        Self { serial: 0, timers: BTreeMap::new(), earliest: NEVER, watches: Vec::new() }
    }
}

impl Wakers {
    pub fn at_cycle(&mut self, cycle: u64, waker: Waker) -> WakerKey {
        self.serial += 1;
        self.timers.insert((cycle, self.serial), waker);
        self.earliest = self.earliest.min(cycle);
        (cycle, self.serial)
    }

    pub fn on_change(&mut self, port: &Port, words: &[Cell<u64>], waker: &Waker) -> WakerKey {
        self.serial += 1;
        let (key, mask) = ((NEVER, self.serial), port.mask());
        for (word, value) in words.iter().enumerate().skip(port.word).take(port.word_count()) {
            self.watches.push(Watch { key, word, mask, bits: value.get() & mask, waker: waker.clone() });
        }
        key
    }

    pub fn cancel(&mut self, key: WakerKey) {
        if self.timers.remove(&key).is_none() {
            self.watches.retain(|watch| watch.key != key);
        }
    }

    /// Wakes those whose wait is over, and returns the cycle of the next timer.
    #[inline]
    pub fn fire(&mut self, now: u64, words: &[Cell<u64>]) -> u64 {
        if self.earliest <= now || !self.watches.is_empty() {
            self.wake(now, words);
        }
        self.earliest
    }

    fn wake(&mut self, now: u64, words: &[Cell<u64>]) {
        if self.earliest <= now {
            while let Some(timer) = self.timers.first_entry().filter(|timer| timer.key().0 <= now) {
                timer.remove().wake();
            }
            self.earliest = self.timers.first_key_value().map_or(NEVER, |(key, _)| key.0);
        }
        for watch in self.watches.extract_if(.., |watch| words[watch.word].get() & watch.mask != watch.bits) {
            watch.waker.wake();
        }
    }
}
