//! Inputs that each follow a pattern of their own, whatever else goes on.

use super::Rng;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{Alarm, driver, input};
use std::cell::Cell;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// Times are in clocks.
#[derive(Clone, Copy, Debug)]
pub enum Wave {
    Level(u64),
    /// Pulses of 1.
    Train {
        width: u64,
        every: u64,
    },
    /// Any value, and 0 in between, each for a random time up to its own longest.
    Noise {
        high: u64,
        low: u64,
    },
}

/// Numbers of every size alike.
pub fn any_size(rng: &mut Rng, range: RangeInclusive<u64>) -> u64 {
    let (least, most) = (*range.start() as f64, (*range.end() + 1) as f64);
    (rng.random_range(least.ln()..most.ln()).exp() as u64).clamp(*range.start(), *range.end())
}

/// An input with a driver that plays a wave.
pub struct Player {
    pub name: &'static str,
    pub most: u64,
    /// A new wave, and the cycle in which it begins.
    next: Rc<Cell<Option<(Wave, u64)>>>,
    /// The pin stands still before this cycle.
    thaw: Rc<Cell<u64>>,
    alarm: Alarm,
}

impl Player {
    pub fn new(name: &'static str, most: u64) -> Self {
        let (pin, mut rng) = (input(name).expect("the chip has that pin"), rng());
        let next: Rc<Cell<Option<(Wave, u64)>>> = Rc::default();
        let (given, mut wave, mut due, mut is_high) = (Rc::clone(&next), Wave::Level(0), 0, false);
        let thaw = Rc::new(Cell::new(0));
        let frozen_until = Rc::clone(&thaw);
        let alarm = driver(&[], move |now| {
            if now < frozen_until.get() {
                return Some(frozen_until.get());
            }
            if let Some((new, from)) = given.take() {
                (wave, due, is_high) = (new, from, false);
                pin.set(if matches!(new, Wave::Level(_)) { pin.get() } else { 0 });
            }
            if now >= due {
                is_high = !is_high;
                let (value, clocks) = match (wave, is_high) {
                    (Wave::Level(value), _) => (value, u64::MAX),
                    (Wave::Train { width, .. }, true) => (1, width),
                    (Wave::Train { width, every }, false) => (0, every - width),
                    (Wave::Noise { high, .. }, true) => (rng.random_range(1..=most), rng.random_range(1..=high)),
                    (Wave::Noise { low, .. }, false) => (0, rng.random_range(1..=low)),
                };
                pin.set(value);
                due = now.saturating_add(clocks);
            }
            Some(due)
        });
        Self { name, most, next, thaw, alarm }
    }

    pub fn freeze(&self, clocks: u64) {
        self.thaw.set(cycle() + clocks);
    }

    /// It begins after so many clocks.
    pub fn play(&self, wave: Wave, after: u64) {
        self.next.set(Some((wave, cycle() + after)));
        self.alarm.set(0);
    }
}
