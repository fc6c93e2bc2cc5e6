//! The exports with a Packet ID: Saleae's and Kingst's with a row for each byte, and Kingst's with one for each message.

use super::boundaries;
use super::table::{Header, Row, Rows, acknowledge, is_read};
use super::{Clues, Dialect, Entries, Entry, Form, Habits, Radix, Widths};
use crate::capture::framer::Token;
use anyhow::{Result, ensure};
use neckboard_core::input::Line;

struct Packets {
    rows: Rows,
    /// The seconds in a unit of time.
    unit: f64,
    id: usize,
    address: usize,
    data: usize,
    direction: usize,
    /// `None` where a row is a whole message.
    ack: Option<usize>,
    last: Option<boundaries::Row>,
}

pub fn form(header: &Header<'_>) -> Option<Form> {
    let ((rows, timebase), find) = (header.timed_rows()?, |name| header.find(name));
    let (id, address, data, direction) = (find("packetid")?, find("address")?, find("data")?, find("readwrite")?);
    let ack = header.find_by(|name| ["ack", "acknak", "acknack"].contains(&name));
    let mut habits = Habits::new(timebase);
    if ack.is_none() {
        (habits.widths, habits.may_omit_acks) = (Widths::UsuallyEight, true);
        habits.radixes = &[Radix::Hex, Radix::Decimal, Radix::Binary];
    }
    let unit = timebase.seconds().ok()?;
    Some(Form::new(Packets { rows, unit, id, address, data, direction, ack, last: None }, habits))
}

impl Packets {
    /// An address has a row of its own only if no data follows it.
    fn byte_row(&mut self, row: &Row<'_>, ack: Option<bool>, clues: &mut Clues) -> Result<Vec<Entry>> {
        let (address, direction, before) = (row.field(self.address), row.field(self.direction), self.last.take());
        let mut entries = vec![Entry::Token(Token::Start), clues.address(address, direction)?];
        if !row.field(self.data).is_empty() {
            let byte = clues.numerals.byte(row.field(self.data))?;
            let (time, id, is_acked) = (row.time * self.unit, row.field(self.id).into(), ack == Some(true));
            let this =
                self.last.insert(boundaries::Row { time, id, target: (address.into(), is_read(direction)?), is_acked });
            entries.push(Entry::Token(Token::Ack(true)));
            if clues.boundaries.joins(before.as_ref(), this) {
                entries.clear();
            }
            entries.push(Entry::Token(Token::Byte(byte)));
        }
        entries.extend(ack.map(|acked| Entry::Token(Token::Ack(acked))));
        Ok(entries)
    }

    fn message_row(&self, row: &Row<'_>, is_whole: bool, clues: &mut Clues) -> Result<Vec<Entry>> {
        let data = row.text(self.data);
        let bytes: Vec<&str> = data.split([' ', '\t', ',', ';', '|']).filter(|byte| !byte.is_empty()).collect();
        let has_all_digits = bytes.last().is_some_and(|last| last.trim_start_matches("0x").len() >= 2);
        ensure!(is_whole || has_all_digits, "its last byte may lack digits");
        let start = [Ok(Entry::Token(Token::Start)), clues.address(row.field(self.address), row.field(self.direction))];
        let bytes = bytes.iter().map(|byte| Ok(Entry::Token(Token::Byte(clues.numerals.byte(byte)?))));
        start.into_iter().chain(bytes).collect()
    }
}

impl Dialect for Packets {
    fn parse(&mut self, line: &Line<'_>, clues: &mut Clues) -> Result<Entries> {
        let Some(row) = self.rows.split(line)? else { return Ok(None) };
        let entries = match self.ack {
            Some(ack) => self.byte_row(&row, acknowledge(row.field(ack))?, clues)?,
            None => self.message_row(&row, line.ended, clues)?,
        };
        Ok(Some((row.time, entries)))
    }
}
