//! Temporal assertions on pins.

use super::cover::{Covergroup, Point};
use super::scoreboard::{count, fail};
use crate::kernel::{self, Alarm, show_value};
use crate::run_record::{advise, at_end};
use crate::sim::{Clock, Signal, in_reset, monitor};
use std::cell::{Cell, OnceCell};
use std::collections::VecDeque;
use std::rc::Rc;
use verilator_sys::{Pin, Port};

type Condition = Box<dyn Fn() -> bool>;

/// An assertion that is checked at every edge of the current clock, outside reset.
///
/// It reads as its SystemVerilog does. `valid && !ready |=> $stable(data)` is
/// `Property::when(name, move || valid.get() && !ready.get()).after(1).holds(move || data.stable())`.
///
/// Each has the cover bin `assertions/<name>/triggered`, so one whose condition never held shows as
/// a hole in the report.
#[must_use = "finish it with `holds`, `never`, `within` or `holds_until`"]
pub struct Property {
    name: &'static str,
    /// With none, it runs on every clock.
    ports: Option<Vec<&'static Port>>,
    /// The antecedent. Each must hold its link's delay after the one before.
    links: Vec<Link>,
    /// The attempts that have passed them all.
    matched: Delay,
    triggered: Point,
    was_triggered: bool,
}

struct Link {
    waiting: Delay,
    condition: Condition,
}

/// Attempts on their way, each by the cycle in which it is due.
#[derive(Default)]
struct Delay {
    clocks: u64,
    due: VecDeque<u64>,
}

impl Delay {
    /// Takes in an attempt if `starts`, and says whether one is due now.
    #[inline]
    fn pass(&mut self, now: u64, starts: bool) -> bool {
        if self.clocks == 0 {
            return starts;
        }
        self.due.extend(starts.then_some(now + self.clocks));
        self.due.pop_front_if(|due| *due <= now).is_some()
    }
}

impl Property {
    /// An assertion that applies on clocks where `condition` holds.
    pub fn when(name: &'static str, condition: impl Fn() -> bool + 'static) -> Self {
        let triggered = Covergroup::new("assertions").point(name).named(["triggered"]);
        let (links, matched) = (Vec::new(), Delay::default());
        Self { name, ports: None, links, matched, triggered, was_triggered: false }.and(condition)
    }

    /// An assertion that applies on every clock.
    pub fn always(name: &'static str) -> Self {
        Self::when(name, || true)
    }

