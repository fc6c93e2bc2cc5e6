//! Joins the bench's own signals to Verilator's as the run goes.

use super::extract::Extract;
use super::fst::FstFile;
use super::header::{self, Variable};
use super::layout::{Layout, View};
use super::probe::{Probe, ProbeKind, ProbeValue};
use super::recent::Recent;
use super::vcd::VcdFile;
use super::{WaveFormat, diagram, gtkw};
use crate::output::Draft;
use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use verilator_sys::{Dut, Port, Top};

/// The text that is gathered before it goes to the file.
const BATCH_BYTES: usize = 1 << 16;

enum File {
    Vcd(VcdFile),
    Fst(Box<FstFile>),
}

/// The files that a run has left.
pub struct Recorded {
    pub view: PathBuf,
    pub waves: PathBuf,
    pub diagram: Option<PathBuf>,
}

pub struct Recorder {
    /// In picoseconds.
    pub window: RangeInclusive<u64>,
    top: &'static Top,
    stem: PathBuf,
    format: WaveFormat,
    file: Option<File>,
    rtl: Vec<Variable>,
    probes: Vec<Probe>,
    by_name: HashMap<&'static str, HashMap<String, usize>>,
    /// Each agent's name and pins.
    agents: Vec<(&'static str, Vec<&'static Port>)>,
    extracts: Vec<Extract>,
    recent: Recent,
    words: Vec<u64>,
    /// When the RTL was last recorded, and the last time that the text has.
    dumped: Option<u64>,
    stamped: u64,
    text: Vec<u8>,
    /// Probes' changes that must follow the RTL's of the same time, and that time.
    held: (Vec<u8>, u64),
    /// It waits for [`Self::finish`], so that it cannot change the verdict.
    error: Option<io::Error>,
    mismatch: usize,
}

impl Recorder {
    pub fn new(top: &'static Top, stem: &Path, format: WaveFormat, window: RangeInclusive<u64>) -> Self {
        let mut recorder = Self {
            window,
            top,
            stem: stem.into(),
            format,
            file: None,
            rtl: Vec::new(),
            probes: Vec::new(),
            by_name: HashMap::new(),
            agents: Vec::new(),
            extracts: Vec::new(),
            recent: Recent::new(top),
            words: Vec::new(),
            dumped: None,
            stamped: 0,
            text: Vec::new(),
            held: (Vec::new(), 0),
            error: None,
            mismatch: 0,
        };
        recorder.mismatch = recorder.probe("bench", "mismatch", ProbeKind::Bits(1));
        recorder.probes[recorder.mismatch].value = ProbeValue::Bits(vec![0]);
        recorder
    }

    /// Finds or adds a probe.
    pub fn probe(&mut self, scope: &'static str, name: &str, kind: ProbeKind) -> usize {
        if let Some(known) = self.by_name.get(scope).and_then(|names| names.get(name)) {
            return *known;
        }
        let (index, probe) = (self.probes.len(), Probe::new(scope, name, kind, self.probes.len()));
        self.by_name.entry(scope).or_default().insert(name.into(), index);
        match &mut self.file {
            Some(File::Vcd(file)) => file.declare(probe.variable.clone()),
            Some(File::Fst(file)) => file.declare(probe.variable.clone()),
            None => {}
        }
        probe.write_change(&mut self.held.0);
        self.recent.note_probe(index, 0, probe.value.clone());
        self.probes.push(probe);
        index
    }

    pub fn set(&mut self, dut: &Dut, probe: usize, ps: u64, value: ProbeValue) {
        if self.probes[probe].value == value {
            return;
        }
        self.recent.note_probe(probe, ps, value.clone());
        self.probes[probe].value = value;
        if self.file.is_some() && self.window.contains(&ps) {
            if ps > self.held.1 {
                self.release(dut);
                self.held.1 = ps;
            }
            self.probes[probe].write_change(&mut self.held.0);
        }
    }

    pub fn mark_failure(&mut self, dut: &Dut, ps: u64) {
        self.set(dut, self.mismatch, ps, ProbeValue::Bits(vec![1]));
    }

