//! Exports of what an analyser has decoded.

mod annotations;
mod boundaries;
mod numerals;
mod outline;
mod packets;
mod saleae;
mod table;
mod total_phase;

pub use numerals::Radix;

use super::timebase::Timebase;
use crate::capture::Hints;
use crate::capture::framer::Token;
use anyhow::{Context, Result, bail, ensure};
use boundaries::Boundaries;
use neckboard_core::input::{Line, Lines};
use numerals::Numerals;
use outline::Outline;
use std::collections::BTreeMap;
use table::Header;

/// How many rows are held to put them in order, where a format does not.
const MOST_REORDERED: usize = 1 << 14;

/// Headings of which two mark a kind of export, and the columns that it needs.
const NEEDED_COLUMNS: [(&[&str], &str); 4] = [
    (&["times", "analyzername", "decodedprotocolresult"], "Time and Decoded Protocol Result"),
    (&["type", "starttime", "ack"], "type, start_time, address, read and ack"),
    (&["packetid", "address", "readwrite", "acknak"], "Time, Packet ID, Address, Data and Read/Write"),
    (&["msmsus", "dur", "addr", "record"], "its time, Addr, Record and Data"),
];

/// Something in a decoded export.
#[derive(Clone, Copy)]
pub enum Entry {
    /// An address with or without its read/write bit.
    Address {
        shown: u8,
        read: bool,
    },
    Token(Token),
}

/// Gets each with its time, in the file's unit.
pub type EntrySink<'a> = dyn FnMut(f64, Entry) -> Result<()> + 'a;

/// How many bits a format's addresses have.
#[derive(Clone, Copy, PartialEq)]
pub enum Widths {
    Either,
    UsuallySeven,
    UsuallyEight,
    Seven,
}

/// What is known of a format before any row is read.
#[derive(Clone, Copy)]
pub struct Habits {
    pub timebase: Timebase,
    pub widths: Widths,
    /// Those that a bare number may be in, likeliest first.
    pub radixes: &'static [Radix],
    /// What the user should know of the format.
    pub caveat: Option<&'static str>,
    shows_stops: bool,
    may_omit_acks: bool,
}

impl Habits {
    fn new(timebase: Timebase) -> Self {
        let radixes = &[Radix::Decimal, Radix::Ascii, Radix::Hex, Radix::Binary];
        Self { timebase, widths: Widths::Either, radixes, caveat: None, shows_stops: false, may_omit_acks: false }
    }
}

/// What only the whole of an export tells. A first pass gathers it.
#[derive(Clone)]
pub struct Clues {
    pub numerals: Numerals,
    pub boundaries: Boundaries,
}

impl Clues {
    pub fn new(radixes: &[Radix], hints: &Hints) -> Self {
        Self { numerals: Numerals::new(radixes, hints.radix), boundaries: Boundaries::new(hints.message_gap) }
    }
}

/// A row's time and what it holds, if it is one of traffic.
type Entries = Option<(f64, Vec<Entry>)>;

/// One analyser's way of writing rows.
trait Dialect {
    fn parse(&mut self, line: &Line<'_>, clues: &mut Clues) -> Result<Entries>;

    fn is_ordered(&self) -> bool {
        true
    }

    /// About the rows that it has passed over.
    fn warning(&self) -> Option<String> {
        None
    }
}

/// What the first line tells.
pub struct Form {
    dialect: Box<dyn Dialect>,
    habits: Habits,
    pub has_header: bool,
}

impl Form {
    fn new(dialect: impl Dialect + 'static, habits: Habits) -> Self {
        Self { dialect: Box::new(dialect), habits, has_header: true }
    }

    pub fn of_first_line(line: &str) -> Result<Option<Self>> {
        let header = Header::of(line);
        let known =
            packets::form(&header).or_else(|| saleae::form(&header)).or_else(|| annotations::listing_form(line));
        if known.is_some() {
            return Ok(known);
        }
        let known = total_phase::form(&header)?.or(annotations::dsview_form(&header)?);
        let resembles = |marks: &[&str]| marks.iter().filter(|mark| header.find(mark).is_some()).count() >= 2;
        match NEEDED_COLUMNS.into_iter().find(|(marks, _)| known.is_none() && resembles(marks)) {
            Some((_, columns)) => bail!("a column is missing, or the bus is not I²C: such an export needs {columns}"),
            None => Ok(known),
        }
    }
}

pub struct Export<'a> {
    pub habits: Habits,
    dialect: Box<dyn Dialect>,
    lines: Lines<'a>,
}

impl<'a> Export<'a> {
    pub fn new(Form { dialect, habits, .. }: Form, lines: Lines<'a>) -> Self {
        Self { habits, dialect, lines }
    }

    /// Returns warnings.
    pub fn read(self, name: &str, clues: &mut Clues, sink: &mut EntrySink<'_>) -> Result<Vec<String>> {
        let Self { habits, mut dialect, lines } = self;
        let (mut outline, is_ordered) = (Outline::new(habits, sink), dialect.is_ordered());
        let mut pass = |time, entries: Vec<Entry>| entries.into_iter().try_for_each(|entry| outline.add(time, entry));
        // By sample and line.
        let (mut held, mut passed_until) = (BTreeMap::new(), 0);
        let take = |(number, row): (usize, Entries)| match row.filter(|(_, entries)| !entries.is_empty()) {
            None => Ok(()),
            Some((time, entries)) if is_ordered => pass(time, entries),
            Some((time, entries)) => {
                ensure!(
                    time as u64 >= passed_until,
                    "it is over {MOST_REORDERED} rows out of order; sort the file with `sort -n`"
                );
                held.insert((time as u64, number), entries);
                let oldest = (held.len() > MOST_REORDERED).then(|| held.pop_first()).flatten();
                oldest.map_or(Ok(()), |((sample, _), entries)| {
                    passed_until = sample;
                    pass(sample as f64, entries)
                })
            }
        };
        let cut = lines.parse_rest(|line| Ok((line.number, dialect.parse(line, clues)?)), take)?;
        for ((sample, number), entries) in held {
            pass(sample as f64, entries).with_context(|| format!("{name}:{number}"))?;
        }
        let doubts = outline.finish().with_context(|| name.to_owned())?.into_iter().chain(dialect.warning());
        Ok(cut.into_iter().chain(doubts.map(|doubt| format!("{name}: {doubt}"))).collect())
    }
}
