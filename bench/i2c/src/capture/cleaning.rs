//! Reads sampled levels as a slave would: past spikes and early data, and never across a gap in the record.

use super::formats::Sample;
use super::framer::{Framer, Levels};
use anyhow::Result;

/// UM10204's tSP.
const SPIKE: f64 = 50e-9;
/// SCL may take this long to fall, and a slave bridges it.
const LEAD: f64 = 300e-9;
/// The share of SCL's period that its fall may take, in fast mode and fast mode plus alike.
const FALL_SHARE: f64 = 0.12;
/// That of fast mode plus, the fastest with a 50 ns filter.
const SHORTEST_FILTERED_PERIOD: f64 = 1e-6;

/// What is forgiven, in seconds.
#[derive(Clone, Copy, Default)]
pub struct Tolerance {
    /// The longest pulse to ignore.
    pub spike: f64,
    /// How long before SCL falls a change of SDA is already the next bit.
    pub lead: f64,
}

impl Tolerance {
    pub const USUAL: Self = Self { spike: SPIKE, lead: LEAD };

    /// What suits the bus that `head` begins. A simulated one may be so fast that its bits would pass for spikes.
    pub fn fit(head: &[Sample], spike: Option<f64>, lead: Option<f64>) -> (Self, Option<String>) {
        let trial = |spike| Trial::of(head, Self { spike, lead: 0.0 });
        let (filtered, raw) = (trial(spike.unwrap_or(SPIKE)), trial(0.0));
        let is_too_fast = spike.is_none()
            && raw.period.is_some_and(|period| period < SHORTEST_FILTERED_PERIOD)
            && raw.framer.score() > filtered.framer.score();
        let (spike, period) = if is_too_fast { (0.0, raw.period) } else { (spike.unwrap_or(SPIKE), filtered.period) };
        let note = period.filter(|_| is_too_fast).map(|period| {
            format!("SCL's period is only {}, so no pulse is taken for a spike; --glitch sets that", nanos(period))
        });
        (Self { spike, lead: lead.unwrap_or(period.map_or(LEAD, |period| LEAD.min(FALL_SHARE * period))) }, note)
    }
}

fn nanos(seconds: f64) -> String {
    format!("{} ns", (seconds * 1e12).round() / 1e3)
}

/// The start of a capture, read in one way.
pub struct Trial {
    pub framer: Framer,
    /// The median of SCL's.
    period: Option<f64>,
}

impl Trial {
    pub fn of(head: &[Sample], tolerance: Tolerance) -> Self {
        let (mut cleaner, mut framer) = (Cleaner::new(tolerance), Framer::default());
        let (mut scl, mut rises) = (true, Vec::new());
        let mut take = |levels: Levels| {
            rises.extend((!std::mem::replace(&mut scl, levels.scl) && scl).then_some(levels.time));
            framer.step(levels);
            Ok(())
        };
        let _ = head.iter().try_for_each(|sample| cleaner.add(*sample, &mut take)).and(cleaner.finish(&mut take));
        let mut periods: Vec<f64> = rises.windows(2).map(|pair| pair[1] - pair[0]).collect();
        periods.sort_by(f64::total_cmp);
        Self { framer, period: periods.get(periods.len() / 2).copied() }
    }
}

/// How often something happened, and when it first did.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: u64,
    first: f64,
}

impl Tally {
    fn add(&mut self, time: f64) {
        self.first = if self.count == 0 { time } else { self.first };
        self.count += 1;
    }
}

/// Takes samples whose bit 0 is SCL and bit 1 SDA.
#[derive(Default)]
pub struct Cleaner {
    tolerance: Tolerance,
    /// The lines without their spikes. `None` where the record has a gap.
    steady: Option<[bool; 2]>,
    /// When each line took its other level, until that has outlasted a spike.
    flips: [Option<f64>; 2],
    /// A change of SDA under a high SCL, until it has proved to be no early data.
    condition: Option<Levels>,
    /// A line has fallen since the last STOP. On a free bus there is no data, so a fall of SDA is a START.
    is_busy: bool,
    /// When a gap on a free bus began. It matters only if the record goes on.
    idle_gap: Option<f64>,
    was_unknown: bool,
    spikes: Tally,
    early_bits: Tally,
    cut_transfers: Tally,
    idle_gaps: Tally,
    unknowns: Tally,
}

/// Times are rounded, so one that is at the limit may seem just beyond it.
fn is_within(from: f64, to: f64, limit: f64) -> bool {
    limit > 0.0 && to - from <= limit * (1.0 + 1e-6) + to.abs() * 1e-15
}

impl Cleaner {
    pub fn new(tolerance: Tolerance) -> Self {
        Self { tolerance, ..Self::default() }
    }

