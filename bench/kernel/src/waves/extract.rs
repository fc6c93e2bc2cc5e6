//! A VCD of a few one-bit pins alone, since sigrok refuses one that has any vector.

use crate::output::Draft;
use crate::paths::file_name;
use std::io::{self, Write};
use std::path::Path;
use verilator_sys::Port;

/// sigrok makes a sample of every step of the timescale, so the steps are coarse.
const STEP_NS: u64 = 10;

pub struct Extract {
    pub name: &'static str,
    /// Each with its level as last written.
    lines: Vec<(&'static Port, Option<bool>)>,
    draft: Draft,
    stamped: Option<u64>,
}

impl Extract {
    pub fn new(stem: &Path, name: &'static str, lines: &[(&'static Port, &str)]) -> io::Result<Self> {
        let mut draft = Draft::of_run(stem, &format!(".{}.vcd", file_name(name)))?;
        writeln!(draft, "$timescale {STEP_NS} ns $end\n$scope module {name} $end")?;
        for (index, (_, name)) in lines.iter().enumerate() {
            writeln!(draft, "$var wire 1 {} {name} $end", code(index))?;
        }
        writeln!(draft, "$upscope $end\n$enddefinitions $end")?;
        Ok(Self { name, lines: lines.iter().map(|(port, _)| (*port, None)).collect(), draft, stamped: None })
    }

    pub fn sample(&mut self, words: &[u64], ps: u64) -> io::Result<()> {
        for index in 0..self.lines.len() {
            let (port, old) = &mut self.lines[index];
            let level = words[port.word] & port.mask() != 0;
            if old.replace(level) != Some(level) {
                self.stamp(ps)?;
                writeln!(self.draft, "{}{}", u8::from(level), code(index))?;
            }
        }
        Ok(())
    }

    fn stamp(&mut self, ps: u64) -> io::Result<()> {
        let time = ps / (1000 * STEP_NS);
        if self.stamped.replace(time) == Some(time) { Ok(()) } else { writeln!(self.draft, "#{time}") }
    }

    pub fn finish(mut self, ps: u64) -> io::Result<()> {
        self.stamp(ps)?;
        self.draft.finish().map(drop)
    }
}

fn code(index: usize) -> String {
    char::from(b'!' + (index % 94) as u8).to_string().repeat(1 + index / 94)
}
