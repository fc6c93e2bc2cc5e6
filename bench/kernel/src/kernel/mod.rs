//! The synchronous heart of a simulation: the clocks, and all that they run without waking a task.
//!
//! Each cycle of a clock has four steps. Drivers and tasks see the outputs of the last rising edge
//! and set inputs. The clock falls, with the new inputs, and the RTL settles. Waits for settled
//! values end, monitors see every pin as the rising edge will, and the scoreboard compares. The
//! clock rises. `one_clock` does this for a single clock, and `timeline` for any clocks and delays.

mod clocks;
mod domain;
mod history;
mod lanes;
mod log;
mod observe;
mod one_clock;
mod power;
mod processes;
mod pulses;
mod reads;
mod ready;
mod resets;
mod schedule;
mod streams;
mod tasks;
mod timeline;
mod wakers;

pub(crate) use domain::Domain;
pub(crate) use history::DEPTH as HISTORY_DEPTH;
pub use lanes::Lag;
pub(crate) use lanes::show_value;
pub use log::is_log;
pub(crate) use log::{Log, RTL_WARNS};
pub use processes::Alarm;
pub(crate) use processes::Signature;
pub(crate) use ready::Sleeper;
pub(crate) use wakers::WakerKey;

use crate::time::{Rate, from_ps, show};
use crate::waves::{ClockPins, Recorder};
use reads::Reads;
use ready::Ready;
use schedule::Stretch;
use std::cell::{Cell, OnceCell, RefCell};
use streams::StreamBody;
use tasks::Forks;
use timeline::Step;
use verilator_sys::{Direction, Dut, Lent, Port};
use wakers::Wakers;

pub(crate) const NEVER: u64 = u64::MAX;

/// When and why a simulation failed.
#[derive(Clone)]
pub(crate) struct Verdict {
    /// Of the main clock.
    pub cycle: u64,
    pub ps: u64,
    pub message: String,
}

pub(crate) struct Kernel {
    pub dut: Dut,
    pub main: Domain,
    /// Room for a clock on every pin. They are filled in order.
    others: Box<[OnceCell<Box<Domain>>]>,
    clock_count: Cell<usize>,
    /// The index of the clock that the running task, driver or monitor is on.
    pub current: Cell<usize>,
    /// What comes next at `time`. With `None`, the loop for one clock is in charge, and keeps no time.
    step: Cell<Option<Step>>,
    time: Cell<u64>,
    /// Tasks that wait for a time in picoseconds, since their clock is not steady.
    pub timers: Wakers,
    limits: Limits,
    pub ready: Ready,
    forks: Forks,

    pub checks: Cell<u64>,
    failure: RefCell<Option<Verdict>>,
    failed: Cell<bool>,
    pub recorder: Option<RefCell<Recorder>>,
    pub log: RefCell<Log>,
    pub reads: Reads,
    /// Whether Verilator counts line and toggle coverage in this run.
    pub counts_code: bool,

    powered: Cell<bool>,
    /// No reset has acted yet, so the RTL's state is still random.
    awaits_reset: Cell<bool>,
    /// How often the bench has set the resets.
    pub resets: Cell<u64>,
    /// The folded input bits of their pins.
    reset_bits: Cell<u64>,
    /// The output bits whose change ends a run of clocks, and those of them that must stay so.
    watched: Box<[Cell<u64>]>,
    needed: Box<[Cell<u64>]>,
    has_streams: Cell<bool>,
    has_pads: bool,
    /// Waves, streams and pads do, and so does the power-up.
    needs_every_cycle: Cell<bool>,
    /// The folded input bits that may have been changed since the loop for one clock last applied them.
    set_inputs: Cell<u64>,
    /// The latest input that changed and changed back between two edges, and when.
    last_pulse: Cell<Option<(&'static Port, u64)>>,
    /// The folded input bits that have ever changed.
    ever_changed: Cell<u64>,
}

/// When a simulation counts as hung.
pub(crate) struct Limits {
    ps: u64,
    cycles: u64,
    /// The sooner of the two, in cycles at the main clock's present rate.
    cycle_due: Cell<u64>,
}

impl Limits {
    pub fn new(ps: u64, cycles: u64) -> Self {
        Self { ps, cycles, cycle_due: Cell::new(NEVER) }
    }
}

thread_local! {
    static CURRENT: Lent<Kernel> = const { Lent::none() };
}

/// Calls `action` with this thread's simulation.
#[inline(always)]
#[track_caller]
pub(crate) fn with<T>(action: impl FnOnce(&Kernel) -> T) -> T {
    Lent::with(
        &CURRENT,
        #[inline(always)]
        |kernel| action(kernel.expect("no simulation is running on this thread")),
    )
}

/// Like [`with`], for destructors and wakers, which may outlive the simulation.
#[inline(always)]
pub(crate) fn if_running<T>(action: impl FnOnce(&Kernel) -> T) -> Option<T> {
    Lent::with(&CURRENT, |kernel| kernel.map(action))
}

#[inline]
fn level(words: &[Cell<u64>], port: &Port) -> bool {
    words[port.word].get() & port.mask() != 0
}

impl Kernel {
    pub fn new(dut: Dut, rate: Rate, limits: Limits, recorder: Option<Recorder>, log: Log, counts_code: bool) -> Self {
        let (top, first) = (dut.top().description(), Stretch { origin_ps: 0, first_cycle: 0, rate });
        limits.cycle_due.set(first.cycle_from(limits.ps).min(limits.cycles));
        Self {
            main: Domain::new(0, &dut, top.clock, false, first),
            others: top.ports.iter().filter(|port| port.width == 1).map(|_| OnceCell::new()).collect(),
            clock_count: Cell::new(1),
            current: Cell::new(0),
            step: Cell::new(top.has_delays.then_some(Step::Act)),
            time: Cell::new(0),
            timers: Wakers::default(),
            limits,
            ready: Ready::default(),
            forks: Forks::default(),
            checks: Cell::new(0),
            failure: RefCell::new(None),
            failed: Cell::new(false),
            recorder: recorder.map(RefCell::new),
            log: RefCell::new(log),
            reads: Reads::default(),
            counts_code,
            powered: Cell::new(false),
            awaits_reset: Cell::new(false),
            resets: Cell::new(0),
            reset_bits: Cell::new(0),
            watched: vec![Cell::new(u64::MAX); top.output_words].into(),
            needed: vec![Cell::new(0); top.output_words].into(),
            has_streams: Cell::new(false),
            has_pads: !top.pads.is_empty(),
            needs_every_cycle: Cell::new(true),
            set_inputs: Cell::new(0),
            last_pulse: Cell::new(None),
            ever_changed: Cell::new(0),
            dut,
        }
    }