    pub fn add(&mut self, sample: Sample, sink: &mut impl FnMut(Levels) -> Result<()>) -> Result<()> {
        let (time, lines) = (sample.time, [sample.high & 1 != 0, sample.high & 2 != 0]);
        self.pass_flips(time, sink)?;
        let is_blank = sample.unknown & 3 == 3;
        let Some(steady) = self.steady else {
            if is_blank {
                return Ok(());
            }
            self.idle_gap.take().into_iter().for_each(|since| self.idle_gaps.add(since));
            self.steady = Some(lines);
            return sink(Levels::new(time, lines[0], lines[1]));
        };
        for (line, flip) in self.flips.iter_mut().enumerate() {
            match (lines[line] != steady[line], *flip) {
                (true, None) => *flip = Some(time),
                (false, Some(since)) => {
                    self.spikes.add(since);
                    *flip = None;
                }
                _ => {}
            }
        }
        if is_blank && (self.is_busy || sample.is_hidden()) {
            return self.begin_gap(time, sink);
        }
        // SDA means nothing while SCL is low.
        let is_unknown = self.is_busy && (sample.unknown & 1 != 0 || sample.unknown & 2 != 0 && lines[0]);
        if !std::mem::replace(&mut self.was_unknown, is_unknown) && is_unknown {
            self.unknowns.add(time);
        }
        Ok(())
    }

    fn begin_gap(&mut self, time: f64, sink: &mut impl FnMut(Levels) -> Result<()>) -> Result<()> {
        self.finish(sink)?;
        if std::mem::take(&mut self.is_busy) {
            self.cut_transfers.add(time);
        } else {
            self.idle_gap = Some(time);
        }
        self.steady = None;
        sink(Levels { hidden: true, ..Levels::new(time, true, true) })
    }

    /// Passes on the changes that have outlasted a spike by `now`.
    fn pass_flips(&mut self, now: f64, sink: &mut impl FnMut(Levels) -> Result<()>) -> Result<()> {
        while let Some(time) = self.flips.into_iter().flatten().reduce(f64::min)
            && (now == f64::INFINITY || !is_within(time, now, self.tolerance.spike))
            && let Some(before) = self.steady
        {
            let after = [0, 1].map(|line| before[line] ^ self.flips[line].take_if(|flip| *flip == time).is_some());
            self.steady = Some(after);
            self.bridge(before[0], Levels::new(time, after[0], after[1]), sink)?;
        }
        Ok(())
    }

    fn bridge(&mut self, scl_was: bool, levels: Levels, sink: &mut impl FnMut(Levels) -> Result<()>) -> Result<()> {
        let fell = scl_was && !levels.scl;
        match self.condition.take_if(|held| fell && is_within(held.time, levels.time, self.tolerance.lead)) {
            Some(early) => self.early_bits.add(early.time),
            None => self.pass_condition(sink)?,
        }
        if scl_was && levels.scl && self.is_busy {
            self.condition = Some(levels);
            return Ok(());
        }
        self.is_busy |= fell || (scl_was && !levels.sda);
        sink(levels)
    }

    fn pass_condition(&mut self, sink: &mut impl FnMut(Levels) -> Result<()>) -> Result<()> {
        let Some(condition) = self.condition.take() else { return Ok(()) };
        self.is_busy &= !condition.sda;
        sink(condition)
    }

    /// Passes on what it still holds.
    pub fn finish(&mut self, sink: &mut impl FnMut(Levels) -> Result<()>) -> Result<()> {
        self.pass_flips(f64::INFINITY, sink)?;
        self.pass_condition(sink)
    }

    /// `unit` is that of the samples' times, with a space before it, if they have one.
    pub fn warnings(&self, unit: &str) -> Vec<String> {
        let Tolerance { spike, lead } = self.tolerance;
        let describe = |Tally { count, first }, before: &str, what: &str, after: &str| {
            let first = (first * 1e9).round() / 1e9;
            (count > 0).then(|| format!("{before} {count} {what}, the first at {first}{unit}{after}"))
        };
        let spikes = format!("spike(s) of up to {}", nanos(spike));
        let early = format!("change(s) of SDA up to {} before SCL fell for data", nanos(lead));
        let unknown = "unknown level(s) in a transfer for the level before";
        let warnings = [
            describe(self.spikes, "ignored", &spikes, "; --glitch 0 keeps every edge"),
            describe(self.early_bits, "took", &early, "; --early-data 0 makes them STARTs and STOPs"),
            describe(self.cut_transfers, "$dumpoff or unknown levels hide part of", "transfer(s)", "; each ends there"),
            describe(self.idle_gaps, "$dumpoff hides", "stretch(es) of time", ", and any message in them"),
            describe(self.unknowns, "took", unknown, ""),
        ];
        warnings.into_iter().flatten().collect()
    }
}
