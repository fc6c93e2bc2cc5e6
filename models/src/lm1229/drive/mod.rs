//! HDRIVE's lines: starting, stopping, length and low time.

mod limits;
mod soft_start;

use super::WINDOW;
use super::frequency::{self, FREE_RUN};
use limits::Rows;
use soft_start::SoftStart;

/// A finished low pulse.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    pub rise: u64,
    pub low: u64,
    /// The length of its line, once that has ended.
    pub length: Option<u64>,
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
    /// The clock on which the pin must show that HDRIVE went off.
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
            off_by: WINDOW,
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
            self.timed_from = now + WINDOW;
            self.soft_start = SoftStart::default();
            // The oscillator may have run unseen, so assume the longest lines.
            let longest = limits::longest(FREE_RUN[0]);
            self.earlier_starts = [2, 1].map(|lines| now.saturating_sub(lines * longest));
            self.rows = self.recent_rows();
        } else {
            self.off_by = now + WINDOW;
        }
    }

    pub fn is_soft_starting(&self) -> bool {
        self.enabled && self.soft_start.is_ramping()
    }

    /// The latest pulse, if HDRIVE is running and its soft start is over.
    pub fn last_full_pulse(&self) -> Option<Pulse> {
        self.last_pulse.filter(|_| self.soft_start.is_over())
    }

    /// The first clock that is too late for the pin's next move.
    pub fn overdue_at(&self) -> Option<u64> {
        if self.is_uncut() {
            return Some(self.off_by);
        }
        self.enabled.then(|| self.line_overdue_at())
    }

    /// Takes the pin. `unlocked_since` is when the HLOCK pin fell, if it is low.
    pub fn check(&mut self, now: u64, pin: bool, unlocked_since: Option<u64>) -> Result<(), String> {
        let changed = std::mem::replace(&mut self.pin, pin) != pin;
        let started = self.enabled && changed && !pin;
        if now < self.off_by {
            if started {
                self.soft_start.count_doubtful_pulse(self.rows_since(now));
            }
            return Ok(());
        }
        if !started && self.is_uncut() {
            let late = now + WINDOW - self.off_by;
            return Err(format!("HDRIVE is low {late} clocks after it was turned off; allowed under {WINDOW}"));
        }
        if !self.enabled {
            return Ok(());
        }

        let free = self.line.zip(unlocked_since).is_some_and(|(line, since)| since + WINDOW < line.start);
        let overdue = now >= self.line_overdue_at();
        if started && (self.line.is_some() || !overdue) {
            self.fall(now, free)
        } else if overdue {
            Err(self.stopped(now))
        } else if changed {
            self.rise(now, free)
        } else {
            Ok(())
        }
    }

    /// Whether the pin is low in no line of this run. Even one clock off must cut a pulse.
    fn is_uncut(&self) -> bool {
        !self.pin && self.line.is_none() && !(self.enabled && self.soft_start.may_be_one_ahead())
    }

    fn line_overdue_at(&self) -> u64 {
        self.timed_from + limits::longest(self.rows.slowest()) + 1
    }

    fn stopped(&self, now: u64) -> String {
        let (from, event) = match self.line {
            Some(line) => (line.start, "the last one started"),
            None => (self.timed_from - WINDOW, "it was enabled"),
        };
        let (waited, allowed) = (now - from, self.line_overdue_at() - 1 - from);
        format!("HDRIVE started no line for {waited} clocks after {event}; allowed {allowed}")
    }

    fn rise(&mut self, now: u64, free: bool) -> Result<(), String> {
        let Some(line) = &mut self.line else {
            return Ok(());
        };
        let low = now - line.start;
        line.low = Some(low);
        self.last_pulse = Some(Pulse { rise: now, low, length: None });

        let allowed = |free_run| self.soft_start.low(limits::low(free_run, free));
        self.rows = self.rows.narrow(low, allowed).map_err(|allowed| {
            let (number, lock) = (self.soft_start.pulses(), lock_note(free));
            format!("HDRIVE pulse {number} was low for {low} clocks{lock}; allowed {allowed}")
        })?;
        if self.soft_start.is_ramping() {
            self.soft_start.learn(low, *limits::low(self.rows.fastest(), free).start());
        }
        Ok(())
    }

    fn fall(&mut self, now: u64, free: bool) -> Result<(), String> {
        let mut verdict = Ok(());
        if let Some(Line { start, low }) = self.line.replace(Line { start: now, low: None }) {
            self.earlier_starts = [self.earlier_starts[1], start];
            let length = now - start;
            if let Some(pulse) = &mut self.last_pulse {
                pulse.length = Some(length);
            }
            if let Err(allowed) = self.rows.narrow(length, |free_run| limits::length(free_run, free)) {
                let (low, lock) = (low.unwrap_or(length), lock_note(free));
                verdict = Err(format!("HDRIVE line of {length} clocks, low for {low}{lock}; allowed {allowed}"));
            }
        }
        self.timed_from = now;
        self.rows = self.recent_rows();
        self.soft_start.count_pulse(self.rows_since(now));
        verdict
    }

    /// The present setting, and any that was left during the last two lines.
    fn recent_rows(&self) -> Rows {
        self.rows_since(self.earlier_starts[0])
    }

    /// The settings that the pin may have been following from clock `from` on.
    fn rows_since(&self, from: u64) -> Rows {
        let recent = |&row: &usize| self.left_at[row].is_some_and(|at| at + WINDOW >= from);
        (0..FREE_RUN.len()).filter(recent).fold(Rows::default().with(self.row), Rows::with)
    }
}

fn lock_note(free: bool) -> &'static str {
    if free { " with HLOCK at 0" } else { "" }
}
