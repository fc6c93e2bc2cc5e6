//! A clock, and all that runs on it.

use super::history::History;
use super::lanes::Lanes;
use super::processes::{Processes, Signature};
use super::ready::Ready;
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
    pub wakers: Wakers,
    pub lanes: RefCell<Lanes>,
    /// The lanes have been given a value to expect.
    pub has_model: Cell<bool>,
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
            wakers: Wakers::default(),
            lanes: RefCell::new(Lanes::new(dut)),
            has_model: Cell::new(false),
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

    /// Runs the drivers, and wakes the tasks whose wait is over.
    #[inline(always)]
    pub fn act(&self, words: &[Cell<u64>], ready: &Ready) {
        // A change after the inputs were applied waits for the next cycle, so that no driver steps twice.
        let outputs = if self.high.get() { self.undriven.take() } else { 0 };
        self.drivers.run(self.now(), Signature { inputs: 0, outputs });
        self.wakers.fire_timers(self.now(), ready);
        self.wakers.fire_watches(words, ready);
    }

    /// The next cycle in which anybody has something to do although no pin changes.
    #[inline(always)]
    pub fn next_event(&self) -> u64 {
        let next = self.wakers.next_timer().min(self.drivers.next_alarm()).min(self.monitors.next_alarm());
        if self.has_model.get() { next.min(self.lanes.borrow().next_deadline()) } else { next }
    }

    /// Whether one of its own resets is active.
    pub fn is_held(&self, words: &[Cell<u64>]) -> bool {
        self.resets.borrow().iter().any(|&(port, active)| level(words, port) == active)
    }

    /// When the kernel must next change its pin.
    #[inline(always)]
    pub fn next_edge_ps(&self) -> u64 {
        let now = self.now();
        match (self.is_watched, self.high.get()) {
            (false, true) => self.schedule.edges_of(now).0,
            // An edge that the monitors have seen comes even if one of them stops the clock.
            (false, false) if self.running.get() || self.observed.get() == now => self.schedule.edges_of(now).1,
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
