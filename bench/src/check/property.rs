//! Temporal assertions on pins.

use super::cover::{Covergroup, Point};
use super::scoreboard::{count, fail};
use crate::notes::{at_end, warn};
use crate::sim::{Signal, cycle, in_reset, monitor};
use std::cell::Cell;
use std::rc::Rc;
use verilator_sys::{Pin, Port};

/// An assertion that is checked on every clock outside reset.
///
/// Each has the cover bin `assertions/<name>/triggered`, so one whose condition never held shows as
/// a hole in the report.
#[must_use = "finish it with `within`, `stable` or `never`"]
pub struct Property {
    name: &'static str,
    ports: Vec<&'static Port>,
    when: Box<dyn Fn() -> bool>,
    triggered: Point,
    active: bool,
}

impl Property {
    /// An assertion that applies on clocks where `when` holds. `ports` are all the pins that its
    /// closures read.
    pub fn new(name: &'static str, ports: &[&'static Port], when: impl Fn() -> bool + 'static) -> Self {
        let triggered = Covergroup::new("assertions").point(name).named(["triggered"]);
        Self { name, ports: ports.to_vec(), when: Box::new(when), triggered, active: false }
    }

    fn applies(&mut self) -> bool {
        let active = !in_reset() && (self.when)();
        if active && !self.active {
            self.triggered.sample(0_u8);
            count(1);
        }
        self.active = active;
        active
    }

    /// `then` must hold on that clock or one of the next `clocks`: `when |-> ##[0:clocks] then`.
    /// One still waiting when the scenario ends gives a warning.
    pub fn within(mut self, clocks: u64, then: impl Fn() -> bool + 'static) {
        let waiting_since: Rc<Cell<Option<u64>>> = Rc::default();
        let (name, left_waiting) = (self.name, Rc::clone(&waiting_since));
        let unfinished = move || {
            if let Some(since) = left_waiting.get() {
                warn(format!("assertion {name}: the scenario ended {} clocks into its wait", cycle() - since));
            }
        };
        at_end(unfinished);

        monitor(&self.ports.clone(), move |now| {
            let since = waiting_since.take().or(self.applies().then_some(now)).filter(|_| !in_reset() && !then())?;
            waiting_since.set(Some(since));
            if now >= since + clocks {
                fail(format!("assertion {name}: not met within {clocks} clocks of cycle {since}"));
            }
            Some(since + clocks)
        });
    }

    /// `pin` must not change between two clocks where it applies: `when [*2] |-> $stable(pin)`.
    pub fn stable<P: Pin>(mut self, pin: P) {
        self.ports.push(pin.port());
        let mut held = None;
        monitor(&self.ports.clone(), move |_| {
            let value = self.applies().then(|| pin.get());
            if let (Some(old), Some(new)) = (std::mem::replace(&mut held, value), value)
                && old != new
            {
                fail(format!("assertion {}: {} changed from {old:?} to {new:?}", self.name, pin.port().name));
            }
            None
        });
    }

    /// `forbidden` must not hold on any clock where it applies: `when |-> !forbidden`.
    pub fn never(mut self, forbidden: impl Fn() -> bool + 'static) {
        monitor(&self.ports.clone(), move |_| {
            if self.applies() && forbidden() {
                fail(format!("assertion {}: what must never happen did", self.name));
            }
            None
        });
    }
}
