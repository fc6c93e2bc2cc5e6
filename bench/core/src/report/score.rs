//! Coverage as percentages and holes.

use crate::code_coverage::CodePoint;
use crate::regress::results::Results;
use crate::regress::waivers::Waiver;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Functional,
    Line,
    Toggle,
}

impl Metric {
    pub const ALL: [Self; 3] = [Self::Functional, Self::Line, Self::Toggle];

    pub fn name(self) -> &'static str {
        ["functional", "line", "toggle"][self as usize]
    }
}

/// A bin, block or bit that nothing hit.
pub struct Hole {
    pub chip: String,
    pub metric: Metric,
    pub name: String,
    /// The index of the waiver that excuses it.
    pub waiver: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub hit: usize,
    pub waived: usize,
    pub total: usize,
}

impl Tally {
    /// Of what is not waived. `None` if nothing was measured.
    pub fn percent(self) -> Option<f64> {
        (self.total > self.waived).then(|| 100.0 * self.hit as f64 / (self.total - self.waived) as f64)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(percent) = self.percent() else { return f.write_str("not measured") };
        // Rounded down, so that 100 % means all.
        write!(f, "{:.1} % ({} of {}", (percent * 10.0).floor() / 10.0, self.hit, self.total - self.waived)?;
        if self.waived > 0 { write!(f, ", {} more waived)", self.waived) } else { f.write_str(")") }
    }
}

#[derive(Default)]
pub struct Scores {
    /// By chip, then by metric.
    pub chips: std::collections::BTreeMap<String, [Tally; 3]>,
    pub holes: Vec<Hole>,
}

impl Scores {
    pub fn of(results: &Results, waivers: &[Waiver]) -> Self {
        let mut scores = Self::default();
        for (chip, bins) in &results.coverage {
            bins.iter().for_each(|(bin, hits)| scores.add(chip, Metric::Functional, bin.clone(), *hits, waivers));
        }
        for (chip, points) in &results.code_coverage {
            for (point, hits) in points.iter().filter_map(|(key, hits)| Some((CodePoint::from_key(key)?, *hits))) {
                let metric = if point.kind == "toggle" { Metric::Toggle } else { Metric::Line };
                scores.add(chip, metric, format!("{} at {}:{}", point.what, point.file, point.line), hits, waivers);
            }
        }
        scores
    }

    fn add(&mut self, chip: &str, metric: Metric, name: String, hits: u64, waivers: &[Waiver]) {
        let tally = &mut self.chips.entry(chip.into()).or_default()[metric as usize];
        tally.total += 1;
        if hits > 0 {
            tally.hit += 1;
            return;
        }
        let waiver = waivers.iter().position(|waiver| waiver.covers(chip, metric.name(), &name));
        tally.waived += usize::from(waiver.is_some());
        self.holes.push(Hole { chip: chip.into(), metric, name, waiver });
    }

    pub fn total(&self, metric: Metric) -> Tally {
        self.chips.values().map(|tallies| tallies[metric as usize]).fold(Tally::default(), |sum, tally| Tally {
            hit: sum.hit + tally.hit,
            waived: sum.waived + tally.waived,
            total: sum.total + tally.total,
        })
    }

    /// The holes that no waiver excuses.
    pub fn open_holes(&self) -> impl Iterator<Item = &Hole> {
        self.holes.iter().filter(|hole| hole.waiver.is_none())
    }
}