    pub fn add_agent(&mut self, name: &'static str, pins: &[&'static Port]) {
        self.agents.push((name, pins.into()));
    }

    pub fn set_clocks(&mut self, pins: Vec<&'static Port>) {
        self.recent.clocks = pins;
    }

    pub fn add_extract(&mut self, name: &'static str, lines: &[(&'static Port, &str)]) {
        self.extracts.retain(|known| known.name != name);
        match Extract::new(&self.stem, name, lines) {
            Ok(extract) => self.extracts.push(extract),
            Err(error) => self.give_up(error),
        }
    }

    /// Records the RTL's signals. The loop for one clock keeps that out of the words, and gives it as `clock`.
    #[inline]
    pub fn dump(&mut self, dut: &Dut, ps: u64, clock: Option<(&Port, bool)>) {
        if !self.window.contains(&ps) || self.dumped.is_some_and(|dumped| dumped >= ps) {
            return;
        }
        if let Err(error) = self.try_dump(dut, ps, clock) {
            self.give_up(error);
        }
    }

    #[inline]
    fn try_dump(&mut self, dut: &Dut, ps: u64, clock: Option<(&Port, bool)>) -> io::Result<()> {
        if self.dumped.replace(ps).is_none() {
            self.open(dut, ps)?;
        }
        if self.held.1 < ps {
            self.release(dut);
        }
        // A probe may have been stamped with this time, or the next, before the RTL had settled.
        self.stamped = self.stamped.max(ps);
        if dut.dump(self.stamped) {
            dut.take_trace(false, &mut self.text);
        }
        if self.text.len() >= BATCH_BYTES {
            self.write_text()?;
        }

        self.words.clear();
        self.words.extend(dut.words().iter().map(Cell::get));
        if let Some((clock, level)) = clock {
            self.words[clock.word] = self.words[clock.word] & !clock.mask() | u64::from(level) << clock.shift;
        }
        self.extracts.iter_mut().try_for_each(|extract| extract.sample(&self.words, ps))?;
        self.recent.sample(&mut self.words, ps);
        Ok(())
    }

    #[cold]
    fn open(&mut self, dut: &Dut, ps: u64) -> io::Result<()> {
        dut.open_trace(Path::new("")).map_err(io::Error::other)?;
        let mut header = Vec::new();
        dut.take_trace(true, &mut header);
        self.rtl = header::parse(&String::from_utf8_lossy(&header));
        let mut own: Vec<&Probe> = self.probes.iter().collect();
        own.sort_by_key(|probe| probe.scope);
        let variables = self.rtl.iter().chain(own.iter().map(|probe| &probe.variable)).cloned().collect();
        self.file = Some(match self.format {
            WaveFormat::Vcd => File::Vcd(VcdFile::new(&self.stem, variables)?),
            WaveFormat::Fst => File::Fst(Box::new(FstFile::new(&self.stem, variables)?)),
        });
        self.held = (Vec::new(), ps);
        own.iter().for_each(|probe| probe.write_change(&mut self.held.0));
        Ok(())
    }

    #[inline]
    fn release(&mut self, dut: &Dut) {
        if self.held.0.is_empty() {
            return;
        }
        dut.take_trace(true, &mut self.text);
        if self.held.1 > self.stamped {
            self.stamped = self.held.1;
            // Memory takes any write.
            let _ = writeln!(self.text, "#{}", self.stamped);
        }
        self.text.append(&mut self.held.0);
    }

    fn write_text(&mut self) -> io::Result<()> {
        let written = match &mut self.file {
            Some(File::Vcd(file)) => file.write(&self.text),
            Some(File::Fst(file)) => file.write(&self.text),
            None => Ok(()),
        };
        self.text.clear();
        written
    }

    /// Frees the disk of what has been written, and lets the run go on at full speed.
    #[cold]
    fn give_up(&mut self, error: io::Error) {
        (self.file, self.window) = (None, u64::MAX..=u64::MAX);
        self.extracts.clear();
        self.error.get_or_insert(error);
    }

    /// `None` if the run never reached the window.
    pub fn finish(mut self, dut: &Dut, view: &View) -> io::Result<Option<Recorded>> {
        self.error.take().map_or(Ok(()), Err)?;
        self.release(dut);
        dut.take_trace(true, &mut self.text);
        self.write_text()?;
        // GTKWave jumps to time 0 if its window reaches past the end, so leave room for a wide one.
        let pad_to =
            view.failure.as_ref().map(|_| view.to + 2 * (view.to - view.from)).filter(|end| *end > self.stamped);
        let waves = match self.file {
            Some(File::Vcd(file)) => file.finish(pad_to)?,
            Some(File::Fst(file)) => file.finish(pad_to)?,
            None => return Ok(None),
        };
        self.extracts.into_iter().try_for_each(|extract| extract.finish(self.stamped))?;

        let (top, rtl, probes, agents, recent, stem) =
            (self.top, &self.rtl, &self.probes, &self.agents, &self.recent, &self.stem);
        let layout = Layout { top, rtl, probes, agents, recent, view };
        let diagram = diagram::draw(&layout).map(|svg| Draft::of_run(stem, ".svg")?.finish_with(svg.as_bytes()));
        Ok(Some(Recorded { view: gtkw::save(&layout, stem, &waves)?, waves, diagram: diagram.transpose()? }))
    }
}
