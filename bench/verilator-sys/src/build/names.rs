//! One name in Verilog's, C++'s and Rust's spelling.

use crate::top::cpp_spelling;
use std::collections::BTreeSet;

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// An escaped identifier can spell any name, even a keyword.
pub fn verilog(name: &str) -> String {
    format!("\\{name} ")
}

/// As Verilator spells one part of a path in C++. An index belongs to a generate block or an array of instances.
pub fn cpp(part: &str) -> String {
    let (name, index) = part.strip_suffix(']').and_then(|part| part.split_once('[')).unzip();
    let name = cpp_spelling(&name.unwrap_or(part).replace("__", "_\0")).replace("__000", "__05F");
    index.map_or_else(|| name.clone(), |index| format!("{name}__BRA__{}__KET__", index.replace('-', "__02D")))
}

/// Hands out the names of one struct's fields.
pub struct Fields(BTreeSet<String>);

impl Fields {
    /// Names that are identifiers already are kept for their owners.
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self(names.into_iter().filter(|name| is_identifier(name)).map(str::to_owned).collect())
    }

    /// `bus.x` becomes `bus_x`. A few keywords cannot even be raw identifiers.
    pub fn take(&mut self, name: &str) -> String {
        const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false \
            final fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct \
            trait true try type typeof unsafe unsized use virtual where while yield";
        if KEYWORDS.split(' ').any(|keyword| keyword == name) {
            return format!("r#{name}");
        } else if is_identifier(name) && !["self", "Self", "super", "crate", "_"].contains(&name) {
            return name.into();
        }
        let words: Vec<&str> =
            name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect();
        let mut field = words.join("_");
        if !is_identifier(&field) {
            field.insert(0, '_');
        }
        self.spare(field)
    }

    /// `field`, with as many underscores after it as make it new.
    pub fn spare(&mut self, mut field: String) -> String {
        while field == "_" || !self.0.insert(field.clone()) {
            field.push('_');
        }
        field
    }
}

/// Whether a name such as `wclk`, `clk_rd_i` or `ck` suggests a clock.
pub fn sounds_like_a_clock(name: &str) -> bool {
    let name = name.to_lowercase();
    let is_reset = name.contains("rst") || name.contains("reset");
    !is_reset
        && (name.contains("clk")
            || name.contains("clock")
            || name.split('_').any(|word| ["ck", "sck", "tck"].contains(&word)))
}
