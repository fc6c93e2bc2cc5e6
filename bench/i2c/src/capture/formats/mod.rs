//! The readers of each format, and telling which one a file needs from its contents.

mod binary;
mod columns;
mod decoded;
mod fields;
mod fst;
mod raw_csv;
mod signals;
mod sigrok;
mod timebase;
mod vcd;

pub use binary::unpacked;
pub use decoded::{Clues, Entry, EntrySink, Habits, Radix, Widths};
pub use timebase::{Timebase, parse_rate, parse_unit};

use anyhow::{Context, Result, bail, ensure};
use columns::{Columns, Preamble};
use neckboard_core::input::Lines;
use std::io::{Read, Seek};

/// Titles, comments and blank lines above a text file's header.
const LONGEST_PREAMBLE: usize = 1000;

pub trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

/// A one-bit signal.
#[derive(Clone)]
pub struct Channel {
    /// Its names, with any scopes before them. A simulator's net has one in each module that it enters.
    pub paths: Vec<String>,
}

impl Channel {
    fn called(name: impl Into<String>) -> Self {
        Self { paths: vec![name.into()] }
    }

    pub fn name(&self) -> &str {
        &self.paths[0]
    }
}

/// The levels from a time on. Bit 0 is the first channel that was picked.
#[derive(Clone, Copy)]
pub struct Sample {
    pub time: f64,
    /// An unknown channel has its last level here.
    pub high: u32,
    /// Every bit is set where nothing was recorded.
    pub unknown: u32,
}

impl Sample {
    fn known(time: f64, high: u32) -> Self {
        Self { time, high, unknown: 0 }
    }

    pub fn is_hidden(self) -> bool {
        self.unknown == u32::MAX
    }
}

pub type SampleSink<'a> = dyn FnMut(Sample) -> Result<()> + 'a;

/// A file of levels whose header has been read.
pub trait LevelReader {
    fn channels(&self) -> &[Channel];
    fn timebase(&self) -> Timebase;
    /// Reads up to 32 channels to the end. Returns warnings, as for a file that was cut short.
    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Vec<String>>;
}

pub enum Reader<'a> {
    Levels(Box<dyn LevelReader + 'a>),
    Decoded(decoded::Export<'a>),
}

enum Text {
    Vcd,
    Decoded(decoded::Form),
    Table(Columns),
}

/// Reads the header, from the start of `source`.
pub fn open<'a>(name: &str, source: &'a mut dyn Source) -> Result<Reader<'a>> {
    let head = binary::head(source, 1 << 12).with_context(|| format!("cannot read {name}"))?;
    ensure!(!head.is_empty(), "{name}: found no capture; the file is empty");
    if head.starts_with(b"PK\x03\x04") {
        return Ok(Reader::Levels(Box::new(sigrok::Session::open(name, source)?)));
    }
    if head.starts_with(&fst::MAGIC) {
        return Ok(Reader::Levels(Box::new(fst::Trace::open(name, source)?)));
    }
    if let Some(what) = binary::describe(name, &head) {
        bail!("{name}: this is {what}");
    }
    let (text, first_line) = recognise(name, Lines::new(name, &mut *source)?)?;
    source.rewind().with_context(|| format!("cannot read {name}"))?;
    let mut lines = Lines::new(name, source)?;
    (1..first_line).try_for_each(|_| lines.next().map(drop))?;
    Ok(match text {
        Text::Vcd => Reader::Levels(Box::new(vcd::Dump::open(name, lines)?)),
        Text::Decoded(form) => Reader::Decoded(decoded::Export::new(form, lines)),
        Text::Table(columns) => Reader::Levels(Box::new(raw_csv::Table::new(name, columns, lines))),
    })
}

/// Also returns the number of the first line that its reader needs.
fn recognise(name: &str, mut lines: Lines<'_>) -> Result<(Text, usize)> {
    let (mut preamble, mut passed) = (Preamble::default(), 0);
    while let Some(line) = lines.next()?.filter(|_| passed < LONGEST_PREAMBLE) {
        let number = line.number;
        if vcd::starts_with_keyword(&line.text) {
            return Ok((Text::Vcd, number));
        }
        if let Some(form) = decoded::Form::of_first_line(&line.text).with_context(|| format!("{name}:{number}"))? {
            let first_row = number + usize::from(form.has_header);
            return Ok((Text::Decoded(form), first_row));
        }
        if fields::is_sigrok_aside(&line.text) {
            continue;
        }
        if let Some(separator) = preamble.add(&line.text).with_context(|| format!("{name}:{number}"))? {
            lines.put_back();
            let columns = preamble.columns(separator, &mut lines).with_context(|| format!("{name}:{number}"))?;
            return Ok((Text::Table(columns), number));
        }
        passed += 1;
    }
    bail!(
        "{name}: found no capture; expected a VCD, an FST, a sigrok .sr, a CSV with rows of levels, or the I²C export of \
         Saleae, Kingst, PulseView, DSView or Total Phase"
    )
}
