//! Watching a bus, for its own sake or for a master or memory.

use super::findings::{Findings, Open};
use super::rules::{ALL_ANSWERED, ANSWERED_IN_TIME, QUIET_IN_RESET};
use super::shape::{Control, Shape};
use super::transfer::Transfer;
use neckboard_core::check::{at_end, explain_failure, warn};
use neckboard_core::sim::{Clock, Mailbox, cycle, group_waves, in_reset, monitor};
use std::rc::Rc;
use verilator_sys::Port;

/// A master that has held a request up for so many clocks at the end was not just stopped in mid-transfer.
const LONG_HOLDUP: u64 = 100;

/// Checks a bus's rules and reports its transfers. It drives nothing. Clones share it.
///
/// Every bus has these rules, and each protocol's module lists more:
///
/// | Rule | Says |
/// |---|---|
/// | `valid_held` | A valid, PSEL or STB stays high until what it offers is taken |
/// | `payload_stable` | What it offers stays the same until then |
/// | `quiet_in_reset` | Nothing is offered or answered from the second edge of a reset |
/// | `answered_in_time` | The oldest request is answered within the [`timeout`](Self::timeout) |
/// | `all_answered` | When the scenario ends, no request to the design lacks its answer |
/// | `address_allowed` | A memory with no pin for errors gets no request that its store refuses |
/// | `written_before_read` | See [`Unwritten::Fail`](crate::Unwritten::Fail) |
#[derive(Clone)]
pub struct Monitor(pub(super) Rc<Findings>);

/// Turns a protocol's pins into transfers, and checks its rules.
pub trait Checker: 'static {
    fn shape(&self) -> Shape;
    /// All of its pins.
    fn ports(&self) -> Vec<Option<&'static Port>>;
    /// The pins that are all low while the bus is idle.
    fn controls(&self) -> Vec<Control>;
    /// Looks at what the coming edge samples. Returns whether any of the controls is high.
    fn step(&mut self, now: u64, findings: &Findings) -> bool;
    fn oldest_open(&self) -> Option<Open>;
    /// Drops the requests that are open.
    fn forget(&mut self);
}

/// What a master or memory hears of the coming edge.
pub enum Event<'a, C> {
    Reset,
    /// The first edge out of reset.
    Start,
    Activity(&'a C, &'a Findings),
}

/// Whether an agent that is made now can act at once. At power-up, a reset may be about to start.
pub fn is_running() -> bool {
    cycle() > 0 && !in_reset()
}

impl Monitor {
    /// Watches the bus that has these pins, whichever end of it the design is.
    ///
    /// # Panics
    /// If the widths of the pins do not go together.
    pub fn new(pins: impl Into<Self>) -> Self {
        pins.into()
    }

