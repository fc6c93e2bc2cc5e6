//! Turns the levels of SCL and SDA into edges and conditions, as UM10204 has a slave see them.

use neckboard_core::time::{Rate, ns};

const NEVER: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// SCL rose on the pin in this cycle, which is a little before the filter lets it through, with this on SDA.
    Rise(u64, bool),
    /// SCL fell, likewise.
    Fall(u64),
    Start,
    Stop,
}

#[derive(Clone, Copy)]
struct Filter {
    level: bool,
    /// When the other level, which the pin has now, will have lasted longer than a spike.
    flips_at: u64,
}

impl Filter {
    const LOW: Self = Self { level: false, flips_at: NEVER };

    #[inline]
    fn sample(&mut self, pin: bool, flips_at: u64) {
        self.flips_at = if pin == self.level { NEVER } else { self.flips_at.min(flips_at) };
    }

    #[inline]
    fn flip_if_due(&mut self, cycle: u64) -> bool {
        let due = self.flips_at == cycle;
        if due {
            *self = Self { level: !self.level, flips_at: NEVER };
        }
        due
    }
}

pub struct Decoder {
    spike_clocks: u64,
    hold_clocks: u64,
    scl: Filter,
    sda: Filter,
    /// When a change of SDA under a high SCL will have proved not to be early data.
    condition_at: u64,
}

impl Decoder {
    pub fn new(rate: Rate) -> Self {
        let mut decoder =
            Self { spike_clocks: 0, hold_clocks: 0, scl: Filter::LOW, sda: Filter::LOW, condition_at: NEVER };
        decoder.set_rate(rate);
        decoder
    }

    /// One that forgives no spike and no early data, for judging a master. It starts on a free bus.
    pub fn unfiltered() -> Self {
        let high = Filter { level: true, ..Filter::LOW };
        Self { spike_clocks: 0, hold_clocks: 0, scl: high, sda: high, condition_at: NEVER }
    }

    pub fn set_rate(&mut self, rate: Rate) {
        (self.spike_clocks, self.hold_clocks) = (rate.cycles_within(ns(50)) + 1, rate.cycles_covering(ns(300)));
    }

    /// Lines count as low until seen high, so no START is invented when reset ends.
    pub fn reset(&mut self) {
        (self.scl, self.sda, self.condition_at) = (Filter::LOW, Filter::LOW, NEVER);
    }

    /// Takes the pins at `now`. They were unchanged since the last call, and what that led to has
    /// been taken with [`Self::next_before`].
    #[inline]
    pub fn sample(&mut self, now: u64, scl: bool, sda: bool) {
        self.scl.sample(scl, now + self.spike_clocks);
        self.sda.sample(sda, now + self.spike_clocks);
    }

    /// The next symbol from before cycle `end`.
    #[inline]
    pub fn next_before(&mut self, end: u64) -> Option<Symbol> {
        loop {
            let cycle = self.next_cycle();
            if cycle >= end {
                return None;
            }
            let (scl_flipped, sda_flipped) = (self.scl.flip_if_due(cycle), self.sda.flip_if_due(cycle));
            self.condition_at = NEVER;
            if scl_flipped {
                return Some(if self.scl.level {
                    Symbol::Rise(cycle.saturating_sub(self.spike_clocks), self.sda.level)
                } else {
                    Symbol::Fall(cycle.saturating_sub(self.spike_clocks))
                });
            } else if !sda_flipped {
                return Some(if self.sda.level { Symbol::Stop } else { Symbol::Start });
            } else if self.scl.level {
                self.condition_at = cycle + self.hold_clocks;
            }
        }
    }

    /// Lets a fall of SCL through before it has outlasted a spike. Returns its cycle, and that in which it will have.
    pub fn take_fall_early(&mut self) -> Option<(u64, u64)> {
        let due = Some(self.scl.flips_at).filter(|due| self.scl.level && *due != NEVER)?;
        (self.scl, self.condition_at) = (Filter::LOW, NEVER);
        Some((due.saturating_sub(self.spike_clocks), due))
    }

    #[inline]
    fn next_cycle(&self) -> u64 {
        self.scl.flips_at.min(self.sda.flips_at).min(self.condition_at)
    }

    /// When to look again. Most edges can wait for the next change of a pin, which saves a stop
    /// of the clock loop; conditions cannot, nor edges that somebody has to answer.
    #[inline]
    pub fn next_look(&self, falls_matter: bool, rises_matter: bool) -> Option<u64> {
        let scl_flips = self.scl.flips_at != NEVER;
        let may_be_condition =
            self.condition_at != NEVER || (self.sda.flips_at != NEVER && (self.scl.level || scl_flips));
        (may_be_condition || (scl_flips && if self.scl.level { falls_matter } else { rises_matter }))
            .then(|| self.next_cycle())
    }
}
