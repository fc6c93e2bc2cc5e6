//! Records the bench's own signals while Verilator records the RTL's.

use crate::time::Clock;
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use tempfile::TempDir;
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
    /// The pins to copy into a VCD of the bus alone.
    pub bus: Option<[&'static Port; 2]>,
    pub first_cycle: u64,
    clock: Clock,
    scratch: TempDir,
    body: Option<vcd::Writer<BufWriter<File>>>,
    stamped: Option<u64>,
    error: Option<io::Error>,
    mismatch: usize,
}

impl Recorder {
    /// Records from `first_cycle` on, through scratch files in `dir`.
    pub fn new(dir: &Path, first_cycle: u64, clock: Clock) -> io::Result<Self> {
        let scratch = tempfile::Builder::new().prefix(".waves").tempdir_in(dir)?;
        let mut recorder = Self {
            probes: Vec::new(),
            bus: None,
            first_cycle,
            clock,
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
            self.emit(self.probes.len() - 1, self.stamped.unwrap_or(self.first_cycle));
            self.probes.len() - 1
        })
    }

    pub fn set(&mut self, probe: usize, now: u64, value: ProbeValue) {
        if self.probes[probe].value != value {
            self.probes[probe].value = value;
            self.emit(probe, now);
        }
    }

    pub fn mark_failure(&mut self, now: u64) {
        self.set(self.mismatch, now, ProbeValue::Bits(vec![1]));
    }

    #[inline]
    pub fn untraced_clocks(&self, now: u64) -> u64 {
        self.first_cycle.saturating_sub(now)
    }

    /// Opens both recordings, unless they are open.
    pub fn start(&mut self, dut: &Dut, now: u64) -> io::Result<()> {
        if self.body.is_none() {
            self.body = Some(vcd::Writer::new(BufWriter::new(File::create(self.body_path())?)));
            dut.open_trace(&self.rtl_path()).map_err(io::Error::other)?;
            (0..self.probes.len()).for_each(|probe| self.emit(probe, now));
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)?;
        self.body.as_mut().map_or(Ok(()), vcd::Writer::flush)
    }

    fn emit(&mut self, probe: usize, now: u64) {
        let Some(body) = &mut self.body else { return };
        let Probe { code, kind, value, .. } = &self.probes[probe];
        let stamp =
            if self.stamped.replace(now) == Some(now) { Ok(()) } else { body.timestamp(self.clock.edge_ps(2 * now)) };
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
        self.error = self.error.take().or(written.err());
    }
}
