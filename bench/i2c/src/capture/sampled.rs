//! A capture of levels: which channels are the bus, and how to read them.

use super::Hints;
use super::channels::{self, Pass};
use super::cleaning::{Cleaner, Tolerance};
use super::formats::{Channel, Sample, Timebase};
use super::framer::Levels;
use anyhow::{Context, Result};

pub struct Sampled {
    /// The channels that are SCL and SDA.
    pair: [usize; 2],
    pub timebase: Timebase,
    tolerance: Tolerance,
    assume_start: bool,
}

impl Sampled {
    /// Also returns sentences that say what was chosen.
    pub fn settle(
        name: &str,
        (channels, timebase): (&[Channel], Timebase),
        hints: &Hints,
        pass: Pass<'_>,
    ) -> Result<(Self, Vec<String>)> {
        let timebase = timebase.overridden(hints);
        if hints.glitch.into_iter().chain(hints.early_data).any(|time| time > 0.0) {
            timebase.seconds().with_context(|| format!("{name}: --glitch and --early-data need times"))?;
        }
        let unit = timebase.seconds().ok();
        let fit = |pair: [usize; 2]| {
            let mut head = channels::head(pair, pass);
            let Some(unit) = unit else { return (head, Tolerance::default(), None) };
            head.iter_mut().for_each(|sample| sample.time *= unit);
            let (tolerance, note) = Tolerance::fit(&head, hints.glitch, hints.early_data);
            (head, tolerance, note)
        };
        let is_bus = |pair| {
            let (head, tolerance, _) = fit(pair);
            super::cleaning::Trial::of(&head, tolerance).framer.has_bytes()
        };
        let (pair, choice) = channels::choose(name, (channels, unit), hints, pass, &is_bus)?;
        let (_, tolerance, note) = fit(pair);
        Ok((
            Self { pair, timebase, tolerance, assume_start: hints.assume_start },
            [choice].into_iter().chain(note).collect(),
        ))
    }

    /// Gives `sink` each change of the bus, with times in seconds if the file has a time base. Returns warnings.
    pub fn read(
        &self,
        name: &str,
        pass: Pass<'_>,
        mut sink: &mut dyn FnMut(Levels) -> Result<()>,
    ) -> Result<Vec<String>> {
        let (unit, mut cleaner) = (self.timebase.seconds().ok(), Cleaner::new(self.tolerance));
        let mut last = None;
        let mut warnings = pass(&self.pair, &mut |sample| {
            let sample = Sample { time: sample.time * unit.unwrap_or(1.0), ..sample };
            anyhow::ensure!(sample.time.is_finite(), "the time is too large");
            if self.assume_start && last.is_none() && sample.high == 0b01 {
                sink(Levels::new(sample.time, true, true))?;
            }
            let is_change = last.replace((sample.high, sample.unknown)) != last;
            if is_change { cleaner.add(sample, &mut sink) } else { Ok(()) }
        })?;
        cleaner.finish(&mut sink).with_context(|| name.to_owned())?;
        warnings.extend(
            cleaner.warnings(if unit.is_some() { " s" } else { "" }).iter().map(|what| format!("{name}: {what}")),
        );
        Ok(warnings)
    }
}
