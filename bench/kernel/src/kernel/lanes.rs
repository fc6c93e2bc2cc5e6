//! The scoreboard's comparison: one lane for each output, or for each word of a wide one.
//!
//! The RTL must show every value that the model takes, in order, each within its window, and no
//! other value on any clock.

use super::NEVER;
use super::processes::Signature;
use super::schedule::Schedule;
use crate::time::{from_ps, show};
use std::cell::Cell;
use std::collections::VecDeque;
use verilator_sys::{Direction, Dut, Port};

#[derive(Clone, Copy)]
enum Cause {
    Named(&'static str),
    /// The folded input bits that changed.
    Inputs(u64),
}

/// How long an output takes to follow its model.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Lag {
    pub(crate) clocks: u64,
    pub(crate) is_exact: bool,
}

impl Lag {
    /// Up to so many clocks.
    pub const fn within(clocks: u64) -> Self {
        Self { clocks, is_exact: false }
    }

    /// Exactly so many.
    pub const fn after(clocks: u64) -> Self {
        Self { clocks, is_exact: true }
    }

    /// With a window of at least `clocks`, if that is not 0.
    #[inline]
    pub fn widened_to(self, clocks: u64) -> Self {
        if clocks == 0 { self } else { Self::within(self.clocks.max(clocks)) }
    }
}

#[derive(Clone, Copy)]
struct Change {
    value: u64,
    at: u64,
    deadline: u64,
    /// It may not show before its deadline either.
    is_exact: bool,
    cause: Cause,
    /// The RTL took it in its turn, while anything was still allowed.
    was_shown: bool,
}

struct Lane {
    port: &'static Port,
    word: usize,
    /// What the RTL must show until it shows the first pending value. `None` allows anything.
    settled: Option<u64>,
    pending: VecDeque<Change>,
    /// Some model or stream answers for it.
    claimed: bool,
}

pub struct Lanes {
    lanes: Vec<Lane>,
    inputs: Vec<&'static Port>,
    first_word: usize,
    /// The lane that owns each byte of the output words.
    by_byte: Vec<usize>,
    /// The output words at the last comparison.
    seen: Vec<u64>,
    /// The lanes with pending changes.
    open: Vec<usize>,
    deadline: u64,
    compared: u64,
    cause: Cause,
}

impl Lanes {
    pub fn new(dut: &Dut) -> Self {
        let first_word = dut.input_words();
        let seen = vec![0; dut.words().len() - first_word];
        let inputs = dut.top().ports().iter().filter(|port| port.direction == Direction::Input).collect();
        let outputs = dut.top().description().ports.iter().filter(|port| port.direction == Direction::Output);
        let mut by_byte = vec![0; seen.len() * 8];
        let mut lanes = Vec::new();
        for port in outputs {
            for word in port.word..port.word + port.word_count() {
                let first_byte = (word - first_word) * 8 + port.shift as usize / 8;
                by_byte[first_byte..][..port.width.min(64).div_ceil(8) as usize].fill(lanes.len());
                lanes.push(Lane { port, word, settled: None, pending: VecDeque::new(), claimed: false });
            }
        }
        Self {
            lanes,
            inputs,
            first_word,
            by_byte,
            seen,
            open: Vec::new(),
            deadline: NEVER,
            compared: 0,
            cause: Cause::Inputs(0),
        }
    }

    #[inline]
    fn index(&self, port: &Port, piece: usize) -> usize {
        self.by_byte[(port.word + piece - self.first_word) * 8 + port.shift as usize / 8]
    }

    #[inline]
    pub fn begin_cycle(&mut self, changed_inputs: u64) {
        self.cause = Cause::Inputs(changed_inputs);
    }

    #[inline]
    pub fn name_cause(&mut self, cause: &'static str) {
        self.cause = Cause::Named(cause);
    }

    /// How many lanes have a value to compare.
    #[inline]
    pub fn compared(&self) -> u64 {
        self.compared
    }

    #[inline]
    pub fn next_deadline(&self) -> u64 {
        self.deadline
    }

    /// When every window that is open now will have closed.
    pub fn last_deadline(&self) -> Option<u64> {
        self.lanes.iter().flat_map(|lane| &lane.pending).map(|change| change.deadline).max()
    }

    pub fn waive(&mut self, port: &Port) {
        for piece in 0..port.word_count() {
            let index = self.index(port, piece);
            self.lanes[index].claimed = true;
        }
    }

