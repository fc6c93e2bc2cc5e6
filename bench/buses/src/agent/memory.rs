//! Answering a design's reads and writes over any of the buses.

use super::findings::Findings;
use super::monitor::{Checker, Monitor};
use super::pace::{Pace, checked_chance};
use super::rules::{ADDRESS_ALLOWED, WRITTEN_BEFORE_READ};
use super::side::{Attached, Side, attach};
use super::store::Store;
use super::transfer::{Error, Transfer, lanes};
use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// Answers a design that is a master, from a [`Store`]. Clones share it.
///
/// It answers in order, and in the cycle after a request at the soonest. It takes an address as that of the word that
/// holds it. A reset drops the answers that it owes.
#[derive(Clone)]
pub struct Memory {
    attached: Attached,
    server: Server,
}

impl Memory {
    /// Attaches to the pins of a design that is a master, with an empty store. It has no wait states until told to.
    ///
    /// # Panics
    /// If the widths of the pins do not go together.
    pub fn new(pins: impl Into<Self>) -> Self {
        pins.into()
    }

    pub(crate) fn attach<C: Checker, S: Side<C>>(checker: C, side: impl FnOnce(Server) -> S) -> Self {
        let server = Server(Rc::default());
        Self { attached: attach(checker, side(server.clone()), || ()), server }
    }

    /// Answers from `store` in place of its own, as when two buses reach the same bytes.
    pub fn with_store(&self, store: &Store) -> Self {
        self.server.0.replace(store.clone());
        self.clone()
    }

    /// Sets how many clocks each answer is put off by, drawn evenly.
    #[track_caller]
    pub fn waits(&self, clocks: RangeInclusive<u64>) -> Self {
        assert!(!clocks.is_empty(), "{clocks:?} holds no count of wait states");
        self.attached.pace.waits.set(clocks.into_inner());
        self.clone()
    }

    /// Sets the chance, from 0 to 1, that it is not ready for a request in a cycle. Only AXI4-Lite, and Wishbone with
    /// STALL, can say so.
    #[track_caller]
    pub fn stalls(&self, chance: f64) -> Self {
        self.attached.pace.stalls.set(checked_chance(chance));
        self.attached.alarm.set(0);
        self.clone()
    }

    /// Sets the chance, from 0 to 1, that AXI4-Lite's AWREADY and WREADY stay low until it has seen both valids. At
    /// first it is 0.5. That costs a write one clock, so it spares those that come whole and back to back.
    #[track_caller]
    pub fn waits_for_both(&self, chance: f64) -> Self {
        self.attached.pace.waits_for_both.set(checked_chance(chance));
        self.attached.alarm.set(0);
        self.clone()
    }

    /// Sets whether it drives random values on the pins that mean nothing at the time. At first it does.
    pub fn noise(&self, on: bool) -> Self {
        self.attached.pace.has_noise.set(on);
        self.clone()
    }

    /// Its bytes.
    pub fn store(&self) -> Store {
        self.server.0.borrow().clone()
    }

    /// The monitor that checks its bus.
    pub fn monitor(&self) -> &Monitor {
        &self.attached.monitor
    }
}

/// What a protocol's driver gets its answers from.
#[derive(Clone)]
pub struct Server(Rc<RefCell<Store>>);

#[derive(Clone, Copy)]
pub struct Answer {
    /// The first cycle in which it may be given.
    pub due: u64,
    pub data: u64,
    pub error: Option<Error>,
}

impl Server {
    /// Does a request that the coming edge samples.
    pub fn serve(&self, request: Transfer, now: u64, pace: &Pace, findings: &Findings) -> Answer {
        let (shape, address, store) = (&findings.shape, request.address, self.0.borrow().clone());
        let (transfer, is_forbidden) = store.access(request, shape.data_bytes);
        let error = transfer.response.err();
        if is_forbidden {
            findings.broken(WRITTEN_BEFORE_READ, format_args!("{address:#x} is read, and was never written"));
        }
        if error.is_some() && !shape.has_errors[usize::from(request.is_write)] {
            findings.broken(ADDRESS_ALLOWED, format_args!("{address:#x} is refused, and no pin can say so"));
        }
        let has_data = !request.is_write && error.is_none();
        let data = if has_data { transfer.data } else { pace.noise() & lanes(shape.all_strobes()) };
        Answer { due: (now + 1).saturating_add(pace.wait()), data, error }
    }
}