    /// Makes this the thread's simulation while `action` runs.
    pub fn as_current<T>(&self, action: impl FnOnce() -> T) -> T {
        Lent::during(&CURRENT, self, action)
    }

    #[inline]
    pub fn domains(&self) -> impl Iterator<Item = &Domain> + Clone {
        (0..self.clock_count.get()).map(|index| self.domain_at(index))
    }

    #[inline]
    pub fn domain_at(&self, index: usize) -> &Domain {
        if index == 0 { &self.main } else { self.other_domain(index) }
    }

    #[inline]
    fn other_domain(&self, index: usize) -> &Domain {
        self.others.get(index - 1).and_then(OnceCell::get).expect("this clock belongs to another simulation")
    }

    /// The clock that the running task, driver or monitor is on.
    #[inline]
    pub fn domain(&self) -> &Domain {
        self.domain_at(self.current.get())
    }

    /// Runs `action` on the clock `index`.
    #[inline]
    pub fn within<T>(&self, index: usize, action: impl FnOnce() -> T) -> T {
        let outer = self.current.replace(index);
        let result = action();
        self.current.set(outer);
        result
    }

    pub fn time_ps(&self) -> u64 {
        if self.step.get().is_some() { self.time.get() } else { self.main.schedule.present().start_ps(self.main.now()) }
    }

    /// Changes whenever time passes, and is cheaper than the time.
    #[inline]
    pub fn moment(&self) -> (u64, u64) {
        (self.main.now(), self.time.get())
    }

    #[inline]
    pub fn failed(&self) -> bool {
        self.failed.get()
    }

    pub fn failure(&self) -> Option<Verdict> {
        self.failure.borrow().clone()
    }

    #[cold]
    pub fn fail(&self, message: String) {
        self.conclude(Verdict { cycle: self.main.now(), ps: self.time_ps(), message });
    }

    /// Fails for something in an earlier cycle of the current clock.
    #[cold]
    pub fn fail_at(&self, cycle: u64, message: String) {
        let domain = self.domain();
        let main_cycle = if domain.index == 0 { cycle } else { self.main.now() };
        self.conclude(Verdict { cycle: main_cycle, ps: domain.schedule.start_ps(cycle), message });
    }

    /// Only the first failure is kept: later ones are usually its echo.
    fn conclude(&self, verdict: Verdict) {
        self.ready.interrupt();
        if !self.failed.replace(true) {
            *self.failure.borrow_mut() = Some(verdict);
            self.record(|recorder| recorder.mark_failure(&self.dut, self.time_ps()));
        }
    }

    #[cold]
    fn hang(&self) {
        let stopped = self.domains().filter(|domain| !domain.is_watched && !domain.running.get());
        let stopped: String = stopped
            .map(|domain| format!("; {} is stopped", domain.pin.get().map_or("the clock", |pin| pin.name)))
            .collect();
        let limit = show(from_ps(self.time_ps()));
        self.fail(format!("hang: still running at its limit of {limit} of simulated time{stopped}"));
    }