    /// Whether some model or stream answers for an output.
    pub fn is_claimed(&self, port: &Port) -> bool {
        self.lanes[self.index(port, 0)].claimed
    }

    /// Whether a model gives an output's value now.
    pub fn is_compared(&self, port: &Port) -> bool {
        self.lanes[self.index(port, 0)].latest().is_some()
    }

    /// A clock changes all the time, so it is named as the cause of nothing.
    pub fn ignore_input(&mut self, clock: &Port) {
        self.inputs.retain(|port| !std::ptr::eq(*port, clock));
    }

    /// Reset may overtake changes that are on their way, so it voids them.
    pub fn forget(&mut self) {
        for lane in &mut self.lanes {
            lane.settled = None;
            lane.pending.clear();
        }
        self.compared = 0;
    }

    /// From cycle `at`, the model gives `value` for one word of `port`.
    #[inline]
    pub fn expect(&mut self, port: &Port, piece: usize, value: Option<u64>, at: u64, lag: Lag) {
        let index = self.index(port, piece);
        let lane = &mut self.lanes[index];
        lane.claimed = true;
        let Some(value) = value else {
            self.compared -= u64::from(lane.settled.take().is_some());
            return lane.pending.clear();
        };
        if lane.latest() == Some(value) {
            return;
        }
        // Of two values for one cycle, only the last can be seen.
        if lane.pending.pop_back_if(|change| change.at == at).is_some() && lane.latest() == Some(value) {
            return;
        }
        let deadline = at + lag.clocks;
        lane.pending.push_back(Change {
            value,
            at,
            deadline,
            is_exact: lag.is_exact,
            cause: self.cause,
            was_shown: false,
        });
        self.deadline = self.deadline.min(deadline);
        if !self.open.contains(&index) {
            self.open.push(index);
        }
    }

    /// Whether there is anything to compare in this cycle.
    #[inline]
    pub fn wants(&self, now: u64, outputs_changed: bool) -> bool {
        outputs_changed | (self.deadline <= now)
    }

    pub fn compare(&mut self, now: u64, words: &[Cell<u64>], clock: &Schedule) -> Result<(), String> {
        for (offset, word) in words[self.first_word..].iter().enumerate() {
            let mut changed = word.get() ^ std::mem::replace(&mut self.seen[offset], word.get());
            while changed != 0 {
                let lane = &mut self.lanes[self.by_byte[offset * 8 + changed.trailing_zeros() as usize / 8]];
                changed &= !lane.port.mask();
                if let Err(mismatch) = lane.follow(now, lane.actual(words)) {
                    return Err(mismatch + &self.describe_awaited(words));
                }
            }
        }

        self.deadline = NEVER;
        let mut position = 0;
        while let Some(&index) = self.open.get(position) {
            let lane = &mut self.lanes[index];
            if let Some(&due) = lane.pending.front().filter(|change| change.deadline <= now) {
                let actual = lane.actual(words);
                if !lane.settle(actual) {
                    return Err(self.describe_late(index, due, actual, clock));
                }
                self.compared += 1;
                continue;
            }
            match lane.pending.front() {
                Some(change) => {
                    self.deadline = self.deadline.min(change.deadline);
                    position += 1;
                }
                None => drop(self.open.swap_remove(position)),
            }
        }
        Ok(())
    }

    /// A value that turned up on the wrong pin is often awaited on another.
    #[cold]
    fn describe_awaited(&self, words: &[Cell<u64>]) -> String {
        let awaited =
            self.lanes.iter().filter_map(|lane| Some((lane, lane.pending.front()?.value, lane.actual(words))));
        let unmet = awaited.filter(|(_, value, actual)| value != actual).take(3);
        unmet
            .map(|(lane, value, actual)| format!("\nmeanwhile, not yet changed: {}", lane.contrast(value, actual)))
            .collect()
    }

    #[cold]
    fn describe_late(&self, index: usize, due: Change, actual: u64, clock: &Schedule) -> String {
        let cause = match due.cause {
            Cause::Named(cause) => cause.to_owned(),
            Cause::Inputs(bits) => {
                let changed = self.inputs.iter().filter(|port| Signature::of_port(port).inputs & bits != 0);
                let names: Vec<&str> = changed.map(|port| port.name).collect();
                if names.is_empty() {
                    "the model changed it".to_owned()
                } else {
                    format!("{} changed", names.join(" and "))
                }
            }
        };
        let lateness = match due.deadline - due.at {
            0 => "with no delay allowed".to_owned(),
            lag => format!("for longer than the {lag}-cycle {}", if due.is_exact { "latency" } else { "window" }),
        };
        let contrast = self.lanes[index].contrast(due.value, actual);
        format!("{contrast}, {lateness} after {cause} at {}", show(from_ps(clock.start_ps(due.at))))
    }
}

