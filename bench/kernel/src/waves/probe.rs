//! One of the bench's own signals.

use super::header::{Kind, Variable};
use std::io::Write;

#[derive(Clone, Copy, PartialEq)]
pub enum ProbeKind {
    Bits(u32),
    Real,
    Text,
}

#[derive(Clone, PartialEq)]
pub enum ProbeValue {
    /// Low word first. Empty when unknown.
    Bits(Vec<u64>),
    Real(f64),
    Text(String),
}

pub struct Probe {
    pub scope: &'static str,
    /// As it was given, which `variable` may have changed to suit a VCD.
    pub name: String,
    pub variable: Variable,
    pub value: ProbeValue,
}

/// A VCD's names and values end at white space.
fn one_word(text: &str) -> String {
    if text.is_empty() { "-".into() } else { text.replace(|c: char| !c.is_ascii_graphic(), "_") }
}

impl Probe {
    pub fn new(scope: &'static str, name: &str, kind: ProbeKind, number: usize) -> Self {
        let (kind, width, value) = match kind {
            ProbeKind::Bits(width) => (Kind::Bits, width.max(1), ProbeValue::Bits(Vec::new())),
            ProbeKind::Real => (Kind::Real, 64, ProbeValue::Real(0.0)),
            ProbeKind::Text => (Kind::Text, 1, ProbeValue::Text("-".into())),
        };
        let range = if kind == Kind::Bits && width > 1 { format!("[{}:0]", width - 1) } else { String::new() };
        // Longer than any code of Verilator's.
        let code = format!("p{number:04}");
        let variable = Variable { scopes: vec![one_word(scope)], name: one_word(name), range, kind, width, code };
        Self { scope, name: name.into(), variable, value }
    }

    /// Adds its value to the body of a VCD.
    pub fn write_change(&self, text: &mut Vec<u8>) {
        let Variable { code, width, .. } = &self.variable;
        // Memory takes any write.
        let _ = match &self.value {
            ProbeValue::Real(real) => writeln!(text, "r{real} {code}"),
            ProbeValue::Text(words) => writeln!(text, "s{} {code}", one_word(words)),
            ProbeValue::Bits(words) => {
                let bit = |index: u32| {
                    let word = words.get(index as usize / 64).or(words.first().map(|_| &0));
                    word.map_or(b'x', |word| b'0' + (word >> (index % 64) & 1) as u8)
                };
                text.extend((*width > 1).then_some(b'b').into_iter().chain((0..*width).rev().map(bit)));
                writeln!(text, "{}{code}", if *width > 1 { " " } else { "" })
            }
        };
    }
}
