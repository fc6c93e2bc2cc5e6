//! HDRIVE's phase and duty cycle under lock.

use super::WINDOW;
use super::drive::Pulse;
use super::frequency::{JITTER, MAY_LOCK, near, within};
use super::periods::Periods;

/// The 24 lines that the loop may take to settle, and the one being judged.
const LINES: usize = 25;

/// The limits on perfectly steady sync, in clocks.
const PHASE_LIMIT: u64 = 8;
const LOW_LIMIT: u64 = 2;

/// An accepted sync edge that HDRIVE has yet to answer.
#[derive(Clone, Copy, Debug)]
struct Due {
    edge: u64,
    /// What the spread of the periods adds to each limit.
    slack: u64,
    /// The clocks in the last `LINES` periods.
    clocks: u64,
}

impl Due {
    fn earliest(self) -> u64 {
        self.edge - PHASE_LIMIT - self.slack
    }

    fn latest(self) -> u64 {
        self.edge + PHASE_LIMIT + self.slack + WINDOW
    }
}

/// An unbroken run of accepted sync edges, all under lock.
#[derive(Clone, Debug, Default)]
pub struct Phase {
    last_edge: Option<u64>,
    periods: Periods,
    due: Option<Due>,
}

impl Phase {
    /// Sync was broken, or lock lost.
    pub fn forget(&mut self) {
        self.last_edge = None;
        self.periods.clear();
        self.due = None;
    }

    pub fn sync_edge(&mut self, now: u64, free_run: u64) {
        match self.last_edge.map(|last| now - last) {
            Some(period) if near(free_run, MAY_LOCK, JITTER).contains(&period) => self.periods.push(period),
            _ => self.forget(),
        }
        self.last_edge = Some(now);

        if self.periods.count() >= LINES {
            let clocks = self.periods.sum(LINES);
            // HLOCK may linger on sync that the oscillator cannot follow.
            self.due = within(LINES as u64 * free_run, MAY_LOCK).contains(&clocks).then(|| Due {
                edge: now,
                slack: 2 * self.periods.spread(LINES),
                clocks,
            });
        }
    }

    pub fn overdue_at(&self) -> Option<u64> {
        self.due.map(|due| due.latest() + 1)
    }

    /// `pulse` is HDRIVE's latest, or `None` while it is off or starting.
    pub fn check(&mut self, now: u64, pulse: Option<Pulse>) -> Result<(), String> {
        let (Some(due), Some(pulse)) = (self.due.take(), pulse) else {
            return Ok(());
        };

        if now > due.latest() {
            let offset = |at: u64| at as i64 - due.edge as i64;
            return Err(format!(
                "HDRIVE last rose {:+} clocks from the HSYNC edge at clock {}; allowed {:+} to {:+}",
                offset(pulse.rise),
                due.edge,
                offset(due.earliest()),
                offset(due.latest()),
            ));
        }
        if pulse.rise < due.earliest() {
            self.due = Some(due);
            return Ok(());
        }

        let (halves, limit) = (2 * LINES as u64, LOW_LIMIT + due.slack);
        if (pulse.low * halves).abs_diff(due.clocks) > limit * halves {
            let half = due.clocks as f64 / halves as f64;
            return Err(format!(
                "HDRIVE was low for {} clocks under lock; allowed {half:.2} ± {limit}, half the mean sync period",
                pulse.low,
            ));
        }
        Ok(())
    }
}
