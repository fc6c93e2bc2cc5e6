//! The master's hold on the two lines: plays a queue of timed steps inside the clock loop.

use super::timing::Timing;
use neckboard_core::sim::{Drive, Signal};
use neckboard_core::time::{Rate, Ticks, cycle_at, ticks_at};
use std::collections::VecDeque;
use std::task::Waker;
use verilator_sys::{Input, Output};

/// A design's I²C pins.
#[derive(Clone, Copy, Debug)]
pub struct BusPins {
    pub(super) scl: Input<bool>,
    pub(super) sda: Input<bool>,
    pub(super) sda_pull: Output<bool>,
    pub(super) scl_pull: Option<Output<bool>>,
    /// The level of an output that pulls its line low.
    pub(super) pulling: bool,
}

impl BusPins {
    /// The resolved SCL and SDA lines, and the output that pulls SDA low when it is 1.
    pub fn new(scl: Input<bool>, sda: Input<bool>, sda_pull: Output<bool>) -> Self {
        Self { scl, sda, sda_pull, scl_pull: None, pulling: true }
    }

    /// Adds the output that stretches the clock by pulling SCL low when it is 1.
    pub fn stretching(self, scl_pull: Output<bool>) -> Self {
        Self { scl_pull: Some(scl_pull), ..self }
    }

    /// Says that those outputs pull when they are 0, as an `sda_oe_n` or `sda_t` does.
    pub fn active_low(self) -> Self {
        Self { pulling: false, ..self }
    }

    #[inline]
    pub(crate) fn slave_pulls_sda(&self) -> bool {
        self.sda_pull.get() == self.pulling
    }

    #[inline]
    pub(super) fn slave_pulls_scl(&self) -> bool {
        self.scl_pull.is_some_and(|pull| pull.get() == self.pulling)
    }
}

/// One of the two lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// The clock.
    Scl,
    /// The data.
    Sda,
}

#[derive(Clone, Copy)]
enum Action {
    Set(Line, bool),
    /// Holds until nobody stretches SCL.
    AwaitScl,
    Sample,
    Nothing,
}

/// [`Timing`] in ticks.
#[derive(Clone, Copy)]
pub struct Spans {
    pub timing: Timing,
    pub rate: Rate,
    low: Ticks,
    pub high: Ticks,
    data_hold: Ticks,
    data_lead: Ticks,
    pub start_hold: Ticks,
    pub start_setup: Ticks,
    pub stop_setup: Ticks,
    pub bus_free: Ticks,
}

impl Spans {
    /// Each span is a whole number of clocks, so that it is legal wherever between two clocks it begins.
    pub fn new(timing: Timing, rate: Rate) -> Self {
        let at_least = |time| ticks_at(rate.cycles_covering(time));
        let low = at_least(timing.low);
        // The high time gives back what the low time gained, while it can, which keeps the bus's rate.
        let high = at_least(timing.low + timing.high).saturating_sub(low).max(at_least(timing.least_high()));
        // A shorter hold lengthens the set-up, but one of none would lose the order of the two edges.
        let hold = timing.data_hold.min(timing.low);
        let least_hold = at_least(hold).min(ticks_at(1)).min(low.saturating_sub(ticks_at(1)));
        Self {
            timing,
            rate,
            low,
            high,
            data_hold: ticks_at(rate.cycles_within(hold)).max(least_hold),
            data_lead: rate.ticks(timing.data_lead),
            start_hold: at_least(timing.start_hold),
            start_setup: at_least(timing.start_setup),
            stop_setup: at_least(timing.stop_setup),
            bus_free: at_least(timing.bus_free),
        }
    }
}

pub struct Wire {
    pins: BusPins,
    pub spans: Spans,
    /// Each action, and how long after the one before.
    steps: VecDeque<(Ticks, Action)>,
    /// The wait before the next step to be queued.
    gap: Ticks,
    /// When the last step was played.
    time: Ticks,
    stretched: bool,
    /// The master's own levels now, and after the queue.
    levels: [bool; 2],
    queued_levels: [bool; 2],
    /// When a spike starts or ends, latest first.
    flips: Vec<(u64, Line)>,
    flipped: [bool; 2],
    /// SDA at the end of each high time, newest in bit 0.
    pub samples: u64,
    pub waker: Option<Waker>,
}

