//! Tasks that wait for a cycle, for a pin to change, or for the cycle's values to settle.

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

/// Looked at only once the values are those that the edge samples.
struct SettledWatch {
    key: WakerKey,
    /// With none, it waits for that moment alone.
    port: Option<&'static Port>,
    old: Vec<u64>,
    /// What the last edge sampled, if `old` was read before the inputs were applied. A return to that is no change.
    sampled: Option<Vec<u64>>,
    waker: Waker,
}

pub struct Wakers {
    serial: u64,
    timers: BTreeMap<WakerKey, Waker>,
    /// No timer is due before this.
    earliest: u64,
    watches: Vec<Watch>,
    settled: Vec<SettledWatch>,
}

impl Default for Wakers {
    fn default() -> Self {
        Self { serial: 0, timers: BTreeMap::new(), earliest: NEVER, watches: Vec::new(), settled: Vec::new() }
    }
}

fn bits<'a>(port: &'a Port, words: &'a [Cell<u64>]) -> impl Iterator<Item = u64> + 'a {
    words[port.word..][..port.word_count()].iter().map(|word| word.get() & port.mask())
}

impl Wakers {
    fn key(&mut self, cycle: u64) -> WakerKey {
        self.serial += 1;
        (cycle, self.serial)
    }

    pub fn at_cycle(&mut self, cycle: u64, waker: &Waker) -> WakerKey {
        let key = self.key(cycle);
        self.timers.insert(key, waker.clone());
        self.earliest = self.earliest.min(cycle);
        key
    }

    pub fn on_change(&mut self, port: &Port, words: &[Cell<u64>], waker: &Waker) -> WakerKey {
        let (key, mask) = (self.key(NEVER), port.mask());
        for (word, bits) in (port.word..).zip(bits(port, words)) {
            self.watches.push(Watch { key, word, mask, bits, waker: waker.clone() });
        }
        key
    }

    pub fn on_settling(&mut self, waker: &Waker) -> WakerKey {
        let key = self.key(NEVER);
        self.settled.push(SettledWatch { key, port: None, old: Vec::new(), sampled: None, waker: waker.clone() });
        key
    }

    pub fn on_settled_change(
        &mut self,
        port: &'static Port,
        words: &[Cell<u64>],
        sampled: Option<&[Cell<u64>]>,
        waker: &Waker,
    ) -> WakerKey {
        let (key, old) = (self.key(NEVER), bits(port, words).collect());
        let sampled = sampled.map(|words| bits(port, words).collect());
        self.settled.push(SettledWatch { key, port: Some(port), old, sampled, waker: waker.clone() });
        key
    }

    /// Whether a wait for settled values goes on. If so, it will wake `waker`.
    pub fn renew(&mut self, key: WakerKey, waker: &Waker) -> bool {
        self.settled.iter_mut().find(|watch| watch.key == key).map(|watch| watch.waker.clone_from(waker)).is_some()
    }

    pub fn cancel(&mut self, key: WakerKey) {
        if key.0 != NEVER {
            self.timers.remove(&key);
        } else if self.timers.remove(&key).is_none() {
            self.watches.retain(|watch| watch.key != key);
            self.settled.retain(|watch| watch.key != key);
        }
    }

    pub fn next_timer(&self) -> u64 {
        self.timers.first_key_value().map_or(NEVER, |(key, _)| key.0)
    }

    pub fn awaits_settling(&self) -> bool {
        self.settled.iter().any(|watch| watch.port.is_none())
    }

    /// Wakes those whose wait is over, and returns the cycle of the next timer.
    #[inline]
    pub fn fire(&mut self, now: u64, words: &[Cell<u64>]) -> u64 {
        if self.earliest <= now {
            self.fire_timers(now);
        }
        self.fire_watches(words);
        self.earliest
    }

    pub fn fire_timers(&mut self, now: u64) {
        while let Some(timer) = self.timers.first_entry().filter(|timer| timer.key().0 <= now) {
            timer.remove().wake();
        }
        self.earliest = self.next_timer();
    }

    #[inline]
    pub fn fire_watches(&mut self, words: &[Cell<u64>]) {
        if !self.watches.is_empty() {
            self.wake_watches(words);
        }
    }

    fn wake_watches(&mut self, words: &[Cell<u64>]) {
        for watch in self.watches.extract_if(.., |watch| words[watch.word].get() & watch.mask != watch.bits) {
            watch.waker.wake();
        }
    }

    #[inline]
    pub fn fire_settled(&mut self, words: &[Cell<u64>]) {
        if !self.settled.is_empty() {
            self.wake_settled(Some(words));
        }
    }

    /// With no `words`, only those who wait for the moment itself.
    pub fn wake_settled(&mut self, words: Option<&[Cell<u64>]>) {
        let is_over = |watch: &mut SettledWatch| {
            let Some((port, words)) = watch.port.zip(words) else { return watch.port.is_none() };
            if let Some(sampled) = watch.sampled.take().filter(|sampled| bits(port, words).eq(sampled.iter().copied()))
            {
                watch.old = sampled;
            }
            bits(port, words).ne(watch.old.iter().copied())
        };
        self.settled.extract_if(.., is_over).for_each(|watch| watch.waker.wake());
    }
}
