//! Reads Verilator's line and toggle counts.

use crate::run_record::Coverage;
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use verilator_sys::Dut;

/// One thing that Verilator counts. Its key joins the fields with `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePoint<'a> {
    /// `line` for a block or a branch, or `toggle` for a bit.
    pub kind: &'a str,
    pub file: &'a str,
    pub line: u32,
    /// The instance, then the bit's name, or the block's kind and column.
    pub what: &'a str,
}

impl<'a> CodePoint<'a> {
    pub fn from_key(key: &'a str) -> Option<Self> {
        let (kind, rest) = key.split_once('|')?;
        let mut fields = rest.rsplitn(3, '|');
        Some(Self { kind, what: fields.next()?, line: fields.next()?.parse().ok()?, file: fields.next()? })
    }
}

/// Clears the counts, so that settling from a random state passes for no toggle. Returns those of
/// lines, since Verilator counts some blocks only once, at the start.
pub(crate) fn restart(dut: &Dut) -> Coverage {
    let mut lines = Coverage::new();
    // The same error comes again at the end of the run, which reports it.
    let _ = add_counts(dut, &mut lines);
    lines.retain(|key, _| key.starts_with("line|"));
    dut.clear_coverage();
    lines
}

pub(crate) fn add_counts(dut: &Dut, coverage: &mut Coverage) -> Result<()> {
    let dir = tempfile::tempdir()?;
    let path = dir.path().join("coverage.dat");
    dut.write_coverage(&path)?;
    let text = std::fs::read_to_string(&path)?;
    // Verilator checks none of its writes.
    ensure!(text.ends_with('\n'), "it is cut short; is {} full?", std::env::temp_dir().display());
    for line in text.lines().filter(|line| line.starts_with("C '")) {
        let (key, hits) = parse(line).with_context(|| format!("cannot parse {line:?}"))?;
        *coverage.entry(key).or_default() += hits;
    }
    Ok(())
}

/// A line is `C '<fields>' <count>`, and each field is `\x01 name \x02 value`.
fn parse(line: &str) -> Option<(String, u64)> {
    let (fields, count) = line.strip_prefix("C '")?.rsplit_once("' ")?;
    let fields: HashMap<&str, &str> = fields.split('\x01').filter_map(|field| field.split_once('\x02')).collect();
    let (file, line, name) = (fields.get("f")?, fields.get("l")?, fields.get("o")?);
    let instance = fields.get("h")?.trim_start_matches("TOP.");
    let count: u64 = count.parse().ok()?;
    if !fields.get("page")?.starts_with("v_toggle") {
        return Some((format!("line|{file}|{line}|{instance}.{name}@{}", fields.get("n").unwrap_or(&"0")), count));
    }
    // A bit must go both ways in one run. Newer Verilators count each way apart; older ones together.
    Some((format!("toggle|{file}|{line}|{instance}.{name}"), if name.contains("->") { count } else { count / 2 }))
}
