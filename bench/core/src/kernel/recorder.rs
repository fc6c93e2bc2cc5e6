//! Records the bench's own signals while Verilator records the RTL's.

use crate::output::Scratch;
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use vcd::{IdCode, Value};
use verilator_sys::{Dut, Port};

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
    pub name: String,
    pub kind: ProbeKind,
    pub code: IdCode,
    value: ProbeValue,
}

pub struct Recorder {
    pub probes: Vec<Probe>,
    /// One-bit pins to copy into a VCD of their own, each list with its name.
    pub extracts: Vec<(&'static str, Vec<(&'static Port, &'static str)>)>,
    pub from_ps: u64,
    /// When the RTL was last recorded.
    dumped: Option<u64>,
    scratch: Scratch,
    body: Option<vcd::Writer<BufWriter<File>>>,
    stamped: Option<u64>,
    error: Option<io::Error>,
    mismatch: usize,
}

impl Recorder {
    /// Records from `from_ps` on, through scratch files in `dir`.
    pub fn new(dir: &Path, from_ps: u64) -> io::Result<Self> {
        let scratch = Scratch::new(dir)?;
        let mut recorder = Self {
            probes: Vec::new(),
            extracts: Vec::new(),
            from_ps,
            dumped: None,
            scratch,
            body: None,
            stamped: None,
            error: None,
            mismatch: 0,
        };
        recorder.mismatch = recorder.probe("bench", "mismatch", ProbeKind::Bits(1));
        recorder.set(recorder.mismatch, 0, ProbeValue::Bits(vec![0]));
        Ok(recorder)
    }

    pub fn rtl_path(&self) -> PathBuf {
        self.scratch.path().join("rtl.vcd")
    }

    pub fn body_path(&self) -> PathBuf {
        self.scratch.path().join("bench.vcd")
    }

    /// Finds or adds a probe.
    pub fn probe(&mut self, scope: &'static str, name: &str, kind: ProbeKind) -> usize {
        self.probes.iter().position(|probe| probe.scope == scope && probe.name == name).unwrap_or_else(|| {
            let value = match kind {
                ProbeKind::Bits(_) => ProbeValue::Bits(Vec::new()),
                ProbeKind::Real => ProbeValue::Real(0.0),
                ProbeKind::Text => ProbeValue::Text("-".into()),
            };
            // Five characters long, so beyond any code of Verilator's.
            let code = IdCode::from(100_000_000 + self.probes.len() as u64);
            self.probes.push(Probe { scope, name: name.into(), kind, code, value });
            // Declared late, it has had no first value written.
            self.emit(self.probes.len() - 1, self.stamped.unwrap_or(self.from_ps));
            self.probes.len() - 1
        })
    }

    pub fn set(&mut self, probe: usize, ps: u64, value: ProbeValue) {
        if self.probes[probe].value != value {
            self.probes[probe].value = value;
            self.emit(probe, ps);
        }
    }

    pub fn mark_failure(&mut self, ps: u64) {
        self.set(self.mismatch, ps, ProbeValue::Bits(vec![1]));
    }

    /// Records the RTL's signals, opening both recordings the first time. An error waits for [`Self::flush`], so
    /// that it cannot change the verdict.
    pub fn dump(&mut self, dut: &Dut, ps: u64) {
        if ps < self.from_ps || self.dumped.is_some_and(|dumped| dumped >= ps) {
            return;
        }
        if self.dumped.replace(ps).is_none()
            && let Err(error) = self.open(dut, ps)
        {
            self.error = Some(error);
        }
        if self.error.is_none() {
            dut.dump(ps);
        }
    }

    fn open(&mut self, dut: &Dut, ps: u64) -> io::Result<()> {
        self.body = Some(vcd::Writer::new(BufWriter::new(File::create(self.body_path())?)));
        dut.open_trace(&self.rtl_path()).map_err(io::Error::other)?;
        (0..self.probes.len()).for_each(|probe| self.emit(probe, ps));
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)?;
        self.body.as_mut().map_or(Ok(()), vcd::Writer::flush)
    }

    fn emit(&mut self, probe: usize, ps: u64) {
        let (Some(body), None) = (&mut self.body, &self.error) else { return };
        let Probe { code, kind, value, .. } = &self.probes[probe];
        let stamp = if self.stamped.replace(ps) == Some(ps) { Ok(()) } else { body.timestamp(ps) };
        let written = stamp.and_then(|()| match value {
            ProbeValue::Real(real) => body.change_real(*code, *real),
            // A VCD value ends at white space.
            ProbeValue::Text(text) => body.change_string(*code, &text.replace(|c: char| !c.is_ascii_graphic(), "_")),
            ProbeValue::Bits(words) => {
                let bit = |index: u32| {
                    words.get(index as usize / 64).map_or(Value::X, |word| (word >> (index % 64) & 1 == 1).into())
                };
                match *kind {
                    ProbeKind::Bits(width) if width > 1 => body.change_vector(*code, (0..width).rev().map(bit)),
                    _ => body.change_scalar(*code, bit(0)),
                }
            }
        });
        self.error = written.err();
    }
}
