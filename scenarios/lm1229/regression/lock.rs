//! When HLOCK rises and falls.

use super::Tick;
use crate::crossing::{Edge, Omen};

const BLOCK_LINES: u64 = 8;
const BLOCKS_TO_LOCK: u64 = 3;
const LINES_TO_GIVE_UP: u64 = 24;

#[derive(Clone, Default)]
pub struct Lock {
    /// When it is lost with no further good block, while it holds.
    pub until: Option<u64>,
    /// The last interval that was like a line, held to what the oscillator can do.
    pub period: u64,
    pub free_run: u64,
    last_edge: Option<u64>,
    /// The lines since the search began, and the clocks of those in this block.
    lines: u64,
    block: u64,
    block_began: u64,
}

impl Lock {
    pub fn step(&mut self, tick: &Tick) {
        let line = tick.free_run;
        let is_retuned = std::mem::replace(&mut self.free_run, line) != line;
        let mut restart = tick.abort || is_retuned || self.until == Some(tick.now);
        if tick.edge {
            let interval = self.last_edge.replace(tick.now).map(|last| tick.now - last);
            match interval.filter(|interval| interval.abs_diff(line) <= line / 8) {
                Some(interval) => restart |= !self.take_line(tick.now, interval),
                None => restart |= self.until.is_none(),
            }
        }
        if restart {
            (self.until, self.lines, self.block) = (None, 0, 0);
        }
    }

    pub fn omens(&self, line_start: u64, hsync: Edge) -> Vec<Omen> {
        let (line, last, is_locked) = (self.free_run, self.last_edge.unwrap_or(0), self.until.is_some());
        let at = |name, clock| Omen::at(name, clock, &[hsync]);
        let mut omens = vec![
            at(if is_locked { "the shortest line under lock" } else { "the shortest line" }, last + line - line / 8),
            at(if is_locked { "the longest line under lock" } else { "the longest line" }, last + line + line / 8),
            at("the interval's count stops", last + 1023),
        ];
        omens.extend(self.until.map(|until| at("lock is given up", until)));
        if (self.lines + 1).is_multiple_of(BLOCK_LINES) {
            let name = match (self.lines + 1) / BLOCK_LINES {
                ..BLOCKS_TO_LOCK => "a block ends",
                BLOCKS_TO_LOCK => "lock is gained",
                _ => "lock is renewed",
            };
            omens.push(Omen::with(name, &[hsync]));
            let limits = [(100 * BLOCK_LINES * line).div_ceil(106), 100 * BLOCK_LINES * line / 94];
            let limits =
                limits.map(|clocks| at("a block ends at a capture limit", last + clocks.saturating_sub(self.block)));
            let both = at(
                if name == "lock is gained" {
                    "lock is gained as a line starts"
                } else {
                    "a block ends as a line starts"
                },
                line_start,
            );
            let is_like_a_line = |omen: &Omen| omen.cycle.is_some_and(|end| end.abs_diff(last + line) <= line / 8);
            omens.extend(limits.into_iter().chain([both]).filter(is_like_a_line));
        }
        omens
    }

    /// False if it ends a block that is out of range.
    fn take_line(&mut self, now: u64, interval: u64) -> bool {
        let (line, reach) = (self.free_run, self.free_run / 16 + self.free_run / 64);
        self.period = interval.clamp(line - reach, line + reach);
        (self.lines, self.block) = (self.lines + 1, self.block + interval);
        if !self.lines.is_multiple_of(BLOCK_LINES) {
            return true;
        }
        let (clocks, began) = (std::mem::take(&mut self.block), std::mem::replace(&mut self.block_began, now));
        if self.lines >= BLOCKS_TO_LOCK * BLOCK_LINES {
            self.until = Some(began + clocks + 1 + LINES_TO_GIVE_UP * line);
        }
        (94 * clocks..=106 * clocks).contains(&(100 * BLOCK_LINES * line))
    }
}
