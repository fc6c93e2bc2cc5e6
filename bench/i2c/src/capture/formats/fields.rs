//! The fields of a CSV row.
//!
//! Saleae writes the byte 0x22 as a bare `"`, which a CSV library takes for the start of a field
//! that runs on for lines. Here a quote counts only if another one closes the field.

use anyhow::{Result, bail};
use neckboard_core::input::{Line, quote};

#[derive(Clone, Copy)]
pub struct Separator(char);

impl std::fmt::Display for Separator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl Separator {
    /// The one that a header or first row uses. A comma comes last, since it may be a decimal one.
    pub fn of(line: &str) -> Self {
        let splits = |separator: &Self| separator.split(line).len() > 1;
        [Self(';'), Self('|'), Self('\t')].into_iter().find(splits).unwrap_or(Self(','))
    }

    /// The fields without their quotes and spaces, up to the last that is not empty.
    pub fn split(self, line: &str) -> Vec<&str> {
        let mut fields = Vec::new();
        let mut rest = Some(line);
        while let Some(text) = rest {
            let (field, after) = self.quoted(text).unwrap_or_else(|| match text.split_once(self.0) {
                Some((field, after)) => (field, Some(after)),
                None => (text, None),
            });
            fields.push(field.trim());
            rest = after;
        }
        fields.truncate(fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1));
        fields
    }

    /// The quoted field that `text` starts with, and what follows its separator.
    fn quoted(self, text: &str) -> Option<(&str, Option<&str>)> {
        let inside = text.trim_start_matches(' ').strip_prefix('"')?;
        let mut end = inside.find('"')?;
        while inside[end + 1..].starts_with('"') {
            end += 2 + inside[end + 2..].find('"')?;
        }
        match inside[end + 1..].trim_start_matches(' ') {
            "" => Some((&inside[..end], None)),
            after => Some((&inside[..end], Some(after.strip_prefix(self.0)?))),
        }
    }
}

/// The space tells it from a spreadsheet's `#VALUE!`, which must not be passed over.
pub fn is_comment(line: &str) -> bool {
    line.trim_start_matches([' ', '\t', '"']).starts_with("# ")
}

/// Whether a line is one that sigrok-cli mixes into any output: an analog sample such as `CH1: 0.10 V DC`, or the
/// mark of a frame.
pub fn is_sigrok_aside(line: &str) -> bool {
    // Nearly every line of a VCD is turned away here.
    if line.len() < "A: 0.0 V".len() || line.starts_with('#') {
        return false;
    }
    let Some(colon) = line.bytes().rposition(|byte| byte == b':') else {
        return ["FRAME-BEGIN", "FRAME-END"].iter().any(|mark| line.trim().eq_ignore_ascii_case(mark));
    };
    let mut words = line[colon + 1..].split_whitespace();
    let is_reading =
        |word: &str| word.contains(['.', ',']) && number(word).is_some() || ["inf", "-inf", "nan"].contains(&word);
    let is_unit = |word: &str| word.starts_with(|c: char| c.is_alphabetic() || "%°".contains(c));
    !line.trim_start().starts_with(['$', '#', ';']) && words.next().is_some_and(is_reading) && words.all(is_unit)
}

/// Counts those lines.
#[derive(Default)]
pub struct Asides {
    count: u64,
    first_line: usize,
}

impl Asides {
    /// Returns whether `line` is one.
    pub fn take(&mut self, line: &Line<'_>) -> bool {
        let is_aside = is_sigrok_aside(&line.text);
        self.first_line = if self.count == 0 { line.number } else { self.first_line };
        self.count += u64::from(is_aside);
        is_aside
    }

    pub fn warning(&self, file: &str) -> Option<String> {
        let Self { count, first_line } = self;
        (*count > 0).then(|| format!("{file}:{first_line}: left out {count} line(s) of sigrok's analog text"))
    }
}

pub fn level(field: &str) -> Option<bool> {
    match field {
        "0" => Some(false),
        "1" => Some(true),
        _ => number(field).filter(|value| [0.0, 1.0].contains(value)).map(|value| value == 1.0),
    }
}

/// A number with a decimal point or comma.
pub fn number(field: &str) -> Option<f64> {
    let value = field.parse().or_else(|_| field.replace(',', ".").replace('−', "-").parse::<f64>());
    value.ok().filter(|value| value.is_finite())
}

pub fn time(field: &str) -> Result<f64> {
    match number(field) {
        Some(time) => Ok(time),
        None => bail!("expected a time such as 0.0125, with no date, unit or digit grouping, not {}", quote(field)),
    }
}
