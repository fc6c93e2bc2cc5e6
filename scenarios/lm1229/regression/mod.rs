//! Regression checks of HLOCK and HDRIVE, to the clock.
//!
//! These rules were read off the RTL, so they show that it has changed, and not that it is right. The
//! model's limits, which are from the datasheet, are checked first. `docs/chips/lm1229.md` has both.

mod drive;
mod lock;

use crate::crossing::{Edge, Omen};
use crate::golden::LATENCY;
use std::collections::VecDeque;

/// What happens on one clock of the model's.
#[derive(Clone, Copy, Default)]
pub struct Tick {
    pub now: u64,
    pub free_run: u64,
    pub hpos: u64,
    /// A leading edge of HSYNC, and whether the equalising filter passed it.
    pub edge: bool,
    pub accepted: bool,
    /// Software reset.
    pub abort: bool,
    /// Whether HDRIVE is on as the clock ends.
    pub enabled: bool,
}

/// One pin's changes.
#[derive(Clone)]
struct Edges {
    name: &'static str,
    shown: bool,
    predicted: bool,
    due: VecDeque<u64>,
}

impl Edges {
    fn new(name: &'static str, level: bool) -> Self {
        Self { name, shown: level, predicted: level, due: VecDeque::new() }
    }

    fn predict(&mut self, at: u64, level: bool) {
        self.due.extend((std::mem::replace(&mut self.predicted, level) != level).then_some(at));
    }

    #[inline]
    fn check(&mut self, now: u64, level: bool) -> Result<(), String> {
        let was = std::mem::replace(&mut self.shown, level);
        let complaint = match self.due.pop_front_if(|due| *due <= now) {
            None if level == was => return Ok(()),
            Some(due) if due == now && level != was => return Ok(()),
            None => "too soon".to_owned(),
            Some(due) => format!("late: that was due {} clocks ago", now - due),
        };
        let edge = if was { "falls" } else { "rises" };
        Err(format!("{} {edge} {complaint}, by the regression check that was read off the RTL", self.name))
    }
}

#[derive(Clone)]
pub struct Regression {
    lock: lock::Lock,
    drive: drive::Drive,
    /// It is played once the next sample comes, since a write may still add to it.
    latest: Option<Tick>,
    hdrive: Edges,
    hlock: Edges,
}

impl Default for Regression {
    fn default() -> Self {
        let (hdrive, hlock) = (Edges::new("hdrive_o", true), Edges::new("hlock_o", false));
        Self { lock: Default::default(), drive: Default::default(), latest: None, hdrive, hlock }
    }
}

impl Regression {
    /// Call it on every clock where a tick has an event or either pin changes.
    #[inline]
    pub fn sample(&mut self, next: Tick, hdrive: bool, hlock: bool) -> Result<(), String> {
        self.play_until(next.now);
        self.latest = Some(next);
        self.hlock.check(next.now, hlock).and_then(|()| self.hdrive.check(next.now, hdrive))
    }

    pub fn latest(&mut self) -> &mut Tick {
        self.latest.get_or_insert_default()
    }

    pub fn omens(&self, now: u64, hsync: Edge) -> Vec<Omen> {
        let mut ahead = self.clone();
        ahead.play_until(now + 1);
        [ahead.lock.omens(ahead.drive.next_start(), hsync), ahead.drive.omens(ahead.lock.free_run, hsync)].concat()
    }

    #[inline]
    fn play_until(&mut self, end: u64) {
        while let Some(tick) = self.latest.filter(|tick| tick.now < end) {
            let now = self.play(&tick);
            self.latest = Some(Tick { now, edge: false, accepted: false, abort: false, ..tick });
        }
    }

    /// Returns the next clock on which something happens by itself.
    fn play(&mut self, tick: &Tick) -> u64 {
        let period = self.lock.until.map(|_| self.lock.period);
        self.lock.step(tick);
        self.drive.step(tick, period.filter(|_| self.lock.until.is_some()));
        self.hlock.predict(tick.now + LATENCY, self.lock.until.is_some());
        self.hdrive.predict(tick.now + LATENCY + 1, tick.now >= self.drive.low_until());
        self.drive.next_change(tick.now).min(self.lock.until.unwrap_or(u64::MAX))
    }
}
