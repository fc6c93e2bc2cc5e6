//! Where a checker reports transfers and broken rules.

use super::cover::Cover;
use super::rules::OF_EVERY_BUS;
use super::shape::Shape;
use super::transfer::Transfer;
use neckboard_core::check::{Rules, count};
use neckboard_core::sim::Probe;
use std::cell::{Cell, RefCell};
use std::fmt::{self, Arguments};

const DEFAULT_TIMEOUT: u64 = 10_000;

/// A request that has been offered and has no answer yet.
#[derive(Clone, Copy, PartialEq)]
pub struct Open {
    /// The cycle of its first offer.
    pub since: u64,
    pub is_write: bool,
    /// AXI's write data can come without it.
    pub address: Option<u64>,
    pub holdup: Option<Holdup>,
}

/// It is the master that keeps a request open: one pin is high, and waits for one of the master's.
#[derive(Clone, Copy, PartialEq)]
pub struct Holdup {
    pub rule: &'static str,
    /// What the rule asks for.
    pub reason: &'static str,
    pub high: &'static str,
    pub low: &'static str,
    pub since: u64,
    /// The master has done its part before, so it may only be slow.
    pub has_precedent: bool,
}

impl fmt::Display for Holdup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is high since cycle {} and {} stays low ({})", self.high, self.since, self.low, self.reason)
    }
}

impl Open {
    pub fn of(&(request, since): &(Transfer, u64)) -> Self {
        Self { since, is_write: request.is_write, address: Some(request.address), holdup: None }
    }
}

impl fmt::Display for Open {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let address = self.address.map_or("with no address".into(), |address| format!("of {address:#x}"));
        write!(f, "the {} {address} from cycle {}", if self.is_write { "write" } else { "read" }, self.since)
    }
}

type Callback = Box<dyn FnMut(Transfer)>;

pub struct Findings {
    pub shape: Shape,
    pub cover: Cover,
    pub timeout: Cell<u64>,
    pub callbacks: RefCell<Vec<Callback>>,
    pub oldest_open: Cell<Option<Open>>,
    pub rules: Rules,
    /// With the cycle of its answer.
    latest: Cell<Option<(Transfer, u64)>>,
    transfers: Cell<u64>,
    probe: Probe,
}

impl Findings {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            cover: Cover::new(&shape),
            timeout: Cell::new(DEFAULT_TIMEOUT),
            callbacks: RefCell::default(),
            oldest_open: Cell::new(None),
            rules: Rules::new(shape.name, &[&OF_EVERY_BUS, shape.rules].concat()),
            latest: Cell::new(None),
            transfers: Cell::new(0),
            probe: Probe::text(shape.name, "transfer"),
        }
    }

    #[inline]
    pub fn broken(&self, rule: &str, how: Arguments<'_>) {
        self.rules.broken(rule, how);
    }

    /// A request from cycle `since` gets its answer at the coming edge.
    #[inline]
    pub fn complete(&self, transfer: Transfer, since: u64, now: u64) {
        count(1);
        let before = self.latest.replace(Some((transfer, now)));
        self.transfers.set(self.transfers.get() + 1);
        self.cover.transfer(&transfer, before.map(|(_, ended)| since > ended + 1));
        self.probe.set_text(|| format!("#{} {transfer}", self.transfers.get()));
        tracing::info!(source = self.shape.name, "#{} {transfer}", self.transfers.get());
        self.callbacks.borrow_mut().iter_mut().for_each(|callback| callback(transfer));
    }

    pub fn summary(&self) -> String {
        let latest = self.latest.get().map_or("no transfer yet".into(), |(transfer, cycle)| {
            format!("{} transfer(s), the last in cycle {cycle}: {transfer}", self.transfers.get())
        });
        let open = self.oldest_open.get().map(|open| match open.holdup {
            Some(holdup) => format!("; {open} waits for the master: {holdup}"),
            None => format!("; {open} has no answer"),
        });
        format!("{}: {latest}{}", self.shape.name, open.unwrap_or_default())
    }
}
