//! Rebuilds fields from the LM1238's pixel pins, and holds every clock of them to the model's picture.

use super::field::{COVERS, Field, comparison_png};
use super::mismatch;
use super::pins::rtl::Pins;
use neckboard_bench::check::{at_end, count, fail_at, save_artifact, warn};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{Mailbox, Probe, Sample, in_reset, monitor, stream};
use neckboard_models::BusChip;
use neckboard_models::lm1238::{Lm1238, Outputs, ScanLine};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

/// In what the pins show on one clock, above a pixel's four bits: `pixel_o`.
const STARTS: u8 = 16;
/// More than any line has, and a power of two, so that indexing needs no check.
const ROOM: usize = 512;
/// A field is cut off here, so that memory stays flat with no vertical flyback.
const MOST_LINES: usize = 2200;

/// The scan line in progress.
struct Line {
    model: Option<ScanLine>,
    clock: u32,
    /// When each pixel is due, then "never".
    due: [u32; ROOM],
    /// The pixels, from index 1. Index 0 is what shows before the first.
    expected: [u8; ROOM],
    expected_count: usize,
    actual: [u8; ROOM],
    actual_count: usize,
}

impl Line {
    const IDLE: Self = Self {
        model: None,
        clock: 0,
        due: [u32::MAX; ROOM],
        expected: [0; ROOM],
        expected_count: 0,
        actual: [0; ROOM],
        actual_count: 0,
    };

    fn start(&mut self, model: ScanLine) {
        let pixels = model.pixel_count();
        if self.model.as_ref().map(ScanLine::timing) != Some(model.timing()) {
            self.due.iter_mut().zip(model.pixel_clocks().chain([u32::MAX])).for_each(|(due, clock)| *due = clock);
        }
        model.paint(&mut self.expected[1..=pixels]);
        (self.model, self.clock, self.expected_count, self.actual_count) = (Some(model), 0, 0, 0);
    }

    /// Takes what the pins show and returns what they should. It has no branch, since pixels come
    /// in a pattern that defeats prediction.
    #[inline]
    fn step(&mut self, shown: u8) -> u8 {
        let starts = self.due[self.expected_count % ROOM] == self.clock;
        self.clock = (self.clock + 1).min(u32::MAX - 1);
        self.expected_count += usize::from(starts);
        self.actual[self.actual_count % ROOM] = shown & !STARTS;
        self.actual_count += usize::from(shown & STARTS != 0);
        (u8::from(starts) * STARTS) | self.expected[self.expected_count % ROOM]
    }
}

struct State {
    line: Line,
    /// Lines that the model has started and the RTL has yet to.
    coming: VecDeque<ScanLine>,
    expected: Field,
    /// What the model decided for each line of it.
    decided: Vec<Option<ScanLine>>,
    actual: Field,
    /// The first one. It is reported when its field is whole, for the sake of the picture.
    mismatch: Option<(u64, String)>,
    /// Fields to hand over, after skipping one if `skip`.
    wanted: usize,
    skip: bool,
    captured: Mailbox<Field>,
    /// The model's pixel pins, and the mismatch flag.
    probes: [Probe; 4],
}

#[derive(Clone)]
pub struct OsdMonitor(Rc<RefCell<State>>);

impl OsdMonitor {
    pub fn new(pins: Pins) -> Self {
        let probes =
            [("model", "pixel_o", 1), ("model", "osd_en_o", 1), ("model", "osd_rgb_o", 3), ("bench", "mismatch", 1)];
        let state = Rc::new(RefCell::new(State {
            line: Line::IDLE,
            coming: VecDeque::new(),
            expected: Field::default(),
            decided: Vec::new(),
            actual: Field::default(),
            mismatch: None,
            wanted: 0,
            skip: false,
            captured: Mailbox::new(),
            probes: probes.map(|(scope, name, width)| Probe::bits(scope, name, width)),
        }));
        let [streamed, reset, ending] = [(); 3].map(|()| Rc::clone(&state));
        stream(&[pins.pixel_o.port(), pins.osd_en_o.port(), pins.osd_rgb_o.port()], move |samples| {
            let mut state = streamed.borrow_mut();
            samples.for_each(|sample| state.clock(sample, pins));
        });
        monitor(&[], move |_| {
            if in_reset() {
                reset.borrow_mut().abandon();
            }
            None
        });
        at_end(move || ending.borrow_mut().abandon());
        Self(state)
    }