    /// Like [`when`](Self::when), but it runs only when one of `ports`, or a pin that it has read, changes.
    pub fn new(name: &'static str, ports: &[&'static Port], when: impl Fn() -> bool + 'static) -> Self {
        Self { ports: Some(ports.to_vec()), ..Self::when(name, when) }
    }

    /// Says that its closures read nothing but pins and memories. It then sleeps until a pin that they have read
    /// changes, which makes a design that is mostly idle several times faster.
    pub fn pins_only(mut self) -> Self {
        self.ports.get_or_insert_default();
        self
    }

    /// What follows is about the edge `clocks` later: `##clocks`. With 1, this is `|=>`.
    pub fn after(mut self, clocks: u64) -> Self {
        self.matched.clocks += clocks;
        self
    }

    /// It applies only if `condition` holds there too: `a ##2 b |-> …` is `when(a).after(2).and(b)`.
    pub fn and(mut self, condition: impl Fn() -> bool + 'static) -> Self {
        self.links.push(Link { waiting: std::mem::take(&mut self.matched), condition: Box::new(condition) });
        self
    }

    /// `then` must hold: `… |-> then`.
    pub fn holds(self, then: impl Fn() -> bool + 'static) {
        let (name, delay) = (self.name, self.matched.clocks);
        self.start(move |now, applies| {
            if applies == Some(true) && !then() {
                let since = if delay > 0 {
                    format!(" {delay} clock(s) after its condition in cycle {}", now - delay)
                } else {
                    String::new()
                };
                fail(format!("assertion {name}: it does not hold{since}{}", values_read_by(&then)));
            }
            None
        });
    }

    /// `forbidden` must not hold: `… |-> !forbidden`.
    pub fn never(self, forbidden: impl Fn() -> bool + 'static) {
        let name = self.name;
        self.start(move |_, applies| {
            if applies == Some(true) && forbidden() {
                fail(format!("assertion {name}: what must never happen did{}", values_read_by(&forbidden)));
            }
            None
        });
    }

    /// `then` must hold on that clock or one of the next `clocks`: `… |-> ##[0:clocks] then`.
    /// One still waiting when the scenario ends gives a warning.
    pub fn within(self, clocks: u64, then: impl Fn() -> bool + 'static) {
        let waiting_since: Rc<Cell<Option<u64>>> = Rc::default();
        let (name, left_waiting, clock) = (self.name, Rc::clone(&waiting_since), Clock::current());
        at_end(move || {
            if let Some(since) = left_waiting.get() {
                advise(format!("assertion {name}: the scenario ended {} clocks into its wait", clock.cycle() - since));
            }
        });

        self.start(move |now, applies| {
            let since = waiting_since.take().or(applies?.then_some(now)).filter(|_| !then())?;
            waiting_since.set(Some(since));
            if now >= since.saturating_add(clocks) {
                fail(format!("assertion {name}: not met within {clocks} clocks of cycle {since}"));
            }
            Some(since.saturating_add(clocks))
        });
    }

    /// `then` must hold on each clock before the first on which `end` does: `… |-> then until end`.
    pub fn holds_until(self, then: impl Fn() -> bool + 'static, end: impl Fn() -> bool + 'static) {
        let (name, mut open_since) = (self.name, None);
        self.start(move |now, applies| {
            open_since = applies.and_then(|applies| open_since.or(applies.then_some(now))).filter(|_| !end());
            if let Some(since) = open_since.filter(|_| !then()) {
                let values = values_read_by(&|| then() | end());
                fail(format!(
                    "assertion {name}: it had to hold from cycle {since} on, and stopped before its end{values}"
                ));
            }
            None
        });
    }

    /// `pin` must not change between two clocks where it applies: `when [*2] |-> $stable(pin)`.
    /// Following [`after`](Self::after), it is `… |-> $stable(pin)`.
    pub fn stable<P: Pin>(self, pin: P) {
        let (name, is_delayed, mut held) = (self.name, self.matched.clocks > 0, None);
        self.start(move |_, applies| {
            let value = (applies == Some(true)).then(|| pin.get());
            let old = if is_delayed { value.map(|_| pin.sampled()) } else { std::mem::replace(&mut held, value) };
            if let Some((old, new)) = old.zip(value).filter(|(old, new)| old != new) {
                fail(format!("assertion {name}: {} changed from {old:?} to {new:?}", pin.port().name));
            }
            None
        });
    }

    /// `judge` gets the cycle and whether the property applies in it, or `None` in reset. It returns
    /// when it must be called again.
    fn start(mut self, mut judge: impl FnMut(u64, Option<bool>) -> Option<u64> + 'static) {
        let every_clock = self.ports.is_none();
        let own_alarm: Rc<OnceCell<Alarm>> = Rc::default();
        let alarm = Rc::clone(&own_alarm);
        let _ = own_alarm.set(monitor(&self.ports.take().unwrap_or_default(), move |now| {
            let ((applies, due), pins, restless) = kernel::with(|kernel| {
                kernel.tracking(|| {
                    let applies = self.applies(now, in_reset());
                    (applies, judge(now, applies))
                })
            });
            alarm.get().into_iter().for_each(|alarm| alarm.follow(pins));
            let is_busy = applies.is_some() && (every_clock || restless || self.is_under_way(applies));
            if is_busy { Some(now + 1) } else { due }
        }));
    }

    #[inline]
    fn applies(&mut self, now: u64, in_reset: bool) -> Option<bool> {
        if in_reset {
            self.links
                .iter_mut()
                .map(|link| &mut link.waiting)
                .chain([&mut self.matched])
                .for_each(|delay| delay.due.clear());
            self.was_triggered = false;
            return None;
        }
        let triggered =
            self.links.iter_mut().fold(true, |alive, link| link.waiting.pass(now, alive) && (link.condition)());
        if triggered && !self.was_triggered {
            self.triggered.sample(0_u8);
            count(1);
        }
        self.was_triggered = triggered;
        Some(self.matched.pass(now, triggered))
    }

    /// Whether the next clock can differ from this one with no change of a pin.
    #[inline]
    fn is_under_way(&self, applies: Option<bool>) -> bool {
        let mut delays =
            self.links.iter().map(|link| &link.waiting).chain([&self.matched]).filter(|delay| delay.clocks > 0);
        delays.any(|delay| !delay.due.is_empty() || applies == Some(true))
    }
}

#[cold]
fn values_read_by(condition: &dyn Fn() -> bool) -> String {
    kernel::with(|kernel| {
        let sampled = kernel.domain().history.at(kernel.domain().now().saturating_sub(1));
        let describe = |port: &Port| {
            let [now, was] =
                [kernel.dut.words(), sampled].map(|words| (words[port.word].get() & port.mask()) >> port.shift);
            let was = if was == now { String::new() } else { format!(" (was {})", show_value(port, was)) };
            format!("{} = {}{was}", port.name, show_value(port, now))
        };
        let ports = kernel.ports_read_by(|| _ = condition());
        let values: Vec<String> =
            ports.into_iter().map(|port| if port.width > 64 { port.name.into() } else { describe(port) }).collect();
        if values.is_empty() { String::new() } else { format!(", with {}", values.join(", ")) }
    })
}
