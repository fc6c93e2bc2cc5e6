//! Watching a stream, for its own sake or for a source or sink.

use crate::beat::Beat;
use crate::cover::Cover;
use crate::order::ordered_monitor;
use crate::pins::Pins;
use crate::rules::{self, PAYLOAD_STABLE, QUIET_IN_RESET, VALID_HELD};
use neckboard_core::check::{Rules, count, explain_failure};
use neckboard_core::sim::{Mailbox, Probe, Signal, cycle, group_waves, in_reset, reset};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use verilator_sys::{Pin, Value};

/// Checks a stream's rules and reports its transfers. It drives nothing. Clones share it.
///
/// | Rule | Says |
/// |---|---|
/// | `valid_held` | Valid stays high until ready is |
/// | `payload_stable` | So do last, keep and the kept bytes of the data |
/// | `quiet_in_reset` | Valid is low from the second edge of a reset |
/// | `all_sent` | A source has no word left when the scenario ends |
/// | `all_taken` | Nor has a sink, and the design offers it no more |
/// | `ready_in_time` | The design takes a source's word within its [`timeout`](crate::Source::timeout) |
/// | `word_in_time` | While a `take` waits, the design offers a word within the sink's [`timeout`](crate::Sink::timeout) |
/// | `packet_ends` | While `take_packet` waits, last comes within the [`longest_packet`](crate::Sink::longest_packet) |
#[derive(Clone)]
pub struct Monitor<T>(Rc<Findings<T>>);

type Callback<T> = Box<dyn FnMut(Beat<T>)>;

struct Findings<T> {
    rules: Rules,
    callbacks: RefCell<Vec<Callback<T>>>,
    transfers: Cell<u64>,
    /// With its cycle.
    latest: Cell<Option<(Beat<T>, u64)>>,
    /// With the cycle of its first offer.
    stalled: Cell<Option<(Beat<T>, u64)>>,
}

/// What a source or sink hears of the coming edge.
pub(crate) enum Event<T> {
    Reset,
    /// The first edge out of reset.
    Start,
    /// The word has waited at so many edges, with this one.
    Stall {
        clocks: u64,
    },
    Transfer(Beat<T>),
}

/// Whether an agent that is made now can act at once. At power-up, a reset may be about to start.
pub(crate) fn is_running() -> bool {
    cycle() > 0 && !in_reset()
}

impl<T: Value> Monitor<T> {
    /// Watches a stream into or out of the design.
    #[track_caller]
    pub fn new(pins: Pins<impl Pin<Value = T>, impl Pin<Value = u64>, impl Pin<Value = u64>>) -> Self {
        Self::with_listener(pins, |_, _, _| ())
    }

    #[track_caller]
    pub(crate) fn with_listener(
        pins: Pins<impl Pin<Value = T>, impl Pin<Value = u64>, impl Pin<Value = u64>>,
        mut listener: impl FnMut(Event<T>, u64, &Rules) + 'static,
    ) -> Self {
        pins.check_widths();
        let findings = Rc::new(Findings {
            rules: Rules::new(pins.name, &rules::ALL),
            callbacks: RefCell::default(),
            transfers: Cell::new(0),
            latest: Cell::new(None),
            stalled: Cell::new(None),
        });
        let mut watch = Watch {
            pins,
            findings: Rc::clone(&findings),
            cover: Cover::new(
                pins.name,
                pins.last.is_some(),
                pins.keep.map(|_| pins.keep_all()),
                reset::is_connected(),
            ),
            probe: Probe::text(pins.name, "transfer"),
            is_running: is_running(),
            was_in_reset: false,
        };
        let flags = [pins.last, pins.keep].into_iter().flatten().map(Pin::port);
        group_waves(
            pins.name,
            &Vec::from_iter([pins.valid.port(), pins.ready.port(), pins.data.port()].into_iter().chain(flags)),
        );
        ordered_monitor(pins.valid.port(), move |now| watch.step(now, &mut listener).then_some(now + 1));
        let (explained, name) = (Rc::clone(&findings), pins.name);
        explain_failure(move || Some(format!("{name}: {}", explained.summary())));
        Self(findings)
    }

