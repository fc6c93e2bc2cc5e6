//! Joins Verilator's VCD and the bench's into one, a line at a time.

use crate::kernel::{ProbeKind, Recorder};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use vcd::VarType;

/// With `pad_to`, the file goes on until then with recording marked as off.
pub fn merge(recorder: &Recorder, mut out: impl Write, pad_to: Option<u64>) -> io::Result<()> {
    let mut rtl = BufReader::new(File::open(recorder.rtl_path())?);

    let mut line = String::new();
    while rtl.read_line(&mut line)? > 0 && !line.contains("$enddefinitions") {
        // Some Verilators write kinds of scope that are no part of the VCD standard.
        for kind in ["$scope struct ", "$scope union ", "$scope interface "] {
            line = line.replace(kind, "$scope module ");
        }
        // With no date, one seed gives one file, byte for byte.
        if !line.starts_with("$date") {
            out.write_all(line.as_bytes())?;
        }
        line.clear();
    }
    declare_probes(recorder, &mut vcd::Writer::new(&mut out))?;

    let mut sources = [Changes::new(rtl)?, Changes::new(BufReader::new(File::open(recorder.body_path())?))?];
    let mut last_time = 0;
    while let Some(time) = sources.iter().filter_map(|source| source.time).min() {
        writeln!(out, "#{time}")?;
        last_time = time;
        for source in sources.iter_mut().filter(|source| source.time == Some(time)) {
            source.copy_to_next_time(&mut out)?;
        }
    }
    if let Some(time) = pad_to.filter(|time| *time > last_time) {
        writeln!(out, "$dumpoff\n$end\n#{time}\n$dumpon\n$end")?;
    }
    out.flush()
}

fn declare_probes(recorder: &Recorder, out: &mut vcd::Writer<impl Write>) -> io::Result<()> {
    let mut probes: Vec<_> = recorder.probes.iter().collect();
    probes.sort_by_key(|probe| probe.scope);
    for scope in probes.chunk_by(|a, b| a.scope == b.scope) {
        out.add_module(scope[0].scope)?;
        for probe in scope {
            let (kind, width) = match probe.kind {
                ProbeKind::Bits(width) => (VarType::Wire, width),
                ProbeKind::Real => (VarType::Real, 64),
                ProbeKind::Text => (VarType::String, 1),
            };
            let range = (kind == VarType::Wire && width > 1).then(|| vcd::ReferenceIndex::Range(width as i32 - 1, 0));
            out.var_def(kind, width, probe.code, &probe.name, range)?;
        }
        out.upscope()?;
    }
    out.enddefinitions()
}

/// The body of a VCD, stopped just after a timestamp.
struct Changes {
    reader: BufReader<File>,
    line: String,
    time: Option<u64>,
}

impl Changes {
    fn new(reader: BufReader<File>) -> io::Result<Self> {
        let mut changes = Self { reader, line: String::new(), time: None };
        changes.copy_to_next_time(&mut io::sink())?;
        Ok(changes)
    }

    fn copy_to_next_time(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.time = loop {
            self.line.clear();
            if self.reader.read_line(&mut self.line)? == 0 {
                break None;
            }
            match self.line.strip_prefix('#') {
                Some(time) => break Some(time.trim().parse().map_err(io::Error::other)?),
                None => out.write_all(self.line.as_bytes())?,
            }
        };
        Ok(())
    }
}
