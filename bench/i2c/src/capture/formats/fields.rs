//! The fields of a CSV row.
//!
//! Saleae writes the byte 0x22 as a bare `"`, which a CSV library takes for the start of a field
//! that runs on for lines. Here a quote counts only if another one closes the field.

use anyhow::{Result, bail};
use neckboard_core::input::quote;

#[derive(Clone, Copy)]
pub struct Separator(char);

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