impl Lane {
    #[inline]
    fn actual(&self, words: &[Cell<u64>]) -> u64 {
        (words[self.word].get() & self.port.mask()) >> self.port.shift
    }

    #[inline]
    fn latest(&self) -> Option<u64> {
        self.pending.back().map(|change| change.value).or(self.settled)
    }

    /// The RTL changed to `actual`.
    #[inline]
    fn follow(&mut self, now: u64, actual: u64) -> Result<(), String> {
        let Some(settled) = self.settled else {
            self.note_while_open(actual);
            return Ok(());
        };
        match self.pending.pop_front() {
            Some(next) if next.value == actual && next.is_exact && now < next.deadline => Err(format!(
                "{}: the RTL changed it {} cycle(s) after its cause, and its latency is {}",
                self.contrast(settled, actual),
                now - next.at,
                next.deadline - next.at
            )),
            Some(next) if next.value == actual => {
                self.settled = Some(actual);
                Ok(())
            }
            Some(next) => Err(format!(
                "{}, which is not the old value {} either",
                self.contrast(next.value, actual),
                self.show(settled)
            )),
            None => Err(format!("{}: the RTL changed it with no cause", self.contrast(settled, actual))),
        }
    }

    /// A later change can come and go inside the first one's window.
    #[cold]
    fn note_while_open(&mut self, actual: u64) {
        if let Some(next) = self.pending.iter_mut().skip(1).find(|change| !change.was_shown) {
            next.was_shown = next.value == actual;
        }
    }

    /// A window closed unanswered. That is fine only where anything was allowed before it and the
    /// RTL now shows that value, or one that the model has taken since.
    fn settle(&mut self, actual: u64) -> bool {
        let shown = self.pending.iter().rposition(|change| change.was_shown && change.value == actual);
        let reached = shown.or_else(|| self.pending.iter().position(|change| change.value == actual));
        let reached = reached.filter(|_| self.settled.is_none());
        if let Some(reached) = reached {
            self.pending.drain(..=reached);
            self.settled = Some(actual);
        }
        reached.is_some()
    }

    fn show(&self, value: u64) -> String {
        show_value(self.port, value)
    }

    #[cold]
    fn contrast(&self, expected: u64, actual: u64) -> String {
        let low = (self.word - self.port.word) as u32 * 64;
        let bits =
            if self.port.width > 64 { format!("[{}:{low}]", self.port.width.min(low + 64) - 1) } else { String::new() };
        format!("{}{bits}: model {}, RTL {}", self.port.name, self.show(expected), self.show(actual))
    }
}

/// One word of a port's value.
pub fn show_value(port: &Port, value: u64) -> String {
    match port.width {
        _ if port.is_real => format!("{:?}", f64::from_bits(value)),
        ..=3 => value.to_string(),
        _ => format!("{value:#04x}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    static PIN: Port = Port::new("pin", Direction::Output, 1, 0, 0);

    /// The model has given a pulse before the window of its first value closed.
    fn awaited_after(shown: &[u64]) -> Vec<u64> {
        let change =
            |value| Change { value, at: 0, deadline: 9, is_exact: false, cause: Cause::Inputs(0), was_shown: false };
        let mut lane =
            Lane { port: &PIN, word: 0, settled: None, pending: [0, 1, 0].map(change).into(), claimed: true };
        shown.iter().for_each(|value| lane.follow(1, *value).unwrap());
        assert!(lane.settle(shown.last().copied().unwrap_or(0)));
        lane.pending.iter().map(|change| change.value).collect()
    }

    #[test]
    fn a_pulse_inside_the_first_window_counts_only_as_far_as_it_was_shown() {
        assert!(awaited_after(&[1, 0]).is_empty());
        assert_eq!(awaited_after(&[1]), [0]);
        assert_eq!(awaited_after(&[0]), [1, 0]);
        assert_eq!(awaited_after(&[]), [1, 0]);
    }
}
