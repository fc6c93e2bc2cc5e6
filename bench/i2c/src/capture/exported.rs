//! A decoded export: its radix, where its messages end, and the width of its addresses.

use super::Hints;
use super::address_width::{AddressWidth, Evidence};
use super::formats::{Clues, Entry, EntrySink, Habits, Timebase};
use super::framer::Token;
use super::synthesis::Pace;
use anyhow::{Context, Result};

/// Reads the file once. Returns warnings.
pub type Pass<'a> = &'a dyn Fn(&mut Clues, &mut EntrySink<'_>) -> Result<Vec<String>>;

pub struct Exported {
    clues: Clues,
    timebase: Timebase,
    width: AddressWidth,
    pace: Pace,
}

impl Exported {
    /// Also returns sentences that say what was chosen.
    pub fn settle(name: &str, habits: Habits, hints: &Hints, pass: Pass<'_>) -> Result<(Self, Vec<String>)> {
        let (mut clues, timebase) = (Clues::new(habits.radixes, hints), habits.timebase.overridden(hints));
        let unit = timebase.seconds().unwrap_or(1.0);
        let survey = |clues: &mut Clues| {
            let (mut evidence, mut pace) = (Evidence::new(habits.widths), Pace::default());
            pass(clues, &mut |time, entry| {
                evidence.add(entry);
                pace.add(time * unit, entry);
                Ok(())
            })
            .map(|_| (evidence, pace))
        };
        let mut surveyed = survey(&mut clues)?;
        let (radix, boundaries) =
            (clues.numerals.settle(), clues.boundaries.settle().with_context(|| name.to_owned())?);
        if radix.is_some() || boundaries.is_some() {
            surveyed = survey(&mut clues)?;
        }
        let (evidence, pace) = surveyed;
        let (width, why) = evidence.settle(hints.address_width).with_context(|| name.to_owned())?;
        let choices = [Some(why), radix, boundaries, habits.caveat.map(str::to_owned)];
        Ok((Self { clues, timebase, width, pace }, choices.into_iter().flatten().collect()))
    }

    /// For playing it, which needs its times.
    pub fn pace(&self) -> Result<Pace> {
        self.timebase.seconds().map(|_| self.pace)
    }

    /// Gives `sink` each token, with times in seconds if the file has a time base. Returns warnings.
    pub fn read(&self, pass: Pass<'_>, sink: &mut dyn FnMut(f64, Token) -> Result<()>) -> Result<Vec<String>> {
        let unit = self.timebase.seconds().unwrap_or(1.0);
        pass(&mut self.clues.clone(), &mut |time, entry| match entry {
            Entry::Address { shown, read } => sink(time * unit, Token::Byte(self.width.byte(shown, read)?)),
            Entry::Token(token) => sink(time * unit, token),
        })
    }
}