    pub(crate) fn with_listener<C: Checker>(checker: C, mut listener: impl FnMut(Event<'_, C>, u64) + 'static) -> Self {
        let findings = Rc::new(Findings::new(checker.shape()));
        let ports: Vec<_> = checker.controls().iter().map(|control| control.port).collect();
        group_waves(findings.shape.name, &Vec::from_iter(checker.ports().into_iter().flatten()));
        let [watched, explained, ended] = [(); 3].map(|()| Rc::clone(&findings));
        let phase = if is_running() { Phase::Running } else { Phase::New };
        let mut watch = Watch { checker, findings: watched, phase, was_busy: false, oldest_since: 0 };
        monitor(&ports, move |now| watch.step(now, &mut listener).then_some(now + 1));
        explain_failure(move || Some(explained.summary()));
        let clock = Clock::current();
        at_end(move || judge_end(&ended, clock.enter(cycle)));
        Self(findings)
    }

    /// Calls `callback` with each transfer from now on, just before the edge that answers it.
    ///
    /// In one cycle, buses report in the order in which their agents were made.
    pub fn on_transfer(&self, callback: impl FnMut(Transfer) + 'static) -> Self {
        self.0.callbacks.borrow_mut().push(Box::new(callback));
        self.clone()
    }

    /// A new mailbox that gets each transfer from now on.
    pub fn mailbox(&self) -> Mailbox<Transfer> {
        let transfers = Mailbox::new();
        let inlet = transfers.clone();
        self.on_transfer(move |transfer| _ = inlet.try_put(transfer));
        transfers
    }

    /// Sets how many clocks the oldest request may wait for its answer, or for its master. At first it is 10,000.
    pub fn timeout(&self, clocks: u64) -> Self {
        self.0.timeout.set(clocks);
        self.clone()
    }

    /// Stops checking the rule of that name.
    #[track_caller]
    pub fn waive(&self, rule: &str) -> Self {
        self.0.rules.waive(rule);
        self.clone()
    }
}

fn judge_end(findings: &Findings, now: u64) {
    let Some(open) = findings.oldest_open.get() else { return };
    match (open.holdup, findings.shape.is_design_the_slave) {
        (None, true) => findings.broken(ALL_ANSWERED, format_args!("{open} was never answered")),
        (Some(holdup), true) => findings.broken(ALL_ANSWERED, format_args!("{open} never ended: {holdup}")),
        (Some(holdup), false) if now - holdup.since >= LONG_HOLDUP && findings.rules.is_checked(holdup.rule) => {
            let how = format!("at the end, {open} has waited {} clocks for the master: {holdup}", now - holdup.since);
            match holdup.has_precedent {
                true => warn(format!("{}: {}: {how}", findings.shape.name, holdup.rule)),
                false => findings.rules.broken(holdup.rule, how),
            }
        }
        // A design that is the master, such as a CPU, may well be stopped in mid-transfer.
        (_, false) => {}
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    New,
    InReset,
    Running,
}

struct Watch<C> {
    checker: C,
    findings: Rc<Findings>,
    phase: Phase,
    was_busy: bool,
    /// The cycle in which the oldest open request became the oldest.
    oldest_since: u64,
}

impl<C: Checker> Watch<C> {
    /// Returns whether it must see the next cycle too.
    #[inline]
    fn step(&mut self, now: u64, listener: &mut impl FnMut(Event<'_, C>, u64)) -> bool {
        if in_reset() {
            return self.step_in_reset(now, listener);
        }
        if std::mem::replace(&mut self.phase, Phase::Running) != Phase::Running {
            listener(Event::Start, now);
        }
        let is_active = self.checker.step(now, &self.findings);
        let (oldest, timeout) = (self.checker.oldest_open(), self.findings.timeout.get());
        let identity = |open: Option<Open>| open.map(|open| (open.since, open.is_write));
        if identity(self.findings.oldest_open.replace(oldest)) != identity(oldest) {
            self.oldest_since = now;
        }
        if let Some(open) = oldest.filter(|_| now - self.oldest_since >= timeout) {
            match open.holdup {
                None => {
                    self.findings.broken(ANSWERED_IN_TIME, format_args!("{open} has no answer after {timeout} clocks"))
                }
                Some(holdup) if now - holdup.since >= timeout => self
                    .findings
                    .broken(holdup.rule, format_args!("{open} has waited {timeout} clocks for the master: {holdup}")),
                Some(_) => {}
            }
        }
        let is_busy = is_active || oldest.is_some();
        if std::mem::replace(&mut self.was_busy, is_busy) || is_busy {
            listener(Event::Activity(&self.checker, &self.findings), now);
        }
        is_busy
    }

    #[cold]
    fn step_in_reset(&mut self, now: u64, listener: &mut impl FnMut(Event<'_, C>, u64)) -> bool {
        let before = std::mem::replace(&mut self.phase, Phase::InReset);
        if before == Phase::Running {
            self.findings.cover.reset(self.findings.oldest_open.take().is_some());
            self.checker.forget();
            listener(Event::Reset, now);
        }
        // A synchronous reset needs one edge to act.
        let is_first = before != Phase::InReset;
        if let Some(Control { port, .. }) =
            self.checker.controls().iter().find(|control| !is_first && (control.is_high)())
        {
            self.findings.broken(QUIET_IN_RESET, format_args!("{} is high in reset", port.name));
        }
        is_first
    }
}