    /// The next `count` fields to start.
    pub async fn capture(&self, count: usize) -> Vec<Field> {
        let captured = {
            let mut state = self.0.borrow_mut();
            (state.wanted, state.skip, state.captured) = (count, true, Mailbox::new());
            state.captured.clone()
        };
        let mut fields = Vec::new();
        while fields.len() < count {
            fields.push(captured.get().await);
        }
        fields
    }

    /// The model has taken the pins.
    pub fn sampled(&self, chip: &mut Lm1238, outputs: &Outputs) {
        if outputs.line {
            self.0.borrow_mut().coming.push_back(chip.scan_line());
            chip.take_warnings().into_iter().for_each(warn);
        }
    }
}

impl State {
    #[inline]
    fn clock(&mut self, sample: Sample<'_>, pins: Pins) {
        if sample.get(pins.line_o) {
            self.next_line(sample.get(pins.field_o));
        }
        let shown = (u8::from(sample.get(pins.pixel_o)) * STARTS)
            | (u8::from(sample.get(pins.osd_en_o)) * COVERS)
            | sample.get(pins.osd_rgb_o);
        let expected = self.line.step(shown);
        if shown != expected || self.probes[0].is_recorded() {
            self.note(sample.cycle(), expected, shown);
        }
    }

    #[cold]
    fn note(&mut self, cycle: u64, expected: u8, shown: u8) {
        if shown != expected && self.mismatch.is_none() {
            let (field, line) = self.line.model.as_ref().map_or((0, 0), |line| (line.field(), line.index()));
            let pixel = self.line.expected_count.saturating_sub(1);
            let what = if (shown ^ expected) & STARTS == 0 {
                format!("osd_en_o and osd_rgb_o: model {}, RTL {}", name(expected), name(shown))
            } else {
                format!("pixel_o: model {}, RTL {}", expected / STARTS, shown / STARTS)
            };
            let place = self.line.model.as_ref().map(|line| format!("\n{}", mismatch::place(line, pixel)));
            let place = place.unwrap_or_default();
            self.mismatch = Some((cycle, format!("{what}, in field {field}, line {line}, pixel {pixel}{place}")));
        }
        let values = [expected / STARTS, expected / COVERS % 2, expected % COVERS, self.mismatch.is_some().into()];
        self.probes.iter().zip(values).for_each(|(probe, value)| probe.set_bits(value.into()));
    }

    fn next_line(&mut self, starts_field: bool) {
        self.end_line();
        if starts_field || self.actual.lines.len() == MOST_LINES {
            self.end_field();
        }
        // A line that the model lacks is the scoreboard's to report, as a change of `line_o`.
        self.coming.pop_front().into_iter().for_each(|line| self.line.start(line));
    }

    fn end_line(&mut self) {
        count(3 * u64::from(self.line.clock));
        self.decided.push(self.line.model.clone());
        self.expected.lines.push(self.line.expected[1..=self.line.expected_count].to_vec());
        self.actual.lines.push(self.line.actual[..self.line.actual_count.min(ROOM)].to_vec());
    }

    fn end_field(&mut self) {
        let (expected, actual) = (std::mem::take(&mut self.expected), std::mem::take(&mut self.actual));
        if let Some((cycle, message)) = &self.mismatch {
            save_artifact("diff.png", || comparison_png(&expected, &actual));
            let lookalikes = mismatch::lookalikes(&self.decided, &actual).map(|text| format!("\n{text}"));
            fail_at(*cycle, format!("{message}{}", lookalikes.unwrap_or_default()));
        } else if !std::mem::take(&mut self.skip) && self.wanted > 0 {
            self.wanted -= 1;
            drop(self.captured.try_put(actual));
        }
        self.decided.clear();
    }

    /// Reset, or the end of the scenario, cuts the field short.
    fn abandon(&mut self) {
        self.end_line();
        self.skip = true;
        self.end_field();
        (self.line, self.skip) = (Line::IDLE, true);
        self.coming.clear();
    }
}

fn name(pixel: u8) -> String {
    let colour = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"][usize::from(pixel % COVERS)];
    match (pixel & COVERS != 0, pixel % COVERS) {
        (true, _) => colour.into(),
        (false, 0) => "video".into(),
        (false, _) => format!("video with {colour} on osd_rgb_o"),
    }
}
