//! Tasks that wait for a cycle, for a pin to change, or for the cycle's values to settle.

use super::NEVER;
use super::ready::{Ready, Sleeper};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use verilator_sys::Port;

/// The cycle waited for, if any, and a serial number that keeps the order of waking fixed.
pub type WakerKey = (u64, u64);

struct Watch {
    key: WakerKey,
    word: usize,
    mask: u64,
    bits: u64,
    sleeper: Sleeper,
}

/// Looked at only once the values are those that the edge samples.
struct SettledWatch {
    key: WakerKey,
    /// With none, it waits for that moment alone.
    port: Option<&'static Port>,
    old: Vec<u64>,
    /// What the last edge sampled, if `old` was read before the inputs were applied. A return to that is no change.
    sampled: Option<Vec<u64>>,
    sleeper: Sleeper,
}

pub struct Wakers {
    serial: Cell<u64>,
    /// In order. Most are added at one end or the other.
    timers: RefCell<VecDeque<(WakerKey, Sleeper)>>,
    watches: RefCell<Vec<Watch>>,
    settled: RefCell<Vec<SettledWatch>>,
    /// What every cycle asks: when the first timer is due, and whether there is a watch of either kind.
    earliest: Cell<u64>,
    any_watch: Cell<bool>,
}

impl Default for Wakers {
    fn default() -> Self {
        let (timers, watches, settled) = Default::default();
        Self { serial: Cell::new(0), timers, watches, settled, earliest: Cell::new(NEVER), any_watch: Cell::new(false) }
    }
}

fn bits<'a>(port: &'a Port, words: &'a [Cell<u64>]) -> impl Iterator<Item = u64> + 'a {
    words[port.word..][..port.word_count()].iter().map(|word| word.get() & port.mask())
}

impl Wakers {
    #[inline]
    fn key(&self, cycle: u64) -> WakerKey {
        (cycle, self.serial.replace(self.serial.get() + 1))
    }

    #[inline(always)]
    pub fn at_cycle(&self, cycle: u64, sleeper: Sleeper) -> WakerKey {
        let key = self.key(cycle);
        if cycle < self.earliest.get() {
            self.earliest.set(cycle);
            self.timers.borrow_mut().push_front((key, sleeper));
        } else {
            self.insert_timer(key, sleeper);
        }
        key
    }

    fn insert_timer(&self, key: WakerKey, sleeper: Sleeper) {
        let mut timers = self.timers.borrow_mut();
        let place = timers.partition_point(|(other, _)| *other < key);
        timers.insert(place, (key, sleeper));
    }

    pub fn on_change(&self, port: &Port, words: &[Cell<u64>], sleeper: Sleeper) -> WakerKey {
        let (key, mask) = (self.key(NEVER), port.mask());
        for (word, bits) in (port.word..).zip(bits(port, words)) {
            self.watches.borrow_mut().push(Watch { key, word, mask, bits, sleeper: sleeper.clone() });
        }
        self.any_watch.set(true);
        key
    }

    pub fn on_settling(&self, sleeper: Sleeper) -> WakerKey {
        self.add_settled(SettledWatch { key: self.key(NEVER), port: None, old: Vec::new(), sampled: None, sleeper })
    }

    pub fn on_settled_change(
        &self,
        port: &'static Port,
        words: &[Cell<u64>],
        sampled: Option<&[Cell<u64>]>,
        sleeper: Sleeper,
    ) -> WakerKey {
        let (old, sampled) = (bits(port, words).collect(), sampled.map(|words| bits(port, words).collect()));
        self.add_settled(SettledWatch { key: self.key(NEVER), port: Some(port), old, sampled, sleeper })
    }

    fn add_settled(&self, watch: SettledWatch) -> WakerKey {
        let key = watch.key;
        self.settled.borrow_mut().push(watch);
        self.any_watch.set(true);
        key
    }

    /// Whether a wait for settled values goes on. If so, it will wake `sleeper`.
    pub fn renew(&self, key: WakerKey, sleeper: Sleeper) -> bool {
        self.settled
            .borrow_mut()
            .iter_mut()
            .find(|watch| watch.key == key)
            .map(|watch| watch.sleeper = sleeper)
            .is_some()
    }

    pub fn cancel(&self, key: WakerKey) {
        let mut timers = self.timers.borrow_mut();
        if let Ok(place) = timers.binary_search_by_key(&key, |(other, _)| *other) {
            timers.remove(place);
            self.earliest.set(timers.front().map_or(NEVER, |((cycle, _), _)| *cycle));
        } else if key.0 == NEVER {
            self.watches.borrow_mut().retain(|watch| watch.key != key);
            self.settled.borrow_mut().retain(|watch| watch.key != key);
            self.count_watches();
        }
    }

    fn count_watches(&self) {
        self.any_watch.set(!self.watches.borrow().is_empty() || !self.settled.borrow().is_empty());
    }

    #[inline]
    pub fn next_timer(&self) -> u64 {
        self.earliest.get()
    }

    #[inline]
    pub fn any_watch(&self) -> bool {
        self.any_watch.get()
    }

    pub fn awaits_settling(&self) -> bool {
        self.settled.borrow().iter().any(|watch| watch.port.is_none())
    }

    #[inline(always)]
    pub fn fire_timers(&self, now: u64, ready: &Ready) {
        while self.earliest.get() <= now {
            let mut timers = self.timers.borrow_mut();
            let Some((_, sleeper)) = timers.pop_front() else { break };
            self.earliest.set(timers.front().map_or(NEVER, |((cycle, _), _)| *cycle));
            ready.wake(sleeper);
        }
    }

    #[inline(always)]
    pub fn fire_watches(&self, words: &[Cell<u64>], ready: &Ready) {
        if self.any_watch() && self.watches.borrow().iter().any(|watch| watch.is_over(words)) {
            self.wake_watches(words, ready);
        }
    }

    fn wake_watches(&self, words: &[Cell<u64>], ready: &Ready) {
        self.watches
            .borrow_mut()
            .extract_if(.., |watch| watch.is_over(words))
            .for_each(|watch| ready.wake(watch.sleeper));
        self.count_watches();
    }

    /// Wakes the tasks that wait for what the coming edge samples.
    #[inline(always)]
    pub fn fire_settled(&self, words: &[Cell<u64>], ready: &Ready) {
        if self.any_watch() && !self.settled.borrow().is_empty() {
            self.wake_settled(Some(words), ready);
        }
    }

    /// With no `words`, only those who wait for the moment itself.
    pub fn wake_settled(&self, words: Option<&[Cell<u64>]>, ready: &Ready) {
        let is_over = |watch: &mut SettledWatch| {
            let Some((port, words)) = watch.port.zip(words) else { return watch.port.is_none() };
            if let Some(sampled) = watch.sampled.take().filter(|sampled| bits(port, words).eq(sampled.iter().copied()))
            {
                watch.old = sampled;
            }
            bits(port, words).ne(watch.old.iter().copied())
        };
        self.settled.borrow_mut().extract_if(.., is_over).for_each(|watch| ready.wake(watch.sleeper));
        self.count_watches();
    }
}

impl Watch {
    #[inline]
    fn is_over(&self, words: &[Cell<u64>]) -> bool {
        words[self.word].get() & self.mask != self.bits
    }
}
