//! The three decoded exports of Saleae's I²C analyser.

use super::fields::{self, Separator};
use super::timebase::{self, Order};
use super::{AddressWidth, Entry};
use crate::capture::framer::Token;
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{Line, Lines, quote};

/// Where a row's fields are.
#[derive(Clone, Copy)]
enum Kind {
    /// Logic 1's list of results: `Setup Write to [0x46] + ACK`, then `0x13 + ACK`.
    List { result: usize },
    /// The analyser's own export: a row for each data byte, with its packet and address.
    Packets { packet: usize, address: usize, data: usize, direction: usize, ack: usize },
    /// Logic 2's data table: a row for each condition and byte. A column that nothing filled is absent.
    Frames { kind: usize, address: usize, data: Option<usize>, read: usize, ack: usize },
}

/// What a header tells.
pub struct Form {
    separator: Separator,
    columns: usize,
    time: usize,
    unit: f64,
    /// The column that names the analyser, if rows of others may be mixed in.
    analyser: Option<usize>,
    kind: Kind,
}

impl Form {
    pub fn of_header(line: &str) -> Option<Self> {
        let (line, separator) = (line.to_lowercase(), Separator::of(line));
        let headings = separator.split(&line);
        let letters = |heading: &str| heading.replace(|c: char| !c.is_alphabetic(), "");
        let find = |name: &str| headings.iter().position(|heading| letters(heading) == name);
        let time = find("starttime").or(headings.iter().position(|heading| heading.starts_with("time")))?;
        let kind = if let Some(result) = find("decodedprotocolresult") {
            Kind::List { result }
        } else if let Some(packet) = find("packetid") {
            let (address, data) = (find("address")?, find("data")?);
            Kind::Packets { packet, address, data, direction: find("readwrite")?, ack: find("acknak")? }
        } else {
            let (address, data) = (find("address")?, find("data"));
            Kind::Frames { kind: find("type")?, address, data, read: find("read")?, ack: find("ack")? }
        };
        let unit = timebase::unit_in(headings[time]).unwrap_or(1.0);
        Some(Self {
            separator,
            columns: headings.len(),
            time,
            unit,
            analyser: find("analyzername").or(find("name")),
            kind,
        })
    }
}

pub struct Export<'a> {
    form: Form,
    lines: Lines<'a>,
}

impl<'a> Export<'a> {
    pub fn new(form: Form, lines: Lines<'a>) -> Self {
        Self { form, lines }
    }

    pub fn usual_width(&self) -> Option<AddressWidth> {
        matches!(self.form.kind, Kind::Frames { .. }).then_some(AddressWidth::Seven)
    }

    /// Gives `sink` each entry with its time in seconds. Returns a warning if the file was cut short.
    pub fn read(self, sink: &mut dyn FnMut(f64, Entry) -> Result<()>) -> Result<Option<String>> {
        let shows_stops = matches!(self.form.kind, Kind::Frames { .. });
        let mut rows = Rows { form: self.form, order: Order::default(), analyser: None, packet: None };
        let mut last_time = None;
        let mut take = |(time, entries): (f64, Vec<Entry>)| {
            for entry in entries {
                if let (Entry::Token(Token::Start), Some(last), false) = (entry, last_time, shows_stops) {
                    sink(last, Entry::Token(Token::Stop))?;
                }
                last_time = Some(time);
                sink(time, entry)?;
            }
            Ok(())
        };
        let cut = self.lines.parse_rest(|line| rows.parse(line), &mut take)?;
        last_time.filter(|_| !shows_stops).map_or(Ok(()), |last| sink(last, Entry::Token(Token::Stop)))?;
        Ok(cut)
    }
}

struct Rows {
    form: Form,
    order: Order,
    analyser: Option<String>,
    /// The identifier, address and direction of the packet that the next row may go on with.
    packet: Option<(String, u8, bool)>,
}

