//! Sync that the chip must not lock to.

use crate::lm1229::WINDOW;
use crate::lm1229::frequency::{FREE_RUN, JITTER, MAY_LOCK, within};
use crate::lm1229::periods::Periods;

/// The free-run lines that losing lock may take.
const UNLOCK_LINES: u64 = 32;

/// A detector that averages may still rise this many lines after sync leaves the range.
const AVERAGING_LINES: u64 = 16;

/// After this many lines with no edge, sync is absent by any measure.
const SILENT_LINES: u64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    Fast,
    /// Absent sync is the extreme case.
    Slow,
}

/// An unbroken run of sync beyond ±6.2 %, all on one side: a mix of both could average to anything.
#[derive(Clone, Debug)]
pub struct BadSync {
    last_edge: Option<u64>,
    fault: Option<Fault>,
    /// When the fault first showed.
    since: u64,
    periods: Periods,
    /// This run has lasted long enough, or began with a reset.
    proven: bool,
    /// The run just before this one was proven, so HLOCK has had no cause to rise.
    follows_proven: bool,
}

impl Default for BadSync {
    fn default() -> Self {
        Self {
            last_edge: None,
            fault: Some(Fault::Slow),
            since: 0,
            periods: Periods::default(),
            proven: true,
            follows_proven: false,
        }
    }
}

impl BadSync {
    pub fn forbids_lock(&self) -> bool {
        self.proven || self.follows_proven
    }

    pub fn objection_to_rise(&self, now: u64, free_run: u64) -> Option<String> {
        let silence = now - self.last_edge.unwrap_or(0);
        let allowed = SILENT_LINES * free_run + WINDOW;
        if silence > allowed {
            return Some(format!("{silence} clocks without sync; allowed {allowed}"));
        }
        let (lasted, allowed) = (now - self.since, AVERAGING_LINES * free_run);
        (self.fault.is_some() && lasted > allowed)
            .then(|| format!("{lasted} clocks of sync absent or beyond ±6.2 %; allowed {allowed}"))
    }

    /// When the line in progress becomes too long.
    pub fn absent_at(&self, free_run: u64) -> Option<u64> {
        let last = self.last_edge.filter(|_| self.fault != Some(Fault::Slow))?;
        Some(last + within(free_run, MAY_LOCK).end() + 1)
    }

    pub fn proven_at(&self, free_run: u64) -> Option<u64> {
        (self.fault.is_some() && !self.proven).then(|| self.since + UNLOCK_LINES * free_run)
    }

    pub fn advance(&mut self, now: u64, free_run: u64) {
        if self.absent_at(free_run).is_some_and(|at| now >= at) {
            self.begin(now, Some(Fault::Slow));
        }
        self.proven |= self.proven_at(free_run).is_some_and(|at| now >= at);
    }

    pub fn edge(&mut self, now: u64, free_run: u64) {
        let Some(last) = self.last_edge.replace(now) else {
            return;
        };
        let interval = now - last;
        if !self.fault.is_some_and(|fault| self.extend(fault, interval, free_run)) {
            let fast = interval < *within(free_run, MAY_LOCK).start();
            self.begin(now, fast.then_some(Fault::Fast));
        }
    }

    pub fn sync_changed(&mut self, now: u64) {
        // Absent sync is absent at every setting.
        let silent = self.last_edge.is_none_or(|last| now - last > SILENT_LINES * FREE_RUN[0]);
        if !(silent && self.forbids_lock()) {
            self.begin(now, None);
            self.last_edge = Some(now);
        }
    }

    pub fn reset(&mut self, now: u64) {
        *self = Self { last_edge: self.last_edge, since: now, ..Self::default() };
    }

    fn begin(&mut self, now: u64, fault: Option<Fault>) {
        self.follows_proven = std::mem::take(&mut self.proven) && fault.is_some();
        self.fault = fault;
        self.since = now;
        self.periods.clear();
    }

    /// Adds the time between two edges to the run. Returns whether the run survives it.
    fn extend(&mut self, fault: Fault, interval: u64, free_run: u64) -> bool {
        let beyond = |lines, clocks: u64, slack| {
            let range = within(lines * free_run, MAY_LOCK);
            match fault {
                Fault::Fast => clocks < range.start() + slack,
                Fault::Slow => clocks + slack > *range.end(),
            }
        };
        // One wild interval must not carry the average for the good ones after it.
        let line = within(free_run, MAY_LOCK);
        self.periods.push(interval.clamp(line.start() - JITTER, line.end() + JITTER));
        beyond(1, interval, JITTER) && self.periods.stretches().all(|(lines, clocks)| beyond(lines, clocks, 1))
    }
}
