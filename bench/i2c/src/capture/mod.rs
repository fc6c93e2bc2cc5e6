//! Logic analysers' captures of an I²C bus. `docs/captures.md` has the formats.
//!
//! A file holds either the levels of channels or an analyser's decoded tokens. A [`Capture`] gives
//! both: [`framer`] makes tokens of levels, and [`synthesis`] levels of tokens. Nothing is kept in
//! memory; whatever must be known beforehand costs another pass over the file.

mod address_width;
mod channels;
mod cleaning;
mod exported;
mod formats;
mod framer;
mod messages;
mod names;
pub mod replay;
mod sampled;
mod synthesis;
#[cfg(test)]
mod tests;

pub use address_width::AddressWidth;
pub use formats::{Radix, parse_rate, parse_unit};

use crate::bus::Message;
use anyhow::{Context, Result, bail};
use exported::Exported;
use formats::{Clues, EntrySink, Reader, SampleSink, Source};
use framer::{Framer, Levels};
use messages::Assembler;
use neckboard_core::input;
use sampled::Sampled;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use synthesis::Synthesiser;

/// What the user says of a capture. It overrides what the file says or suggests. Times are in seconds.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub scl: Option<String>,
    pub sda: Option<String>,
    pub time_unit: Option<f64>,
    /// In hertz.
    pub sample_rate: Option<f64>,
    pub glitch: Option<f64>,
    pub early_data: Option<f64>,
    pub assume_start: bool,
    pub address_width: Option<AddressWidth>,
    pub radix: Option<Radix>,
    pub message_gap: Option<f64>,
}

struct File {
    name: String,
    /// Locked for a whole pass.
    source: Mutex<Box<dyn Source>>,
}

impl File {
    fn pass<T>(&self, read: impl FnOnce(Reader<'_>) -> Result<T>) -> Result<T> {
        let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
        read(formats::open(&self.name, &mut **source)?)
    }

    fn samples(&self, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Vec<String>> {
        self.pass(|reader| match reader {
            Reader::Levels(reader) if picks.iter().all(|&pick| pick < reader.channels().len()) => {
                reader.read(picks, sink)
            }
            _ => bail!("{} changed while it was read", self.name),
        })
    }

    fn entries(&self, clues: &mut Clues, sink: &mut EntrySink<'_>) -> Result<Vec<String>> {
        self.pass(|reader| match reader {
            Reader::Decoded(export) => export.read(&self.name, clues, sink),
            Reader::Levels(_) => bail!("{} changed while it was read", self.name),
        })
    }
}

enum Layout {
    Sampled(Sampled),
    Exported(Exported),
}

/// A capture whose ambiguities are settled. It can be read any number of times.
pub struct Capture {
    file: File,
    layout: Layout,
    choices: Vec<String>,
}

impl Capture {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, hints: &Hints) -> Result<Self> {
        let (name, file) = input::open_seekable(path)?;
        Self::new(name, Box::new(file), hints)
    }

    pub(crate) fn new(name: String, source: Box<dyn Source>, hints: &Hints) -> Result<Self> {
        let source = Mutex::new(formats::unpacked(source).with_context(|| name.clone())?);
        let file = File { name, source };
        let header = file.pass(|reader| {
            Ok(match reader {
                Reader::Levels(reader) => Ok((reader.channels().to_vec(), reader.timebase())),
                Reader::Decoded(export) => Err(export.habits),
            })
        })?;
        let (layout, choices) = match header {
            Ok((channels, timebase)) => {
                let settled =
                    Sampled::settle(&file.name, (&channels, timebase), hints, &|picks, sink| file.samples(picks, sink));
                settled.map(|(sampled, choices)| (Layout::Sampled(sampled), choices))?
            }
            Err(habits) => {
                let settled = Exported::settle(&file.name, habits, hints, &|clues, sink| file.entries(clues, sink));
                settled.map(|(exported, choices)| (Layout::Exported(exported), choices))?
            }
        };
        Ok(Self { choices: choices.iter().map(|choice| format!("{}: {choice}", file.name)).collect(), file, layout })
    }

    fn name(&self) -> &str {
        &self.file.name
    }

    /// How it is read, and why: a line for each thing that the file left open.
    pub fn choice(&self) -> String {
        self.choices.join("\n")
    }

    /// Gives `sink` each message in turn. Returns warnings.
    pub fn messages(&self, mut sink: impl FnMut(Message)) -> Result<Vec<String>> {
        let (mut assembler, mut framer, file) = (Assembler::default(), Framer::default(), &self.file);
        let mut take = |time, token| assembler.add(time, token).map(|done| done.into_iter().for_each(|(_, m)| sink(m)));
        let mut warnings = match &self.layout {
            Layout::Exported(exported) => exported.read(&|clues, sink| file.entries(clues, sink), &mut take)?,
            Layout::Sampled(sampled) => {
                let mut step = |levels| framer.step(levels).map_or(Ok(()), |token| take(levels.time, token));
                sampled.read(&file.name, &|picks, sink| file.samples(picks, sink), &mut step)?
            }
        };
        framer.last_byte().map_or(Ok(()), |token| take(0.0, token)).with_context(|| file.name.clone())?;
        let doubts = assembler.warning().into_iter().chain(framer.warnings());
        warnings.extend(doubts.map(|doubt| format!("{}: {doubt}", file.name)));
        assembler.finish().into_iter().for_each(|(_, message)| sink(message));
        Ok(warnings)
    }

    /// Gives `sink` each change of the bus, with times in seconds.
    fn levels(&self, sink: &mut dyn FnMut(Levels) -> Result<()>) -> Result<()> {
        let file = &self.file;
        match &self.layout {
            Layout::Sampled(sampled) => {
                sampled.timebase.seconds().with_context(|| file.name.clone())?;
                sampled.read(&file.name, &|picks, sink| file.samples(picks, sink), sink)?
            }
            Layout::Exported(exported) => {
                let mut synthesiser = Synthesiser::new(exported.pace().with_context(|| file.name.clone())?, sink);
                exported
                    .read(&|clues, sink| file.entries(clues, sink), &mut |time, token| synthesiser.add(time, token))?
            }
        };
        Ok(())
    }
}
