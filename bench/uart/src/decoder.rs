//! Turns one line's levels into frames, and judges every edge on the way.

use crate::format::Format;
use crate::rules::{BIT_TIME, FALSE_START, PARITY, STOP_BIT};
use neckboard_core::check::Rules;
use neckboard_core::time::{Ticks, cycle_at, ticks_at};
use std::fmt;

/// A frame that was seen on a line. It can have an error only if that rule is waived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The data bits.
    pub data: u16,
    /// The parity bit was wrong.
    pub has_parity_error: bool,
    /// A stop bit was low, as it also is in a break.
    pub has_framing_error: bool,
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let note = |has_error, text| if has_error { text } else { "" };
        let (parity, framing) = (note(self.has_parity_error, ",parity"), note(self.has_framing_error, ",framing"));
        write!(f, "{:#04x}{parity}{framing}", self.data)
    }
}

/// Reads one frame.
pub(crate) struct Decoder {
    /// The cycle of the start bit's fall.
    pub start: u64,
    pub format: Format,
    pub frame: Frame,
    bit: Ticks,
    /// How far an edge may be from its place.
    slack: Ticks,
    sampled: u32,
    /// The bit that the latest edge began.
    latest_edge: u64,
}

pub(crate) enum Progress {
    /// It must see this cycle, and any edge before.
    Until(u64),
    Done,
    FalseStart,
}

impl Decoder {
    pub fn new(start: u64, format: Format, bit: Ticks, tolerance: f64) -> Self {
        // Even a perfect transmitter must round its edges to clocks. The margin keeps out a whole clock.
        let slack = ((bit as f64 * tolerance / 100.0).round() as Ticks).max(ticks_at(1) - ticks_at(1) / 1024);
        let frame = Frame { data: 0, has_parity_error: false, has_framing_error: false };
        Self { start, format, frame, bit, slack, sampled: 0, latest_edge: 0 }
    }

    /// Takes a cycle after the start.
    pub fn step(&mut self, now: u64, level: bool, is_edge: bool, rules: &Rules) -> Progress {
        if is_edge && self.sampled == 0 {
            let (low, bit) = (now - self.start, clocks(self.bit));
            rules.broken(FALSE_START, format_args!("the line was low for {low} clock(s), and a bit takes {bit:.2}"));
            return Progress::FalseStart;
        }
        if is_edge && self.sampled == self.format.bits() {
            if !level && !self.may_end(now) {
                let early = clocks(self.length() - ticks_at(now - self.start));
                rules.broken(STOP_BIT, format_args!("the stop bit of {} ended {early:.2} clocks early", self.frame));
            }
            return Progress::Done;
        }
        if is_edge {
            self.judge_edge(now, rules);
        }
        if now >= self.next_look() {
            if self.sampled == self.format.bits() {
                return Progress::Done;
            }
            self.sample(level, rules);
        }
        Progress::Until(self.next_look())
    }

    /// Whether the last stop bit has lasted long enough.
    pub fn may_end(&self, now: u64) -> bool {
        self.sampled == self.format.bits() && ticks_at(now - self.start) + self.slack >= self.length()
    }

    /// The cycle after the last stop bit.
    pub fn end(&self) -> u64 {
        self.start + cycle_at(self.length())
    }

    fn length(&self) -> Ticks {
        u64::from(self.format.bits()) * self.bit
    }

    /// The middle of the next bit, or else the end.
    pub fn next_look(&self) -> u64 {
        let middle = u64::from(self.sampled) * self.bit + self.bit / 2;
        if self.sampled == self.format.bits() { self.end() } else { self.start + middle / ticks_at(1) }
    }

    fn judge_edge(&mut self, now: u64, rules: &Rules) {
        let (offset, place) = (now - self.start, u64::from(self.sampled));
        if std::mem::replace(&mut self.latest_edge, place) == place {
            rules.broken(
                BIT_TIME,
                format_args!("a second edge came between the middles of bits {} and {place}", place - 1),
            );
        } else if ticks_at(offset).abs_diff(place * self.bit) > self.slack {
            let (due, slack, baud) = (clocks(place * self.bit), clocks(self.slack), self.format.baud);
            rules.broken(
                BIT_TIME,
                format_args!(
                    "an edge came {offset} clocks into a frame; \
                     at {baud} baud, bit {place} begins at {due:.2} ± {slack:.2}"
                ),
            );
        }
    }

    fn sample(&mut self, level: bool, rules: &Rules) {
        let (place, format, data) = (self.sampled, self.format, self.frame.data);
        self.sampled += 1;
        if place >= format.first_stop() {
            if !level {
                self.frame.has_framing_error = true;
                rules.broken(STOP_BIT, format_args!("a stop bit of {data:#04x} is low"));
            }
        } else if place > format.data_bits {
            if format.parity_of(data) != Some(level) {
                self.frame.has_parity_error = true;
                let (bit, parity) = (u8::from(level), format.parity);
                rules.broken(
                    PARITY,
                    format_args!("{data:#04x} has the parity bit {bit}, which is wrong for {parity:?}"),
                );
            }
        } else if place > 0 {
            self.frame.data |= u16::from(level) << (place - 1);
        }
    }
}

fn clocks(ticks: Ticks) -> f64 {
    ticks as f64 / ticks_at(1) as f64
}
