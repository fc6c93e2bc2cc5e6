//! When HDRIVE falls and rises.

use super::Tick;
use crate::crossing::{Edge, Omen};

const RAMP_LINES: u64 = 60;

#[derive(Clone, Default)]
pub struct Drive {
    start: u64,
    /// The line's length as it began, and as it stands.
    base: u64,
    length: u64,
    /// How far into a locked line the sync edge belongs.
    aim: Option<u64>,
    /// The lines since HDRIVE was enabled, and the sum of their halves.
    ramp: Option<(u64, u64)>,
}

impl Drive {
    /// `period` is that of the sync, under lock.
    pub fn step(&mut self, tick: &Tick, period: Option<u64>) {
        if let Some(aim) = self.aim.filter(|_| tick.accepted && period.is_some()) {
            let slew = tick.free_run / 16;
            let place = (tick.now - 1 - self.start).clamp(aim - slew, aim + slew);
            self.length = self.base + place - aim;
        }
        if tick.now >= self.next_start() {
            (self.start, self.base) = (tick.now, period.unwrap_or(tick.free_run));
            self.length = self.base;
            self.aim = period.map(|period| (period * (257 * tick.hpos + 0x8000)) >> 17);
            self.ramp = self.ramp.map(|(lines, sum)| (lines + 1, sum + tick.free_run / 2));
        }
        self.ramp = tick.enabled.then(|| self.ramp.unwrap_or_default());
    }

    pub fn next_start(&self) -> u64 {
        self.start + self.length
    }

    pub fn low_until(&self) -> u64 {
        self.start
            + match self.ramp {
                None => 0,
                Some((RAMP_LINES.., _)) => self.base / 2,
                Some((_, sum)) => sum.div_ceil(RAMP_LINES).min(self.base / 2),
            }
    }

    pub fn omens(&self, free_run: u64, hsync: Edge) -> Vec<Omen> {
        let name = match (self.ramp, self.aim) {
            (Some((0, _)), _) => "the soft start begins",
            (Some((lines, _)), _) if lines + 1 == RAMP_LINES => "the soft start ends",
            (_, None) => "a free-running line starts",
            (_, Some(_)) => "a locked line starts",
        };
        let mut omens =
            vec![Omen::at(name, self.next_start(), &[hsync]), Omen::at("HDRIVE rises", self.low_until(), &[])];
        for aim in self.aim.map(|aim| self.start + 1 + aim).into_iter() {
            omens.push(Omen::at("an edge is as early as is followed", aim - free_run / 16, &[hsync]));
            omens.push(Omen::at("an edge is as late as is followed", aim + free_run / 16, &[hsync]));
        }
        omens
    }

    pub fn next_change(&self, now: u64) -> u64 {
        Some(self.low_until()).filter(|end| *end > now).unwrap_or(u64::MAX).min(self.next_start())
    }
}
