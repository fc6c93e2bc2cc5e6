//! Puts changes of level on the simulation's clock, one line at a time.

use crate::bus::Line;
use crate::capture::framer::Levels;
use neckboard_core::time::{ns, us};
use std::time::Duration;

/// How far SDA is moved from an edge of SCL in the same sample, where there is room.
const SPACING: Duration = ns(250);
/// The least that it is moved: tSU;DAT of fast mode.
const LEAST_SPACING: Duration = ns(100);
/// The bus is idle for this long after reset, before the first START.
const LEAD_IN: Duration = us(10);

/// A line's new level, and how long after the edge before.
pub type Edge = (Duration, Line, bool);

/// Shortens the gaps between changes.
pub struct Timeline {
    longest_gap: f64,
    last: Option<f64>,
    elapsed: f64,
}

impl Timeline {
    pub fn new(longest_gap: Option<Duration>) -> Self {
        Self { longest_gap: longest_gap.map_or(f64::INFINITY, |gap| gap.as_secs_f64()), last: None, elapsed: 0.0 }
    }

    /// When the next change, at `time` in the capture, is played. The first is at zero.
    pub fn place(&mut self, time: f64) -> Duration {
        self.elapsed += self.last.replace(time).map_or(0.0, |last| (time - last).clamp(0.0, self.longest_gap));
        Duration::try_from_secs_f64(self.elapsed).unwrap_or(Duration::MAX)
    }
}

pub struct Schedule {
    timeline: Timeline,
    scl: bool,
    sda: bool,
    /// When the last edge is played.
    now: Duration,
}

impl Schedule {
    pub fn new(timeline: Timeline) -> Self {
        Self { timeline, scl: true, sda: true, now: Duration::ZERO }
    }

    /// Adds the edges that lead to `levels`. If both lines change, SDA does so while SCL is low.
    pub fn add(&mut self, Levels { time, scl, sda, .. }: Levels, edges: &mut Vec<Edge>) {
        let due = self.timeline.place(time).saturating_add(LEAD_IN);
        let changes = (std::mem::replace(&mut self.scl, scl) != scl, std::mem::replace(&mut self.sda, sda) != sda);
        let mut push = |due: Duration, least: Duration, line, level| {
            let after = due.saturating_sub(self.now).max(least);
            self.now = self.now.saturating_add(after);
            edges.push((after, line, level));
        };
        match changes {
            (true, true) if scl => {
                push(due - SPACING, Duration::ZERO, Line::Sda, sda);
                push(due, LEAST_SPACING, Line::Scl, scl);
            }
            (true, true) => {
                push(due, Duration::ZERO, Line::Scl, scl);
                push(due, SPACING, Line::Sda, sda);
            }
            (true, false) => push(due, Duration::ZERO, Line::Scl, scl),
            (false, true) => push(due, Duration::ZERO, Line::Sda, sda),
            (false, false) => {}
        }
    }
}
