//! The readers of each format, and telling which one a file needs from its contents.

mod fields;
mod raw_csv;
mod saleae;
mod sigrok;
mod timebase;
mod vcd;

pub use timebase::{Timebase, parse_rate, parse_unit};

use super::AddressWidth;
use super::framer::Token;
use anyhow::{Context, Result, bail};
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

/// Gets a time, and the levels from then on. Bit 0 is the first channel that was picked.
pub type SampleSink<'a> = dyn FnMut(f64, u32) -> Result<()> + 'a;

/// A file of levels whose header has been read.
pub trait LevelReader {
    fn channels(&self) -> &[Channel];
    fn timebase(&self) -> Timebase;
    /// Reads up to 32 channels to the end. Returns a warning if the file was cut short.
    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Option<String>>;
}

/// Something in a decoded export.
#[derive(Clone, Copy)]
pub enum Entry {
    /// An address of either [`AddressWidth`].
    Address {
        shown: u8,
        read: bool,
    },
    Token(Token),
}

pub enum Reader<'a> {
    Levels(Box<dyn LevelReader + 'a>),
    Decoded(saleae::Export<'a>),
}

/// Reads the header, from the start of `source`.
pub fn open<'a>(name: &str, source: &'a mut dyn Source) -> Result<Reader<'a>> {
    let mut magic = Vec::new();
    source
        .rewind()
        .and_then(|()| (&mut *source).take(4).read_to_end(&mut magic))
        .and_then(|_| source.rewind())
        .with_context(|| format!("cannot read {name}"))?;
    if magic == b"PK\x03\x04" {
        return Ok(Reader::Levels(Box::new(sigrok::Session::open(name, source)?)));
    }

    let mut lines = Lines::new(name, source)?;
    let mut preamble = raw_csv::Preamble::default();
    while let Some(line) = lines.next()?.filter(|line| line.number <= LONGEST_PREAMBLE) {
        if vcd::starts_with_keyword(&line.text) {
            lines.put_back();
            return Ok(Reader::Levels(Box::new(vcd::Dump::open(name, lines)?)));
        }
        if let Some(form) = saleae::Form::of_header(&line.text) {
            return Ok(Reader::Decoded(saleae::Export::new(form, lines)));
        }
        if let Some(columns) = preamble.add(&line.text).with_context(|| format!("{name}:{}", line.number))? {
            lines.put_back();
            return Ok(Reader::Levels(Box::new(raw_csv::Table::new(columns, lines))));
        }
    }
    bail!(
        "{name}: found no capture; expected a VCD, a sigrok .sr, a CSV of levels, or an export of Saleae's I²C analyser"
    )
}
