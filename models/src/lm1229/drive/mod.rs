//! HDRIVE's lines: starting, stopping, length and low time.

mod limits;

use super::WINDOW;
use super::frequency::{self, FREE_RUN};
use limits::{Rows, SoftStart};

/// How many clocks HDRIVE may take to go off.
const OFF_WINDOW: u64 = 8;

/// A finished low pulse.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    pub rise: u64,
    pub low: u64,
}

/// The line in progress, from HDRIVE's fall.
#[derive(Clone, Copy, Debug)]
struct Line {
    start: u64,
    /// The low time, once HDRIVE has risen.
    low: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Drive {
    row: usize,
    /// When each row of Table 1 was last deselected.
    left_at: [Option<u64>; FREE_RUN.len()],
    enabled: bool,
    /// The last clock on which the pin may still show what came before HDRIVE went off.
    off_by: u64,
    pin: bool,
    /// What the next fall is timed from: the last one, or the enabling.
    timed_from: u64,
    line: Option<Line>,
    /// When the two lines before it started, the earlier first.
    earlier_starts: [u64; 2],
    /// The settings that the line in progress may be using.
    rows: Rows,
    soft_start: SoftStart,
    last_pulse: Option<Pulse>,
}

impl Default for Drive {
    fn default() -> Self {
        Self {
            row: frequency::row(0, 0),
            left_at: Default::default(),
            enabled: false,
            off_by: OFF_WINDOW,
            pin: true,
            timed_from: 0,
            line: None,
            earlier_starts: [0; 2],
            rows: Rows::default(),
            soft_start: SoftStart::default(),
            last_pulse: None,
        }
    }
}

impl Drive {
    /// The FREQ pins now select `row` of Table 1.
    pub fn select(&mut self, now: u64, row: usize) {
        if row == self.row {
            return;
        }
        self.left_at[self.row] = Some(now);
        self.row = row;
        self.soft_start.retune();
        // Once the low time is over, the line's setting has been taken.
        if self.line.is_none_or(|line| line.low.is_none()) {
            self.rows = self.rows.with(row);
        }
    }

    pub fn enable(&mut self, now: u64, enabled: bool) {
        if enabled == self.enabled {
            return;
        }
        self.enabled = enabled;
        self.line = None;
        self.last_pulse = None;
        if enabled {
            self.timed_from = now.max(self.off_by) + WINDOW;
            self.soft_start = SoftStart::new(now <= self.off_by);
            // The oscillator may have run unseen, so assume the longest lines.
            let longest = limits::longest(FREE_RUN[0]);
            self.earlier_starts = [2, 1].map(|lines| now.saturating_sub(lines * longest));
            self.rows = self.recent_rows();
        } else {
            self.off_by = now + OFF_WINDOW;
        }
    }

    pub fn is_soft_starting(&self) -> bool {
        self.enabled && self.soft_start.pulses() < limits::SOFT_START_PULSES
    }

    /// The latest pulse, if HDRIVE is running and its soft start is over.
    pub fn last_full_pulse(&self) -> Option<Pulse> {
        self.last_pulse.filter(|_| self.soft_start.is_over())
    }

    /// The first clock that is too late for the pin's next move.
    pub fn overdue_at(&self) -> Option<u64> {
        if self.enabled {
            Some(self.timed_from + limits::longest(self.rows.slowest()) + 1)
        } else {
            (!self.pin).then_some(self.off_by + 1)
        }
    }

    /// Takes the pin. `unlocked_since` is when the HLOCK pin fell, if it is low.
    pub fn check(&mut self, now: u64, pin: bool, unlocked_since: Option<u64>) -> Result<(), String> {
        let changed = std::mem::replace(&mut self.pin, pin) != pin;
        if now <= self.off_by {
            return Ok(());
        }
        let free = self.line.zip(unlocked_since).is_some_and(|(line, since)| since + WINDOW < line.start);

        let overdue = self.overdue_at().filter(|&at| now >= at);
        match (self.enabled, changed, pin) {
            (false, _, true) => Ok(()),
            (false, _, false) => Err(format!(
                "HDRIVE is low {} clocks after it was turned off; allowed {OFF_WINDOW}",
                now + OFF_WINDOW - self.off_by,
            )),
            (true, true, false) if self.line.is_some() || overdue.is_none() => self.fall(now, free),
            (true, true, true) if overdue.is_none() => self.rise(now, free),
            _ => overdue.map_or(Ok(()), |at| Err(self.stopped(now, at))),
        }
    }

    fn stopped(&self, now: u64, overdue_at: u64) -> String {
        let (from, event) = match self.line {
            Some(line) => (line.start, "the last one started"),
            None => (self.timed_from - WINDOW, "it was enabled"),
        };
        let (waited, allowed) = (now - from, overdue_at - 1 - from);
        format!("HDRIVE started no line for {waited} clocks after {event}; allowed {allowed}")
    }

    fn rise(&mut self, now: u64, free: bool) -> Result<(), String> {
        let Some(line) = &mut self.line else {
            return Ok(());
        };
        let low = now - line.start;
        line.low = Some(low);
        let previous = self.last_pulse.replace(Pulse { rise: now, low }).map_or(0, |pulse| pulse.low);

        let allowed = |free_run| self.soft_start.low(limits::low(free_run, free), free_run, previous);
        self.rows = self.rows.narrow(low, allowed).map_err(|allowed| {
            let (number, lock) = (self.soft_start.pulses(), lock_note(free));
            format!("HDRIVE pulse {number} was low for {low} clocks{lock}; allowed {allowed}")
        })?;
        Ok(())
    }

    fn fall(&mut self, now: u64, free: bool) -> Result<(), String> {
        let mut verdict = Ok(());
        if let Some(Line { start, low }) = self.line.replace(Line { start: now, low: None }) {
            self.earlier_starts = [self.earlier_starts[1], start];
            let length = now - start;
            match self.rows.narrow(length, |free_run| limits::length(free_run, free)) {
                Ok(rows) if rows == Rows::default().with(self.row) => {}
                // A change just before the enabling has reached into the soft start.
                Ok(_) => self.soft_start.retune(),
                Err(allowed) => {
                    let (low, lock) = (low.unwrap_or(length), lock_note(free));
                    verdict = Err(format!("HDRIVE line of {length} clocks, low for {low}{lock}; allowed {allowed}"));
                }
            }
        }
        self.timed_from = now;
        self.rows = self.recent_rows();
        self.soft_start.count_pulse();
        verdict
    }

    /// The present setting, and any that was left during the last two lines.
    fn recent_rows(&self) -> Rows {
        let recent = |&row: &usize| self.left_at[row].is_some_and(|at| at + WINDOW >= self.earlier_starts[0]);
        (0..FREE_RUN.len()).filter(recent).fold(Rows::default().with(self.row), Rows::with)
    }
}

fn lock_note(free: bool) -> &'static str {
    if free { " with HLOCK at 0" } else { "" }
}
