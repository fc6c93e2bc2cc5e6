//! A clock, and all that runs on it.

use super::history::History;
use super::lanes::Lanes;
use super::processes::{Processes, Signature};
use super::schedule::{Schedule, Stretch};
use super::streams::Streams;
use super::wakers::Wakers;
use super::{NEVER, level};
use std::cell::{Cell, RefCell};
use verilator_sys::{Dut, Pad, Port};

pub struct Domain {
    pub index: usize,
    /// A design with no clock has none, and its cycles only mark time.
    pub pin: Cell<Option<&'static Port>>,
    /// The design or a scenario makes its edges, and the kernel only sees them.
    pub is_watched: bool,
    pub schedule: Schedule,
    pub running: Cell<bool>,
    /// The rate for the cycles after this one.
    pub next_hz: Cell<Option<u64>>,
    /// Counts its stops and changes of rate.
    pub retimings: Cell<u64>,
    /// The count of rising edges so far.
    pub now: Cell<u64>,
    /// It has risen, and its next cycle's inputs have not been applied.
    pub high: Cell<bool>,
    /// The last cycle that its monitors saw.
    pub observed: Cell<u64>,

    pub drivers: Processes,
    pub monitors: Processes,
    pub wakers: RefCell<Wakers>,
    pub lanes: RefCell<Lanes>,
    pub streams: RefCell<Streams>,
    pub has_streams: Cell<bool>,
    /// The inouts that were last driven on this clock.
    pub pads: RefCell<Vec<&'static Pad>>,
    /// Each reset pin and its active level.
    pub resets: RefCell<Vec<(&'static Port, bool)>>,
    /// As its last edge saw it, and as the RTL last did.
    pub in_reset: Cell<bool>,
    pub was_held: Cell<bool>,
    pub has_missed_reset: Cell<bool>,
    pub history: History,
    /// What has changed since the monitors last ran, and the outputs that have since the drivers did.
    pub unobserved: Cell<Signature>,
    pub undriven: Cell<u64>,
}

impl Domain {
    pub fn new(index: usize, dut: &Dut, pin: Option<&'static Port>, is_watched: bool, first: Stretch) -> Self {
        Self {
            index,
            pin: Cell::new(pin),
            is_watched,
            schedule: Schedule::new(first),
            running: Cell::new(!is_watched),
            next_hz: Cell::new(None),
            retimings: Cell::new(0),
            now: Cell::new(0),
            high: Cell::new(!is_watched),
            observed: Cell::new(NEVER),
            drivers: Processes::default(),
            monitors: Processes::default(),
            wakers: RefCell::default(),
            lanes: RefCell::new(Lanes::new(dut)),
            streams: RefCell::default(),
            has_streams: Cell::new(false),
            pads: RefCell::default(),
            resets: RefCell::default(),
            in_reset: Cell::new(false),
            was_held: Cell::new(false),
            has_missed_reset: Cell::new(false),
            history: History::new(dut.words().len()),
            unobserved: Cell::new(Signature { inputs: u64::MAX, outputs: u64::MAX }),
            undriven: Cell::new(0),
        }
    }

    #[inline]
    pub fn now(&self) -> u64 {
        self.now.get()
    }

    #[inline]
    pub fn note(&self, changes: Signature) {
        self.unobserved.set(self.unobserved.get() | changes);
        self.undriven.set(self.undriven.get() | changes.outputs);
    }

    /// Runs the drivers, and wakes the tasks whose wait is over. Returns the cycle of the next timer.
    #[inline(always)]
    pub fn act(&self, words: &[Cell<u64>]) -> u64 {
        // A change after the inputs were applied waits for the next cycle, so that no driver steps twice.
        let outputs = if self.high.get() { self.undriven.take() } else { 0 };
        self.drivers.run(self.now(), Signature { inputs: 0, outputs });
        self.wakers.borrow_mut().fire(self.now(), words)
    }

    /// Wakes the tasks that wait for what the coming edge samples.
    #[inline]
    pub fn wake_settled(&self, words: &[Cell<u64>]) {
        self.wakers.borrow_mut().fire_settled(words);
    }

    /// Whether one of its own resets is active.
    pub fn is_held(&self, words: &[Cell<u64>]) -> bool {
        self.resets.borrow().iter().any(|&(port, active)| level(words, port) == active)
    }

    /// When the kernel must next change its pin.
    pub fn next_edge_ps(&self) -> u64 {
        let (stretch, now) = (self.schedule.present(), self.now());
        match (self.is_watched, self.high.get()) {
            (false, true) => stretch.start_ps(now),
            // An edge that the monitors have seen comes even if one of them stops the clock.
            (false, false) if self.running.get() || self.observed.get() == now => stretch.rise_ps(now),
            _ => NEVER,
        }
    }

    /// Drops the closures that scenarios registered.
    pub fn dismantle(&self) {
        self.drivers.clear();
        self.monitors.clear();
        drop(self.streams.take());
    }
}
