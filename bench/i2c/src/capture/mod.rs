//! Logic analysers' captures of an I²C bus. `docs/captures.md` has the formats.
//!
//! A file holds either the levels of channels or an analyser's decoded tokens. A [`Capture`] gives
//! both: [`framer`] makes tokens of levels, and [`synthesis`] levels of tokens. Nothing is kept in
//! memory; whatever must be known beforehand costs another pass over the file.

mod address_width;
mod channels;
mod formats;
mod framer;
mod messages;
pub mod replay;
mod synthesis;
#[cfg(test)]
mod tests;

pub use address_width::AddressWidth;
pub use formats::{parse_rate, parse_unit};

use crate::bus::Message;
use address_width::Evidence;
use anyhow::{Context, Result, bail};
use formats::{Entry, Reader, Source, Timebase};
use framer::{Framer, Levels, Token};
use messages::Assembler;
use neckboard_core::input;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use synthesis::{Pace, Synthesiser};

/// What the user says of a capture. It overrides what the file says or suggests.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub scl: Option<String>,
    pub sda: Option<String>,
    /// In seconds.
    pub time_unit: Option<f64>,
    /// In hertz.
    pub sample_rate: Option<f64>,
    pub address_width: Option<AddressWidth>,
}

enum Layout {
    /// The channels that are SCL and SDA, and what the file's times count.
    Levels([usize; 2], Timebase),
    Decoded(AddressWidth, Pace),
}

/// A capture whose ambiguities are settled. It can be read any number of times.
pub struct Capture {
    name: String,
    /// Locked for a whole pass.
    source: Mutex<Box<dyn Source>>,
    layout: Layout,
    choice: String,
}

impl Capture {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, hints: &Hints) -> Result<Self> {
        let (name, file) = input::open_seekable(path)?;
        Self::new(name, Box::new(file), hints)
    }

    fn new(name: String, mut source: Box<dyn Source>, hints: &Hints) -> Result<Self> {
        let (layout, choice) = match formats::open(&name, &mut *source)? {
            Reader::Levels(reader) => {
                let timebase = reader.timebase().overridden(hints);
                let (pair, choice) = channels::choose(&name, reader, hints)?;
                (Layout::Levels(pair, timebase), choice)
            }
            Reader::Decoded(reader) => {
                let (mut evidence, mut pace) = (Evidence::new(reader.usual_width()), Pace::default());
                reader.read(&mut |time, entry| {
                    evidence.add(entry);
                    pace.add(time, entry);
                    Ok(())
                })?;
                let (width, choice) = evidence.settle(hints.address_width).with_context(|| name.clone())?;
                (Layout::Decoded(width, pace), choice)
            }
        };
        Ok(Self { choice: format!("{name}: {choice}"), name, source: Mutex::new(source), layout })
    }

    /// Which channels or address width it is read with, and why.
    pub fn choice(&self) -> &str {
        &self.choice
    }

    /// Gives `sink` each message in turn. Returns warnings.
    pub fn messages(&self, mut sink: impl FnMut(Message)) -> Result<Vec<String>> {
        let mut assembler = Assembler::default();
        let mut take = |time, token| assembler.add(time, token).map(|done| done.into_iter().for_each(|(_, m)| sink(m)));
        let mut framer = Framer::default();
        let cut = match self.layout {
            Layout::Decoded(width, _) => self.decoded_tokens(width, &mut take)?,
            Layout::Levels(pair, _) => self.sampled_levels(pair, 1.0, &mut |levels| {
                framer.step(levels).map_or(Ok(()), |token| take(levels.time, token))
            })?,
        };
        framer.last_byte().map_or(Ok(()), |token| take(0.0, token))?;
        let doubts = assembler.warning().into_iter().chain(framer.warning());
        let warnings = cut.into_iter().chain(doubts.map(|doubt| format!("{}: {doubt}", self.name))).collect();
        assembler.finish().into_iter().for_each(|(_, message)| sink(message));
        Ok(warnings)
    }

    /// Gives `sink` each change of the bus, with times in seconds.
    fn levels(&self, sink: &mut dyn FnMut(Levels) -> Result<()>) -> Result<()> {
        match self.layout {
            Layout::Levels(pair, timebase) => {
                self.sampled_levels(pair, timebase.seconds().with_context(|| self.name.clone())?, sink)?
            }
            Layout::Decoded(width, pace) => {
                let mut synthesiser = Synthesiser::new(pace, sink);
                self.decoded_tokens(width, &mut |time, token| synthesiser.add(time, token))?
            }
        };
        Ok(())
    }

    fn sampled_levels(
        &self,
        pair: [usize; 2],
        scale: f64,
        sink: &mut dyn FnMut(Levels) -> Result<()>,
    ) -> Result<Option<String>> {
        self.pass(|reader| {
            let Reader::Levels(reader) = reader else { bail!("{} changed while it was read", self.name) };
            let mut last = None;
            reader.read(&pair, &mut |time, bits| match last.replace(bits) {
                Some(last) if last == bits => Ok(()),
                _ => sink(Levels { time: time * scale, scl: bits & 1 != 0, sda: bits & 2 != 0 }),
            })
        })
    }

    fn decoded_tokens(
        &self,
        width: AddressWidth,
        sink: &mut dyn FnMut(f64, Token) -> Result<()>,
    ) -> Result<Option<String>> {
        self.pass(|reader| {
            let Reader::Decoded(reader) = reader else { bail!("{} changed while it was read", self.name) };
            reader.read(&mut |time, entry| match entry {
                Entry::Address { shown, read } => sink(time, Token::Byte(width.byte(shown, read)?)),
                Entry::Token(token) => sink(time, token),
            })
        })
    }

    fn pass<T>(&self, read: impl FnOnce(Reader<'_>) -> Result<T>) -> Result<T> {
        let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
        read(formats::open(&self.name, &mut **source)?)
    }
}
