//! The list of Saleae's Logic 1, and the data table of Logic 2.

use super::table::{Header, OneAnalyser, Rows, acknowledge};
use super::{Clues, Dialect, Entries, Entry, Form, Habits, Widths};
use crate::capture::framer::Token;
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{Line, quote};

/// Where a row's fields are.
#[derive(Clone, Copy)]
enum Kind {
    /// `Setup Write to [0x46] + ACK`, then `0x13 + ACK`.
    List { result: usize },
    /// A row for each condition and byte. A column that nothing filled is absent.
    Frames { kind: usize, address: usize, data: Option<usize>, read: usize, ack: usize },
}

struct Results {
    rows: Rows,
    /// The column that names the analyser, since rows of others may be mixed in.
    analyser: Option<(usize, OneAnalyser)>,
    kind: Kind,
}

pub fn form(header: &Header<'_>) -> Option<Form> {
    let ((rows, timebase), find) = (header.timed_rows()?, |name| header.find(name));
    let (kind, habits) = match find("decodedprotocolresult") {
        Some(result) => (Kind::List { result }, Habits::new(timebase)),
        None => {
            let (kind, address, data) = (find("type")?, find("address")?, find("data"));
            let habits = Habits { widths: Widths::Seven, shows_stops: true, ..Habits::new(timebase) };
            (Kind::Frames { kind, address, data, read: find("read")?, ack: find("ack")? }, habits)
        }
    };
    let analyser = find("analyzername").or(find("name")).map(|place| (place, OneAnalyser::default()));
    Some(Form::new(Results { rows, analyser, kind }, habits))
}

impl Dialect for Results {
    fn parse(&mut self, line: &Line<'_>, clues: &mut Clues) -> Result<Entries> {
        let Some(row) = self.rows.split(line)? else { return Ok(None) };
        if let Some((place, analyser)) = &mut self.analyser {
            analyser.check(row.field(*place))?;
        }
        let (mut entries, ack) = match self.kind {
            Kind::List { result } => list_row(&row.text(result), clues)?,
            Kind::Frames { kind, address, data, read, ack } => {
                let entry = match row.field(kind).to_lowercase().as_str() {
                    "start" => Entry::Token(Token::Start),
                    "stop" => Entry::Token(Token::Stop),
                    "address" => clues.address(row.field(address), row.field(read))?,
                    "data" => {
                        let data = data.map_or("", |data| row.field(data));
                        let is_whole = line.ended || data.len() >= 4 || !line.text.ends_with(data);
                        ensure!(is_whole, "{} may lack digits", quote(data));
                        Entry::Token(Token::Byte(clues.numerals.byte(data)?))
                    }
                    other => bail!("the type must be start, address, data or stop, not {}", quote(other)),
                };
                // Logic 2 leaves a missing acknowledge empty.
                (vec![entry], if row.field(ack).is_empty() { None } else { acknowledge(row.field(ack))? })
            }
        };
        entries.extend(ack.map(|acked| Entry::Token(Token::Ack(acked))));
        Ok(Some((row.time, entries)))
    }
}

fn list_row(result: &str, clues: &mut Clues) -> Result<(Vec<Entry>, Option<bool>)> {
    let (what, ack) = result
        .rsplit_once('+')
        .with_context(|| format!("expected a result such as \"0x13 + ACK\", not {}", quote(result)))?;
    let ack = acknowledge(ack.trim())?;
    let setup = what.split_at_checked(5).filter(|(word, _)| word.eq_ignore_ascii_case("setup"));
    let entries = match setup.and_then(|(_, rest)| rest.trim().split_once(char::is_whitespace)) {
        Some((direction, rest)) => {
            let shown = rest.split_once('[').and_then(|(_, rest)| rest.trim().strip_suffix(']'));
            let shown = shown.with_context(|| format!("expected an address in brackets in {}", quote(result)))?;
            vec![Entry::Token(Token::Start), clues.address(shown, direction)?]
        }
        None => vec![Entry::Token(Token::Byte(clues.numerals.byte(what)?))],
    };
    Ok((entries, ack))
}
