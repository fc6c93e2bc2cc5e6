//! An agent's random choices.

use neckboard_core::rng;
use neckboard_core::sim::Drive;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::cell::{Cell, RefCell};
use verilator_sys::{Input, Pin};

/// The longest that random back-pressure stays as it is while the bus is idle.
const LONGEST_NAP: u64 = 64;

pub struct Pace {
    pub gaps: Cell<f64>,
    pub stalls: Cell<f64>,
    /// The fewest and the most.
    pub waits: Cell<(u64, u64)>,
    pub waits_for_both: Cell<f64>,
    pub has_noise: Cell<bool>,
    pub latest_activity: Cell<u64>,
    rng: RefCell<ChaCha8Rng>,
}

impl Pace {
    pub fn new() -> Self {
        Self {
            gaps: Cell::new(0.0),
            stalls: Cell::new(0.0),
            waits: Cell::new((0, 0)),
            waits_for_both: Cell::new(0.5),
            has_noise: Cell::new(true),
            latest_activity: Cell::new(0),
            rng: RefCell::new(rng()),
        }
    }

    #[inline]
    pub fn happens(&self, chance: &Cell<f64>) -> bool {
        chance.get() > 0.0 && self.rng.borrow_mut().random_bool(chance.get())
    }

    #[inline]
    pub fn toss(&self) -> bool {
        self.rng.borrow_mut().random()
    }

    #[inline]
    pub fn wait(&self) -> u64 {
        let (fewest, most) = self.waits.get();
        if fewest == most { fewest } else { self.rng.borrow_mut().random_range(fewest..=most) }
    }

    /// For bits that mean nothing.
    #[inline]
    pub fn noise(&self) -> u64 {
        if self.has_noise.get() { self.rng.borrow_mut().random() } else { 0 }
    }

    /// Gives a pin that means nothing now a random value, or leaves it alone.
    #[inline]
    pub fn scramble(&self, pin: Input<u64>) {
        if self.has_noise.get() {
            pin.set(self.noise() >> (64 - pin.port().width));
        }
    }

    /// Draws back-pressure: each pin gets `stalled` or its opposite. Returns when to draw again.
    #[inline]
    pub fn throttle(&self, pins: impl IntoIterator<Item = Input<u64>>, stalled: bool, now: u64) -> Option<u64> {
        pins.into_iter().for_each(|pin| pin.set((self.happens(&self.stalls) == stalled).into()));
        // An idle bus is drawn for less and less often, so that a lone request can meet a stall too.
        let nap = (now.saturating_sub(self.latest_activity.get()) / 2).clamp(1, LONGEST_NAP);
        (0.0 < self.stalls.get() && self.stalls.get() < 1.0).then_some(now + nap)
    }
}

#[track_caller]
pub fn checked_chance(chance: f64) -> f64 {
    assert!((0.0..=1.0).contains(&chance), "a chance is from 0 to 1, not {chance}");
    chance
}

/// The first of the cycles in which a driver's parts want to be called.
#[inline]
pub fn earliest<const N: usize>(cycles: [Option<u64>; N]) -> Option<u64> {
    cycles.into_iter().flatten().min()
}
