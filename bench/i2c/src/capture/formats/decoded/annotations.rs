//! What sigrok's I²C decoder says, as PulseView, sigrok-cli and DSView export it.

use super::table::{Header, OneAnalyser, Rows, letters};
use super::{Clues, Dialect, Entries, Entry, Form, Habits, Radix, Widths};
use crate::capture::formats::fields;
use crate::capture::formats::timebase::Timebase;
use crate::capture::framer::Token;
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{Line, quote};

fn habits(timebase: Timebase, widths: Widths, radixes: &'static [Radix]) -> Habits {
    Habits { widths, radixes, shows_stops: true, may_omit_acks: true, ..Habits::new(timebase) }
}

/// The ² may have been lost to a code page.
fn is_i2c(decoder: &str) -> bool {
    let name: Vec<char> = decoder.to_lowercase().chars().collect();
    name.windows(3).any(|part| part[0] == 'i' && part[2] == 'c' && (!part[1].is_ascii() || "2?".contains(part[1])))
}

/// One annotation, such as `Data write: 55`. Those that repeat another give nothing.
fn annotation(text: &str, is_whole: bool, clues: &mut Clues) -> Result<Vec<Entry>> {
    let (label, value) = text.split_once(':').map_or((text, ""), |(label, value)| (label, value.trim()));
    ensure!(is_whole || value.len() != 1, "{} may lack digits", quote(value));
    Ok(vec![match (letters(label).as_str(), value) {
        ("start" | "startrepeat" | "s" | "sr", "") => Entry::Token(Token::Start),
        ("stop" | "p", "") => Entry::Token(Token::Stop),
        ("ack" | "a", "") => Entry::Token(Token::Ack(true)),
        ("nack" | "n", "") => Entry::Token(Token::Ack(false)),
        ("addressread" | "ar", shown) => clues.address(shown, "read")?,
        ("addresswrite" | "aw", shown) => clues.address(shown, "write")?,
        ("dataread" | "datawrite" | "dr" | "dw", byte) => Entry::Token(Token::Byte(clues.numerals.byte(byte)?)),
        ("read" | "write" | "rd" | "wr" | "r" | "w", "") => return Ok(Vec::new()),
        _ if ["", "0", "1"].contains(&text.trim()) => return Ok(Vec::new()),
        _ => bail!("expected an annotation such as \"Start\", \"Data write: 55\" or \"ACK\", not {}", quote(text)),
    }])
}

/// `Id,Time[ns],1:I²C: Address/Data`, with a column for each of the decoders' rows.
struct DsView {
    rows: Rows,
    column: usize,
}

pub fn dsview_form(header: &Header<'_>) -> Result<Option<Form>> {
    let Some((rows, timebase)) = header.timed_rows().filter(|_| header.find("id").is_some()) else { return Ok(None) };
    let titles = header.headings.iter().enumerate();
    let columns: Vec<_> = titles.filter(|(_, title)| letters(title).ends_with("addressdata")).collect();
    let column = match columns[..] {
        [(column, _)] => column,
        [(_, first), (_, second), ..] => bail!("two decoders, {} and {}; export just one", quote(first), quote(second)),
        [] if header.headings.iter().any(|title| title.contains(": ")) => {
            bail!("this export of DSView lacks the I²C decoder's row Address/Data")
        }
        [] => return Ok(None),
    };
    let radixes = &[Radix::Hex, Radix::Decimal, Radix::Octal, Radix::Binary, Radix::Ascii];
    Ok(Some(Form::new(DsView { rows, column }, habits(timebase, Widths::UsuallyEight, radixes))))
}

impl Dialect for DsView {
    fn parse(&mut self, line: &Line<'_>, clues: &mut Clues) -> Result<Entries> {
        let Some(row) = self.rows.split(line)? else { return Ok(None) };
        let mut text = row.text(self.column);
        // In ASCII the byte may be a comma, which is not quoted.
        if text.ends_with(':') && line.text.contains(": ,") {
            text.push(',');
        }
        Ok(Some((row.time, annotation(&text, line.ended, clues)?)))
    }
}

/// `14-56 I²C: Address/Data: Address write: 25` from PulseView, and `i2c-1: Start` from sigrok-cli.
#[derive(Default)]
struct Listing {
    decoder: OneAnalyser,
    has_samples: bool,
}

struct Parts<'a> {
    first_sample: Option<u64>,
    decoder: &'a str,
    /// The decoder's row, or the annotation's class.
    row: String,
    text: &'a str,
}

fn parts(line: &str) -> Option<Parts<'_>> {
    let line = line.trim_matches(|c: char| c.is_whitespace() || "\",;|".contains(c));
    let range = line.split_once(char::is_whitespace).and_then(|(range, rest)| {
        let (first, last) = range.split_once('-')?;
        last.parse::<u64>().ok().and(first.parse().ok()).map(|first| (Some(first), rest))
    });
    let (first_sample, rest) = range.unwrap_or((None, line));
    let (decoder, rest) = rest.split_once(':')?;
    // A label before a value is no row.
    let is_row = |(row, text): &(&str, &str)| {
        text.contains(':') || !["read", "write"].iter().any(|end| letters(row).ends_with(end))
    };
    let (row, text) = rest.split_once(':').filter(is_row).unwrap_or(("", rest));
    Some(Parts { first_sample, decoder: decoder.trim(), row: letters(row), text: text.trim().trim_matches('"') })
}

impl Parts<'_> {
    fn is_i2c(&self) -> bool {
        self.row == "addressdata" || (is_i2c(self.decoder) && !self.row.starts_with("warning"))
    }
}

pub fn listing_form(line: &str) -> Option<Form> {
    let first = parts(line)?;
    let is_instance = first.decoder.to_lowercase().strip_prefix("i2c-").is_some_and(|n| n.parse::<u8>().is_ok());
    let has_samples = first.first_sample.is_some();
    let mut habits = habits(Timebase::Samples(None), Widths::UsuallySeven, &[Radix::Hex]);
    if !has_samples {
        habits.timebase = Timebase::Units(Some(1.0));
        habits.caveat = Some("it has no times, so a replay plays its messages one after another");
    }
    let form = Form { has_header: false, ..Form::new(Listing { has_samples, ..Listing::default() }, habits) };
    (is_instance || (has_samples && (first.is_i2c() || !first.row.is_empty()))).then_some(form)
}

impl Dialect for Listing {
    fn parse(&mut self, line: &Line<'_>, clues: &mut Clues) -> Result<Entries> {
        if line.text.chars().all(|c| c.is_whitespace() || "\",;|".contains(c)) || fields::is_comment(&line.text) {
            return Ok(None);
        }
        let parts = parts(&line.text).filter(|parts| parts.first_sample.is_some() == self.has_samples);
        let parts = parts.with_context(|| {
            format!("expected a line such as \"8-8 I²C: Address/Data: Start\", not {}", quote(line.text.trim()))
        })?;
        if !parts.is_i2c() {
            return Ok(None);
        }
        self.decoder.check(parts.decoder)?;
        Ok(Some((parts.first_sample.unwrap_or(0) as f64, annotation(parts.text, line.ended, clues)?)))
    }

    /// PulseView writes a decoder's rows, and in some versions its classes, one after another.
    fn is_ordered(&self) -> bool {
        !self.has_samples
    }
}
