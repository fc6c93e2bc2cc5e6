//! HDRIVE's phase, low time and line length under lock.

use std::ops::RangeInclusive;

use super::drive::Pulse;
use super::frequency::{JITTER, MAY_LOCK, near, within};
use super::periods::Periods;

/// The 20 lines that the loop may take to settle, and the one being judged.
const LINES: usize = 21;

/// How many clocks the rise lags its place.
const LATENCY: i64 = 3;

/// The limits on perfectly steady sync, in clocks.
const PHASE_LIMIT: i64 = 2;
const LOW_LIMIT: i64 = 1;
const LENGTH_LIMIT: i64 = 1;

/// What each clock of spread in the periods adds to each limit.
const SLACK_PER_SPREAD: i64 = 3;

/// An accepted sync edge whose HDRIVE line has yet to be judged.
#[derive(Clone, Copy, Debug)]
struct Due {
    edge: u64,
    hpos: u8,
    /// The clocks in the last `LINES` periods.
    clocks: i64,
    slack: i64,
    /// The rise and the low time have passed, which leaves the length.
    risen: bool,
}

impl Due {
    /// The whole clocks within `limit`, and the slack, of `numerator`/`denominator` mean periods.
    fn around(&self, numerator: i64, denominator: i64, limit: i64) -> RangeInclusive<i64> {
        let (scaled, scale) = (self.clocks * numerator, LINES as i64 * denominator);
        let (floor, ceiling) = (scaled.div_euclid(scale), (scaled + scale - 1).div_euclid(scale));
        ceiling - limit - self.slack..=floor + limit + self.slack
    }

    /// When HDRIVE may rise, in clocks after the edge.
    fn rise(&self) -> RangeInclusive<i64> {
        // (127.5 − HPOS)/510, in whole numbers.
        let place = self.around(255 - 2 * i64::from(self.hpos), 1020, PHASE_LIMIT);
        place.start() + LATENCY..=place.end() + LATENCY
    }

    fn offset(&self, clock: u64) -> i64 {
        clock as i64 - self.edge as i64
    }

    fn mean(&self) -> f64 {
        self.clocks as f64 / LINES as f64
    }

    fn expect(&self, what: &str, measured: u64, allowed: RangeInclusive<i64>) -> Result<(), String> {
        if allowed.contains(&(measured as i64)) {
            return Ok(());
        }
        let ((least, most), mean) = (allowed.into_inner(), self.mean());
        Err(format!(
            "HDRIVE {what} {measured} clocks under lock; allowed {least} to {most} (mean sync period {mean:.2})"
        ))
    }

    fn misplaced(&self, rise: u64) -> String {
        let Self { edge, hpos, .. } = self;
        let (offset, (earliest, latest), mean) = (self.offset(rise), self.rise().into_inner(), self.mean());
        format!(
            "HDRIVE last rose {offset:+} clocks from the HSYNC edge at clock {edge}; \
             allowed {earliest:+} to {latest:+} (HPOS {hpos:#04x}, mean sync period {mean:.2})"
        )
    }
}

/// An unbroken run of accepted sync edges, all under lock and with one `HPOS`.
#[derive(Clone, Debug, Default)]
pub struct Phase {
    last_edge: Option<u64>,
    periods: Periods,
    due: Option<Due>,
}

impl Phase {
    /// Sync was broken, lock lost, or `HPOS` changed.
    pub fn forget(&mut self) {
        self.last_edge = None;
        self.periods.clear();
        self.due = None;
    }

    pub fn sync_edge(&mut self, now: u64, free_run: u64, hpos: u8) {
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
                hpos,
                clocks: clocks as i64,
                slack: SLACK_PER_SPREAD * self.periods.spread(LINES) as i64,
                risen: false,
            });
        }
    }

    pub fn overdue_at(&self) -> Option<u64> {
        self.due.filter(|due| !due.risen).map(|due| due.edge.saturating_add_signed(due.rise().end() + 1))
    }

    /// `pulse` is HDRIVE's latest, or `None` while it is off or starting. A rise that leads its
    /// edge is judged at the edge, which might never have come.
    pub fn check(&mut self, now: u64, pulse: Option<Pulse>) -> Result<(), String> {
        let (Some(mut due), Some(pulse)) = (self.due.take(), pulse) else {
            return Ok(());
        };

        if !due.risen {
            let allowed = due.rise();
            due.risen = allowed.contains(&due.offset(pulse.rise));
            if due.risen {
                due.expect("was low for", pulse.low, due.around(1, 2, LOW_LIMIT))?;
            } else if due.offset(now) > *allowed.end() {
                return Err(due.misplaced(pulse.rise));
            }
        }
        match pulse.length {
            Some(length) if due.risen => due.expect("line of", length, due.around(1, 1, LENGTH_LIMIT)),
            _ => {
                self.due = Some(due);
                Ok(())
            }
        }
    }
}
