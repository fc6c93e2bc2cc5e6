//! A VCD whose header can still grow while its body is being written.

use super::header::{Entry, Kind, Variable, entries};
use crate::output::Draft;
use std::io::{self, Seek, SeekFrom, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

/// The blanks that are left for signals which are made later. More than fit cost a copy of the file.
const SPARE_BYTES: usize = 4096;
const END: &str = "\n$enddefinitions $end\n";

pub struct VcdFile {
    draft: Draft,
    stem: PathBuf,
    variables: Vec<Variable>,
    room: usize,
}

impl VcdFile {
    pub fn new(stem: &Path, variables: Vec<Variable>) -> io::Result<Self> {
        let mut file = Self { draft: Draft::of_run(stem, ".vcd")?, stem: stem.into(), variables, room: 0 };
        file.room = file.header().len() + SPARE_BYTES;
        file.draft.write_all((" ".repeat(file.room) + END).as_bytes())?;
        Ok(file)
    }

    /// With no date, one seed gives one file, byte for byte.
    fn header(&self) -> String {
        let line = |entry| match entry {
            Entry::Scope(name) => format!("$scope module {name} $end\n"),
            Entry::Up => "$upscope $end\n".into(),
            Entry::Variable(variable @ Variable { kind, width, code, .. }) => {
                let kind = match kind {
                    Kind::Bits => "wire",
                    Kind::Real => "real",
                    Kind::Text => "string",
                };
                format!("$var {kind} {width} {code} {} $end\n", variable.reference())
            }
        };
        let declarations: String = entries(&self.variables).into_iter().map(line).collect();
        format!("$version neckboard $end\n$timescale 1ps $end\n{declarations}")
    }

    pub fn declare(&mut self, variable: Variable) {
        let last_of_scope = self.variables.iter().rposition(|known| known.scopes == variable.scopes);
        self.variables.insert(last_of_scope.map_or(self.variables.len(), |last| last + 1), variable);
    }

    pub fn write(&mut self, body: &[u8]) -> io::Result<()> {
        self.draft.write_all(body)
    }

    /// With `pad_to`, the file goes on until then with recording marked as off.
    pub fn finish(mut self, pad_to: Option<u64>) -> io::Result<PathBuf> {
        if let Some(time) = pad_to {
            writeln!(self.draft, "$dumpoff\n$end\n#{time}\n$dumpon\n$end")?;
        }
        let header = self.header();
        let mut file = self.draft.file()?;
        if header.len() <= self.room {
            file.write_all_at(header.as_bytes(), 0)?;
            return self.draft.finish();
        }
        let mut longer = Draft::of_run(&self.stem, ".vcd")?;
        longer.write_all(header.as_bytes())?;
        file.seek(SeekFrom::Start(self.room as u64))?;
        io::copy(&mut file, &mut longer)?;
        longer.finish()
    }
}