impl Rows {
    fn parse(&mut self, line: &Line<'_>) -> Result<(f64, Vec<Entry>)> {
        let text = line.text.to_lowercase();
        let row = self.form.separator.split(&text);
        if row.is_empty() || fields::is_comment(&text) {
            return Ok((0.0, Vec::new()));
        }
        let field = |place: usize| row.get(place).copied().unwrap_or_default();
        let time = self.order.check(fields::time(field(self.form.time))?)? * self.form.unit;
        if let Some(name) = self.form.analyser.map(field) {
            let first = self.analyser.get_or_insert_with(|| name.into());
            ensure!(first == name, "rows of two analysers, {} and {}; export just one", quote(first), quote(name));
        }
        let (mut entries, ack) = match self.form.kind {
            Kind::List { result } => {
                // The character of a byte may be the separator, which makes a field too many.
                let extra = row.len().saturating_sub(self.form.columns);
                list_row(&row.get(result..=result + extra).unwrap_or_default().join(","))?
            }
            Kind::Packets { packet, address, data, direction, ack } => {
                let packet = (field(packet).to_owned(), byte(field(address))?, is_read(field(direction))?);
                let ack = acknowledge(field(ack))?;
                (self.packet_row(packet, field(data), ack)?, ack)
            }
            Kind::Frames { kind, address, data, read, ack } => match field(kind) {
                "start" => (vec![Entry::Token(Token::Start)], None),
                "stop" => (vec![Entry::Token(Token::Stop)], None),
                "address" => {
                    let entry = Entry::Address { shown: byte(field(address))?, read: is_read(field(read))? };
                    (vec![entry], frame_acknowledge(field(ack))?)
                }
                "data" => {
                    let data = data.map_or("", field);
                    ensure!(line.ended || data.len() >= 4 || !text.ends_with(data), "{} may lack digits", quote(data));
                    (vec![Entry::Token(Token::Byte(byte(data)?))], frame_acknowledge(field(ack))?)
                }
                other => bail!("the type must be start, address, data or stop, not {}", quote(other)),
            },
        };
        entries.extend(ack.map(|acked| Entry::Token(Token::Ack(acked))));
        Ok((time, entries))
    }

    /// An address has a row of its own only if no data follows it.
    fn packet_row(&mut self, packet: (String, u8, bool), data: &str, ack: Option<bool>) -> Result<Vec<Entry>> {
        let (_, shown, read) = packet;
        let mut entries = vec![Entry::Token(Token::Start), Entry::Address { shown, read }];
        let goes_on = self.packet.take().is_some_and(|open| open == packet);
        if !data.is_empty() {
            entries.push(Entry::Token(Token::Ack(true)));
            if goes_on {
                entries.clear();
            }
            entries.push(Entry::Token(Token::Byte(byte(data)?)));
            self.packet = (!read || ack == Some(true)).then_some(packet);
        }
        Ok(entries)
    }
}

fn list_row(result: &str) -> Result<(Vec<Entry>, Option<bool>)> {
    let (what, ack) = result
        .rsplit_once('+')
        .with_context(|| format!("expected a result such as \"0x13 + ACK\", not {}", quote(result)))?;
    let entries = match what.strip_prefix("setup").and_then(|setup| setup.trim().split_once(char::is_whitespace)) {
        Some((direction, rest)) => {
            let shown = rest.split_once('[').and_then(|(_, rest)| rest.trim().strip_suffix(']'));
            let shown = shown.with_context(|| format!("expected an address in brackets in {}", quote(result)))?;
            vec![Entry::Token(Token::Start), Entry::Address { shown: byte(shown)?, read: is_read(direction)? }]
        }
        None => vec![Entry::Token(Token::Byte(byte(what)?))],
    };
    Ok((entries, acknowledge(ack.trim())?))
}

/// A byte in hex, decimal or binary, or a character with the hex after it: `'140' (0x8c)`.
fn byte(field: &str) -> Result<u8> {
    let field = field.trim();
    let number = field.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).map_or(field, |(_, hex)| hex);
    let value = match (number.strip_prefix("0x"), number.strip_prefix("0b")) {
        (Some(hex), _) => u8::from_str_radix(hex, 16),
        (_, Some(binary)) => u8::from_str_radix(&binary.replace(' ', ""), 2),
        _ => number.parse(),
    };
    value.ok().with_context(|| format!("expected a byte such as 0x8C, not {}; export in hexadecimal", quote(field)))
}

fn is_read(field: &str) -> Result<bool> {
    match field {
        "read" | "true" => Ok(true),
        "write" | "false" => Ok(false),
        _ => bail!("the direction must be Read or Write, or true or false, not {}", quote(field)),
    }
}

fn acknowledge(field: &str) -> Result<Option<bool>> {
    match field {
        "ack" | "true" => Ok(Some(true)),
        "nak" | "nack" | "false" => Ok(Some(false)),
        "missing ack/nak" => Ok(None),
        _ => bail!("the acknowledge must be ACK or NAK, or true or false, not {}", quote(field)),
    }
}

/// Logic 2 leaves a missing acknowledge empty.
fn frame_acknowledge(field: &str) -> Result<Option<bool>> {
    if field.is_empty() { Ok(None) } else { acknowledge(field) }
}