    /// Calls `callback` with each transfer from now on, just before the edge that makes it.
    ///
    /// In one cycle, streams into the design report before streams out of it.
    pub fn on_transfer(&self, callback: impl FnMut(Beat<T>) + 'static) -> Self {
        self.0.callbacks.borrow_mut().push(Box::new(callback));
        self.clone()
    }

    /// A new mailbox that gets each transfer from now on.
    pub fn mailbox(&self) -> Mailbox<Beat<T>> {
        let mailbox = Mailbox::new();
        let own = mailbox.clone();
        self.on_transfer(move |beat| _ = own.try_put(beat));
        mailbox
    }

    /// Stops checking the rule of that name.
    #[track_caller]
    pub fn waive(&self, rule: &str) -> Self {
        self.0.rules.waive(rule);
        self.clone()
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.0.rules
    }

    /// The word that is on offer and has not been taken.
    pub(crate) fn stalled(&self) -> Option<Beat<T>> {
        self.0.stalled.get().map(|(beat, _)| beat)
    }
}

impl<T: Value> Findings<T> {
    fn summary(&self) -> String {
        let mut line = self.latest.get().map_or("no transfer yet".into(), |(beat, cycle)| {
            format!("{} transfer(s), the last in cycle {cycle}: {beat:x?} (hex)", self.transfers.get())
        });
        line.extend(self.stalled.get().map(|(_, since)| format!("; a word waits for ready since cycle {since}")));
        line
    }
}

struct Watch<D: Pin, F, B> {
    pins: Pins<D, F, B>,
    findings: Rc<Findings<D::Value>>,
    cover: Cover,
    probe: Probe,
    is_running: bool,
    was_in_reset: bool,
}

impl<D: Pin, F: Pin<Value = u64>, B: Pin<Value = u64>> Watch<D, F, B> {
    /// Returns whether it must see the next cycle too.
    #[inline]
    fn step(&mut self, now: u64, listener: &mut impl FnMut(Event<D::Value>, u64, &Rules)) -> bool {
        if in_reset() {
            return self.step_in_reset(now, listener);
        }
        if !std::mem::replace(&mut self.is_running, true) {
            self.was_in_reset = false;
            listener(Event::Start, now, &self.findings.rules);
        }
        let (findings, stalled) = (&*self.findings, self.findings.stalled.take());
        if self.pins.valid.get() == 0 {
            if let Some((old, _)) = stalled {
                let valid = self.pins.valid.port().name;
                findings.rules.broken(VALID_HELD, format_args!("{valid} fell before {old:x?} (hex) was taken"));
            }
            return false;
        }
        count(1);
        let beat = self.pins.beat();
        if let Some((old, _)) = stalled.filter(|(old, _)| *old != beat) {
            findings.rules.broken(PAYLOAD_STABLE, format_args!("{old:x?} became {beat:x?} (hex) before it was taken"));
        }
        let since = stalled.map_or(now, |(_, since)| since);
        if self.pins.ready.get() == 0 {
            findings.stalled.set(Some((beat, since)));
            listener(Event::Stall { clocks: now - since + 1 }, now, &findings.rules);
            return true;
        }
        let gap = findings.latest.replace(Some((beat, now))).map(|(_, before)| since - before - 1);
        findings.transfers.set(findings.transfers.get() + 1);
        self.cover.transfer(&beat, gap, now - since);
        self.probe.set_text(|| format!("#{} {:x?}", findings.transfers.get(), beat.data));
        tracing::info!(source = self.pins.name, "#{} {beat:x?} (hex)", findings.transfers.get());
        listener(Event::Transfer(beat), now, &findings.rules);
        findings.callbacks.borrow_mut().iter_mut().for_each(|callback| callback(beat));
        true
    }

    #[cold]
    fn step_in_reset(&mut self, now: u64, listener: &mut impl FnMut(Event<D::Value>, u64, &Rules)) -> bool {
        if std::mem::take(&mut self.is_running) {
            self.cover.reset(self.findings.stalled.take().is_some());
            listener(Event::Reset, now, &self.findings.rules);
        }
        // A synchronous reset needs one edge to act.
        let is_first = !std::mem::replace(&mut self.was_in_reset, true);
        if !is_first && self.pins.valid.get() != 0 {
            self.findings
                .rules
                .broken(QUIET_IN_RESET, format_args!("{} is high in reset", self.pins.valid.port().name));
        }
        is_first
    }
}
