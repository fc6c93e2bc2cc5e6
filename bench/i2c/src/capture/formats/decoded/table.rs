//! The header of a decoded export, and the words in its rows.

use super::{Clues, Entry};
use crate::capture::formats::fields::{self, Separator};
use crate::capture::formats::timebase::{self, Order, Timebase};
use anyhow::{Result, bail};
use neckboard_core::input::{Line, quote};

/// A line that may be a header.
pub struct Header<'a> {
    pub separator: Separator,
    pub headings: Vec<&'a str>,
}

/// `Read/Write` is `readwrite`.
pub fn letters(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "")
}

impl<'a> Header<'a> {
    pub fn of(line: &'a str) -> Self {
        let separator = Separator::of(line);
        Self { separator, headings: separator.split(line) }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.find_by(|letters| letters == name)
    }

    pub fn find_by(&self, fits: impl Fn(&str) -> bool) -> Option<usize> {
        self.headings.iter().position(|heading| fits(&letters(heading)))
    }

    /// The rows under it, if it has a time column. That is in seconds unless it says otherwise.
    pub fn timed_rows(&self) -> Option<(Rows, Timebase)> {
        let time =
            self.find_by(|name| name.starts_with("starttime")).or(self.find_by(|name| name.starts_with("time")))?;
        let rows = Rows { separator: self.separator, count: self.headings.len(), time, order: Order::default() };
        Some((rows, Timebase::Units(timebase::unit_in(self.headings[time]).or(Some(1.0)))))
    }
}

pub struct Rows {
    separator: Separator,
    count: usize,
    time: usize,
    order: Order,
}

pub struct Row<'a> {
    pub time: f64,
    fields: Vec<&'a str>,
    extra: usize,
    separator: Separator,
}

impl Rows {
    /// `None` for a blank line or a comment.
    pub fn split<'a>(&mut self, line: &'a Line<'_>) -> Result<Option<Row<'a>>> {
        let fields = self.separator.split(&line.text);
        if fields.is_empty() || fields::is_comment(&line.text) {
            return Ok(None);
        }
        let time = self.order.check(fields::time(fields.get(self.time).unwrap_or(&""))?)?;
        Ok(Some(Row { time, extra: fields.len().saturating_sub(self.count), fields, separator: self.separator }))
    }
}

impl Row<'_> {
    pub fn field(&self, place: usize) -> &str {
        self.fields.get(place).unwrap_or(&"")
    }

    /// A field of text, in which a separator that was not quoted has made fields too many.
    pub fn text(&self, place: usize) -> String {
        self.fields.get(place..=place + self.extra).unwrap_or_default().join(&self.separator.to_string())
    }
}

impl Clues {
    pub(super) fn address(&mut self, shown: &str, direction: &str) -> Result<Entry> {
        Ok(Entry::Address { shown: self.numerals.byte(shown)?, read: is_read(direction)? })
    }
}

pub fn is_read(field: &str) -> Result<bool> {
    match field.to_lowercase().as_str() {
        "read" | "r" | "true" => Ok(true),
        "write" | "w" | "false" => Ok(false),
        _ => bail!("the direction must be Read or Write, or true or false, not {}", quote(field)),
    }
}

pub fn acknowledge(field: &str) -> Result<Option<bool>> {
    match field.to_lowercase().as_str() {
        "ack" | "true" => Ok(Some(true)),
        "nak" | "nack" | "false" => Ok(Some(false)),
        "missing ack/nak" => Ok(None),
        _ => bail!("the acknowledge must be ACK or NAK, or true or false, not {}", quote(field)),
    }
}

/// Refuses the rows of a second bus.
#[derive(Default)]
pub struct OneAnalyser(Option<String>);

impl OneAnalyser {
    pub fn check(&mut self, name: &str) -> Result<()> {
        let first = self.0.get_or_insert_with(|| name.into());
        if !first.eq_ignore_ascii_case(name) {
            bail!("rows of two analysers, {} and {}; export just one", quote(first), quote(name));
        }
        Ok(())
    }
}