    #[inline]
    pub fn record(&self, action: impl FnOnce(&mut Recorder)) {
        if let Some(recorder) = &self.recorder {
            action(&mut recorder.borrow_mut());
        }
    }

    fn dump(&self, ps: u64) {
        self.record(|recorder| recorder.dump(&self.dut, ps, None));
    }

    /// Each clock with the pins that the bench has put on it.
    pub fn clock_pins(&self) -> Vec<ClockPins> {
        let outputs = self.dut.top().ports().iter().filter(|port| port.direction == Direction::Output);
        let of = |domain: &Domain| ClockPins {
            clock: domain.pin.get(),
            period_ps: domain.schedule.present().rate.edge_ps(2),
            resets: domain.resets.borrow().iter().map(|(port, _)| *port).collect(),
            checked: outputs.clone().filter(|port| domain.lanes.borrow().is_compared(port)).collect(),
        };
        self.domains().map(of).collect()
    }

    /// Hands `body` every clock's outputs in batches. The streamed ports no longer end a batch.
    pub fn add_stream(&self, ports: &[&'static Port], body: StreamBody) {
        let domain = self.domain();
        for port in ports {
            domain.lanes.borrow_mut().waive(port);
            for word in (port.word - self.dut.input_words()..).take(port.word_count()) {
                self.watched[word].update(|bits| bits & (!port.mask() | self.needed[word].get()));
            }
        }
        domain.streams.borrow_mut().add(ports, body, domain.now(), self.watched.len());
        domain.has_streams.set(true);
        self.has_streams.set(true);
        self.needs_every_cycle.set(true);
        // Properties say again what they read.
        domain.monitors.alarm_all();
    }

    /// Makes sure that a change of `port` is seen on its own clock, even if it is streamed.
    pub fn watch(&self, port: &Port) {
        if port.direction == Direction::Output {
            for word in (port.word - self.dut.input_words()..).take(port.word_count()) {
                self.watched[word].update(|bits| bits | port.mask());
                self.needed[word].update(|bits| bits | port.mask());
            }
        }
    }

    /// Runs until `wanted` holds at a moment when tasks may act, or something fails.
    #[inline(always)]
    pub fn run_until(&self, wanted: impl Fn() -> bool) {
        while !self.failed()
            && if self.step.get().is_none() { self.run_one_clock(&wanted) } else { self.run_timeline(&wanted) }
        {
        }
    }

    #[inline(always)]
    fn take_changes(&self) -> Signature {
        Signature { inputs: self.dut.take_changed_inputs(), outputs: self.dut.take_changed_outputs() }
    }

    /// Somebody has changed these folded bits of `port`, if any.
    #[inline(always)]
    pub fn note_set(&self, port: &'static Port, bits: u64) {
        self.set_inputs.set(self.set_inputs.get() | bits);
        if self.reads.in_task.get() && bits != 0 {
            self.reads.note_set(port);
        }
    }

    /// Takes in what the RTL has just done, at the time that `ps` gives.
    #[inline(always)]
    fn absorb(&self, ps: impl FnOnce() -> u64) {
        let changes = self.take_changes();
        self.ever_changed.set(self.ever_changed.get() | changes.inputs);
        self.main.note(changes);
        if self.step.get().is_some() {
            self.domains().skip(1).for_each(|domain| domain.note(changes));
        }
        if changes.inputs & self.reset_bits.get() != 0 {
            self.notice_reset();
        }
        if self.reads.any_early.get() {
            self.judge_early_reads(changes);
        }
        if self.dut.wants_attention() {
            self.take_printed(ps());
        }
    }

    #[cold]
    fn take_printed(&self, ps: u64) {
        let stop = self.log.borrow_mut().take_printed(&self.dut.take_printed(), ps, self.dut.stopped());
        stop.into_iter().for_each(|why| self.fail(why));
    }

    /// The inputs that look like clocks and have never changed.
    pub fn idle_clocks(&self) -> impl Iterator<Item = &'static str> {
        let top = self.dut.top().description();
        let is_idle =
            |port: &&Port| !self.is_clock(port) && Signature::of_port(port).inputs & self.ever_changed.get() == 0;
        top.ports.iter().filter(|port| top.likely_clocks.contains(&port.name)).filter(is_idle).map(|port| port.name)
    }

    /// The outputs that nothing checks, in a bench that checks any.
    pub fn unclaimed(&self) -> Vec<&'static str> {
        let outputs = self.dut.top().ports().iter().filter(|port| port.direction == Direction::Output);
        let (claimed, unclaimed): (Vec<&Port>, Vec<&Port>) =
            outputs.partition(|port| self.domains().any(|domain| domain.lanes.borrow().is_claimed(port)));
        unclaimed.iter().filter(|_| !claimed.is_empty()).map(|port| port.name).collect()
    }
}
