//! The bytes in an export, whose radix only some of them show.

use anyhow::{Result, bail};
use clap::ValueEnum;
use neckboard_core::input::quote;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Radix {
    #[value(alias = "hexadecimal", alias = "16")]
    Hex,
    #[value(alias = "dec", alias = "10")]
    Decimal,
    #[value(alias = "8")]
    Octal,
    #[value(alias = "2")]
    Binary,
    Ascii,
}

impl Radix {
    fn name(self) -> &'static str {
        ["hex", "decimal", "octal", "binary", "ASCII"][self as usize]
    }

    /// The value of a bare `field`, and whether analysers write it just so.
    fn read(self, field: &str) -> Option<(u8, bool)> {
        let (radix, is_usual) = match self {
            Self::Hex => (16, field.len() == 2),
            Self::Decimal => (10, field.len() == 1 || !field.starts_with('0')),
            Self::Octal => (8, field.len() == 3),
            Self::Binary => (2, field.len() >= 7),
            Self::Ascii => return character(field).map(|value| (value, true)),
        };
        let value = u8::from_str_radix(field, radix).ok().filter(|_| !field.starts_with('+'));
        value.map(|value| (value, is_usual))
    }
}

/// Saleae writes what cannot be printed as `'140'`, and DSView as `[8C]`.
fn character(field: &str) -> Option<u8> {
    let between = |open, close| field.strip_prefix(open)?.strip_suffix(close);
    match (field.as_bytes(), field.to_lowercase().as_str()) {
        (&[only], _) | (&[b'\'', only @ b' ', b'\''], _) => Some(only),
        (_, "comma") => Some(b','),
        (_, "\"\"") => Some(b'"'),
        (_, "\\t") => Some(b'\t'),
        (_, "\\n") => Some(b'\n'),
        (_, "\\r") => Some(b'\r'),
        _ => between('\'', '\'').map_or_else(|| u8::from_str_radix(between('[', ']')?, 16).ok(), |n| n.parse().ok()),
    }
}

/// A byte that says its radix: `0x8C`, `0b 1000 1100` or `'140' (0x8C)`.
fn marked(field: &str) -> Option<u8> {
    let number = field.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).map_or(field, |(_, hex)| hex);
    match number.split_at_checked(2)? {
        ("0x" | "0X", hex) => u8::from_str_radix(hex, 16).ok(),
        ("0b" | "0B", binary) => u8::from_str_radix(&binary.replace(' ', ""), 2).ok(),
        _ => None,
    }
}

/// Reads bytes, and on a first pass learns their radix.
#[derive(Clone)]
pub struct Numerals {
    /// The radixes that every bare byte fits, likeliest first, each with whether all had its usual form.
    fitting: Vec<(Radix, bool)>,
    has_one_choice: bool,
    has_bare: bool,
    has_marked: bool,
}

impl Numerals {
    /// `radixes` are those that the format can have, likeliest first.
    pub fn new(radixes: &[Radix], given: Option<Radix>) -> Self {
        let radixes = given.as_ref().map_or(radixes, std::slice::from_ref);
        Self {
            fitting: radixes.iter().map(|radix| (*radix, true)).collect(),
            has_one_choice: radixes.len() == 1,
            has_bare: false,
            has_marked: false,
        }
    }

    pub fn byte(&mut self, field: &str) -> Result<u8> {
        let field = field.trim();
        let value = marked(field);
        (self.has_marked, self.has_bare) = (self.has_marked || value.is_some(), self.has_bare || value.is_none());
        if let Some(value) = value.filter(|_| !self.has_bare) {
            return Ok(value);
        }
        // Beside marked bytes, a lone character is more likely damage than text.
        let is_ruled_out = |radix: Radix| radix == Radix::Ascii && self.has_marked && !self.has_one_choice;
        let read = |radix: Radix| {
            value.map(|value| (value, true)).or_else(|| radix.read(field)).filter(|_| !is_ruled_out(radix))
        };
        let Some((value, _)) = self.fitting.iter().find_map(|(radix, _)| read(*radix)) else {
            let names: Vec<_> = self.fitting.iter().map(|(radix, _)| radix.name()).collect();
            bail!(
                "expected a byte such as 0x8C, or in {}, not {}; export in hexadecimal",
                names.join(" or "),
                quote(field)
            );
        };
        self.fitting
            .retain_mut(|(radix, all_usual)| read(*radix).map(|(_, is_usual)| *all_usual &= is_usual).is_some());
        Ok(value)
    }

    /// Keeps to one radix from now on. Says which, if the file had a choice.
    pub fn settle(&mut self) -> Option<String> {
        let is_foregone = self.has_one_choice || !self.has_bare;
        if self.fitting.iter().any(|(_, all_usual)| *all_usual) {
            self.fitting.retain(|(_, all_usual)| *all_usual);
        }
        let names: Vec<_> = self.fitting.iter().map(|(radix, _)| radix.name()).collect();
        self.fitting.truncate(1);
        match &names[..] {
            _ if is_foregone => None,
            [] => None,
            [only] => Some(format!("bare numbers are read as {only}, which all of them fit; --radix sets that")),
            [chosen, others @ ..] => Some(format!(
                "bare numbers are read as {chosen}, but may be {}; --radix sets that",
                others.join(" or ")
            )),
        }
    }
}