impl Wire {
    pub fn new(pins: BusPins, spans: Spans) -> Self {
        Self {
            pins,
            spans,
            steps: VecDeque::new(),
            gap: 0,
            time: 0,
            stretched: false,
            levels: [true; 2],
            queued_levels: [true; 2],
            flips: Vec::new(),
            flipped: [false; 2],
            samples: 0,
            waker: None,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.steps.is_empty()
    }

    /// Whether the master waits for the slave to let go of SCL.
    pub fn is_stretched(&self) -> bool {
        self.stretched
    }

    /// Whether SDA is low although the master has released it.
    pub fn is_sda_held(&self) -> bool {
        self.levels[Line::Sda as usize] && self.pins.slave_pulls_sda()
    }

    /// Steps queued in the cycle where the last ended go on from its exact time.
    pub fn begin(&mut self, now: u64) {
        if self.is_idle() && cycle_at(self.time) < now {
            self.time = ticks_at(now);
        }
    }

    fn push(&mut self, action: Action) {
        self.steps.push_back((std::mem::take(&mut self.gap), action));
    }

    pub fn wait(&mut self, ticks: Ticks) {
        self.gap += ticks;
    }

    pub fn set(&mut self, line: Line, level: bool) {
        if std::mem::replace(&mut self.queued_levels[line as usize], level) != level {
            self.push(Action::Set(line, level));
        }
    }

    /// Makes the queue last until the final wait is over.
    pub fn end(&mut self) {
        if self.gap > 0 {
            self.push(Action::Nothing);
        }
    }

    /// One SCL pulse, from its fall to `high` after its rise.
    pub fn pulse(&mut self, sda: bool, high: Ticks) {
        let Spans { low, data_hold, data_lead, .. } = self.spans;
        if data_lead > 0 {
            self.set(Line::Sda, sda);
            self.wait(data_lead);
        }
        self.set(Line::Scl, false);
        self.wait(data_hold);
        self.set(Line::Sda, sda);
        self.wait(low - data_hold);
        self.set(Line::Scl, true);
        if self.pins.scl_pull.is_some() {
            self.push(Action::AwaitScl);
        }
        self.wait(high);
    }

    pub fn bit(&mut self, sda: bool) {
        self.pulse(sda, self.spans.high);
        self.push(Action::Sample);
    }

    pub fn spike(&mut self, line: Line, from: Ticks, to: Ticks) {
        self.flips.extend([(cycle_at(from), line), (cycle_at(to), line)]);
        self.flips.sort_by_key(|&(cycle, _)| std::cmp::Reverse(cycle));
    }

    /// Plays what is due, resolves the lines, and returns the cycle of the next step.
    pub fn play(&mut self, now: u64) -> Option<u64> {
        let (scl_free, sda_free) = (!self.pins.slave_pulls_scl(), !self.pins.slave_pulls_sda());
        let next_step = self.play_steps(now, scl_free, sda_free);
        while let Some((_, line)) = self.flips.pop_if(|(cycle, _)| *cycle <= now) {
            self.flipped[line as usize] ^= true;
        }
        self.pins.scl.set((self.levels[0] && scl_free) ^ self.flipped[0]);
        self.pins.sda.set((self.levels[1] && sda_free) ^ self.flipped[1]);
        self.flips.last().map_or(next_step, |&(flip, _)| Some(next_step.map_or(flip, |step| step.min(flip))))
    }

    #[inline]
    fn play_steps(&mut self, now: u64, scl_free: bool, sda_free: bool) -> Option<u64> {
        while let Some(&(gap, action)) = self.steps.front() {
            if cycle_at(self.time + gap) > now {
                return Some(cycle_at(self.time + gap));
            }
            match action {
                Action::Set(line, level) => self.levels[line as usize] = level,
                Action::Sample => {
                    self.samples = self.samples << 1 | u64::from(self.levels[Line::Sda as usize] && sda_free)
                }
                Action::AwaitScl if !scl_free => {
                    self.stretched = true;
                    return None;
                }
                Action::AwaitScl if std::mem::take(&mut self.stretched) => self.time = ticks_at(now),
                Action::AwaitScl | Action::Nothing => {}
            }
            self.time += gap;
            self.steps.pop_front();
        }
        self.waker.take().into_iter().for_each(Waker::wake);
        None
    }
}
