//! Inputs that each follow a pattern of their own, whatever else goes on.

use super::chance::{Rarity, Rng, any_size};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{Alarm, driver, input};
use std::cell::RefCell;
use std::collections::VecDeque;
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
    /// Lines of 4 clocks. One in `seen` of those with something to show lasts until it has, and one in `unseen` of all
    /// is `long`.
    Glimpses {
        seen: u32,
        unseen: u32,
        long: u64,
    },
}

/// How long the line that has just begun must last to show what is on it, if anything is.
pub type Sight = Rc<dyn Fn() -> Option<u64>>;

/// What goes wrong with a train.
#[derive(Clone, Copy, Default)]
pub struct Flaws {
    rarity: Rarity,
    /// A bit for each kind that may come.
    kinds: u8,
    jitter: u64,
}

impl Flaws {
    pub fn draw(rng: &mut Rng) -> Self {
        let jitter = if rng.random_ratio(1, 3) { any_size(rng, 1..=16) } else { 0 };
        Self { rarity: Rarity::draw(rng, 1.0, 1..=16), kinds: rng.random::<u8>() | 1 << rng.random_range(0..8), jitter }
    }
}

/// Gives a wave's values, each with its clocks.
struct Score {
    wave: Wave,
    flaws: Flaws,
    most: u64,
    coming: VecDeque<(u64, u64)>,
    /// A line of [`Wave::Glimpses`] has begun.
    is_in_a_line: bool,
    sight: Sight,
    rng: Rng,
}

impl Score {
    fn next(&mut self) -> (u64, u64) {
        if let Some(step) = self.coming.pop_front() {
            return step;
        }
        let rng = &mut self.rng;
        match self.wave {
            Wave::Level(value) => self.coming.push_back((value, u64::MAX)),
            Wave::Noise { high, low } => self.coming.extend([
                (rng.random_range(1..=self.most), rng.random_range(1..=high)),
                (0, rng.random_range(1..=low)),
            ]),
            Wave::Glimpses { seen, unseen, long } => {
                self.is_in_a_line ^= true;
                let low = match self.is_in_a_line {
                    true => return (1, 2),
                    false if rng.random_ratio(1, unseen) => Some(long),
                    false => rng.random_ratio(1, seen).then(&*self.sight).flatten(),
                };
                return (0, low.unwrap_or(2));
            }
            Wave::Train { width, every } => self.add_period(width, every),
        }
        self.next()
    }

    fn add_period(&mut self, width: u64, every: u64) {
        let (rng, flaws) = (&mut self.rng, self.flaws);
        let pulse = |width: u64, every: u64| {
            let width = width.min(every.saturating_sub(1)).max(1);
            [(1, width), (0, every.saturating_sub(width).max(1))]
        };
        let kind = flaws.rarity.comes(rng).then(|| rng.random_range(0..8)).filter(|kind| flaws.kinds >> kind & 1 == 1);
        let Some(kind) = kind else {
            let every = (every + rng.random_range(0..=2 * flaws.jitter)).saturating_sub(flaws.jitter);
            return self.coming.extend(pulse(width, every));
        };
        let shifted = |rng: &mut Rng, most: u64| {
            let shift = any_size(rng, 1..=most.max(1));
            if rng.random() { every + shift } else { every.saturating_sub(shift).max(2) }
        };
        match kind {
            // A step in phase.
            0 => self.coming.extend(pulse(width, shifted(rng, every / 2))),
            // One edge is out of place.
            1 => {
                let first = shifted(rng, every / 2);
                self.coming.extend([pulse(width, first), pulse(width, 2 * every - first)].concat());
            }
            2 => self.wave = Wave::Train { width, every: shifted(rng, every / 7) },
            // Absent or stuck.
            3 => self.coming.push_back((rng.random_range(0..2), every * rng.random_range(1..=28))),
            // Equalising pulses.
            4 => self.coming.extend(pulse(width / 2, every / 2).repeat(rng.random_range(1..=32))),
            // An extra pulse, or a notch.
            5 => {
                let at = if rng.random() { any_size(rng, 2..=every) } else { rng.random_range(2..=every) };
                self.coming.extend([pulse(width, at), pulse(any_size(rng, 1..=width), every - at)].concat());
            }
            6 => self.coming.extend(pulse(any_size(rng, 1..=every), every)),
            _ => self.coming.extend(pulse(every - any_size(rng, 1..=every - 1), every)),
        }
    }
}

