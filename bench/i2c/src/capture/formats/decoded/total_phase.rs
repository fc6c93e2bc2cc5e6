//! The CSV of Total Phase's Data Center, with a row for each message.

use super::table::{Header, letters};
use super::{Clues, Dialect, Entries, Entry, Form, Habits, Radix, Widths};
use crate::capture::formats::fields::{self, Separator};
use crate::capture::formats::timebase::{Order, Timebase};
use crate::capture::framer::Token;
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{Line, quote};

/// Where a row's fields are. The user chooses the columns and their order.
struct Records {
    separator: Separator,
    order: Order,
    time: usize,
    address: usize,
    record: usize,
    data: usize,
    length: Option<usize>,
    errors: Option<usize>,
    conditions: Option<usize>,
    damaged: u64,
}

pub fn form(header: &Header<'_>) -> Result<Option<Form>> {
    let time = header.find_by(|name| name.contains("msmsus"));
    let Some((time, record)) = time.zip(header.find("record")) else { return Ok(None) };
    let Some((address, data)) = header.find("addr").zip(header.find("data")) else {
        bail!("this export of Data Center lacks the columns Addr and Data of an I²C capture");
    };
    let (length, errors) = (header.find("len"), header.find("err"));
    let conditions = header.headings.iter().position(|heading| heading.eq_ignore_ascii_case("s/p"));
    let (separator, order) = (header.separator, Order::default());
    let mut habits = Habits::new(Timebase::Units(Some(1.0)));
    (habits.widths, habits.radixes, habits.shows_stops) = (Widths::Seven, &[Radix::Hex], conditions.is_some());
    let records = Records { separator, order, time, address, record, data, length, errors, conditions, damaged: 0 };
    Ok(Some(Form::new(records, habits)))
}

/// `1:02.345.678` is minutes, seconds, milliseconds and microseconds. Hours and nanoseconds may be there too.
fn seconds(field: &str) -> Option<f64> {
    let mut groups = field.split(['.', ',']);
    let clock = groups.next().filter(|clock| clock.contains(':'))?;
    let whole = clock.split(':').try_fold(0.0, |sum, part| Some(sum * 60.0 + f64::from(part.parse::<u32>().ok()?)))?;
    let digits: Option<String> = groups.map(|group| (group.len() == 3).then_some(group)).collect();
    Some(whole + fields::number(&format!("0.{}0", digits?))?).filter(|seconds| seconds.is_finite())
}

/// A star marks a byte that was not acknowledged.
fn starred(field: &str) -> (&str, Entry) {
    (field.trim_end_matches('*'), Entry::Token(Token::Ack(!field.ends_with('*'))))
}

impl Dialect for Records {
    fn parse(&mut self, line: &Line<'_>, clues: &mut Clues) -> Result<Entries> {
        let row = self.separator.split(&line.text);
        if row.first().is_none_or(|first| first.starts_with('#')) {
            return Ok(None);
        }
        let field = |place: usize| row.get(place).copied().unwrap_or_default();
        let (record, (address, address_ack)) = (letters(field(self.record)), starred(field(self.address)));
        let direction = record.strip_suffix("transaction");
        ensure!(line.ended || direction.is_some() || record.starts_with("capture"), "its record is not whole");
        ensure!(!record.is_empty(), "the row has no Record");
        let has_address = !["", "none"].contains(&address.to_lowercase().as_str());
        let Some(direction) = direction.filter(|direction| has_address && *direction != "corrupt") else {
            // Others, such as `Capture started`, are no traffic.
            self.damaged += u64::from(has_address || direction.is_some());
            return Ok(None);
        };
        let time = seconds(field(self.time))
            .with_context(|| format!("expected a time such as 0:02.345.678, not {}", quote(field(self.time))))?;
        let bytes: Vec<&str> = field(self.data).split_whitespace().collect();
        let length = self.length.and_then(|place| field(place).trim_end_matches([' ', 'B', 'b']).parse().ok());
        ensure!(
            length.is_none_or(|length: usize| length == bytes.len()) && !field(self.data).ends_with(['…', '.']),
            "its Data is not as long as its Len; have Data Center export the data in full"
        );
        ensure!(line.ended || bytes.last().is_none_or(|last| last.len() >= 2), "its last byte may lack digits");
        self.damaged += u64::from(self.errors.is_some_and(|place| !field(place).is_empty()));

        let shows = |condition: char| self.conditions.map(|place| field(place).to_uppercase().contains(condition));
        let mut entries = Vec::from_iter((shows('S') != Some(false)).then_some(Entry::Token(Token::Start)));
        entries.extend([clues.address(address, direction)?, address_ack]);
        for (byte, ack) in bytes.into_iter().map(starred) {
            entries.extend([Entry::Token(Token::Byte(clues.numerals.byte(byte)?)), ack]);
        }
        entries.extend((shows('P') == Some(true)).then_some(Entry::Token(Token::Stop)));
        Ok(Some((self.order.check(time)?, entries)))
    }

    fn warning(&self) -> Option<String> {
        let count = self.damaged;
        (count > 0).then(|| {
            format!("{count} record(s) have errors or are no read or write; only whole bytes of those are kept")
        })
    }
}