/// What a pin does, in cycles.
struct Part {
    score: Score,
    value: u64,
    due: u64,
    /// The bits that are inverted from one cycle until another.
    poke: (u64, u64, u64),
    /// Nothing moves it before this.
    thaw: u64,
}

/// An input with a driver that plays a wave.
pub struct Player {
    pub name: &'static str,
    pub most: u64,
    pub pin: Input<u64>,
    part: Rc<RefCell<Part>>,
    alarm: Alarm,
}

impl Player {
    pub fn new(name: &'static str, most: u64, sight: Sight) -> Self {
        let (pin, wave, flaws) = (input(name).expect("the chip has that pin"), Wave::Level(0), Flaws::default());
        let score = Score { wave, flaws, most, coming: VecDeque::new(), is_in_a_line: false, sight, rng: rng() };
        let part = Rc::new(RefCell::new(Part { score, value: 0, due: 0, poke: (0, 0, 0), thaw: 0 }));
        let played = Rc::clone(&part);
        let alarm = driver(&[], move |now| {
            let part = &mut *played.borrow_mut();
            if now < part.thaw {
                return Some(part.thaw);
            }
            if now >= part.due {
                let (value, clocks) = part.score.next();
                (part.value, part.due) = (value, now.saturating_add(clocks));
            }
            let (bits, from, until) = part.poke;
            pin.set(if (from..until).contains(&now) { part.value ^ bits } else { part.value });
            [from, until, part.due].into_iter().filter(|cycle| *cycle > now).min()
        });
        Self { name, most, pin, part, alarm }
    }

    /// Puts off all that it was going to do.
    pub fn freeze(&self, clocks: u64) {
        let (part, now) = (&mut *self.part.borrow_mut(), cycle());
        for due in [&mut part.due, &mut part.poke.1, &mut part.poke.2].into_iter().filter(|due| **due >= now) {
            *due = due.saturating_add(clocks);
        }
        part.thaw = part.thaw.max(now + clocks);
    }

    /// It begins after so many clocks.
    pub fn play(&self, wave: Wave, after: u64) {
        let part = &mut *self.part.borrow_mut();
        (part.score.wave, part.score.is_in_a_line, part.due) = (wave, false, cycle() + after);
        part.score.coming.clear();
        if !matches!(wave, Wave::Level(_)) {
            part.value = 0;
        }
        self.alarm.set(0);
    }

    /// The cycle of its wave's next change.
    pub fn due(&self) -> u64 {
        self.part.borrow().due
    }

    /// When its pulses next go to that level, if it has pulses.
    pub fn next_edge(&self, level: u64) -> Option<u64> {
        let Part { score, value, due, .. } = &*self.part.borrow();
        let between = match score.wave {
            Wave::Train { width, .. } => score.coming.front().map_or(width, |(_, clocks)| *clocks),
            Wave::Glimpses { .. } => 2,
            _ => return None,
        };
        Some(if *value == level { due.saturating_add(between) } else { *due })
    }

    /// Stops its pulses, and starts them again so that one goes to that level in the cycle `at`, after `lead_in`
    /// others if there is time. False if it has no pulses.
    pub fn move_edge(&self, level: u64, at: u64, lead_in: u64) -> bool {
        let part = &mut *self.part.borrow_mut();
        let (width, every) = match part.score.wave {
            Wave::Train { width, every } => (width, every),
            Wave::Glimpses { .. } => (2, 4),
            _ => return false,
        };
        part.score.coming = (level == 0).then_some((0, every.saturating_sub(width).max(1))).into_iter().collect();
        (part.score.is_in_a_line, part.value) = (false, level ^ 1);
        part.due = at - every * lead_in.min((at - cycle() - 1) / every);
        self.alarm.set(0);
        true
    }

    pub fn set_flaws(&self, flaws: Flaws) {
        self.part.borrow_mut().score.flaws = flaws;
    }

    /// Inverts some bits for a while, after so many clocks. An earlier poke that is still on ends then instead.
    pub fn poke(&self, bits: u64, after: u64, width: u64) {
        let (poke, now) = (&mut self.part.borrow_mut().poke, cycle());
        let is_on = (poke.1..poke.2).contains(&now);
        *poke = if is_on { (poke.0, poke.1, now + after) } else { (bits, now + after, now + after + width) };
        self.alarm.set(0);
    }
}
