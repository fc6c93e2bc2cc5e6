//! The synchronous heart of a simulation: the clock loop and all that it runs without waking a task.
//!
//! Each cycle has four steps. Drivers and tasks see the outputs of the last rising edge and set
//! inputs. Monitors see every pin as the next rising edge will. The scoreboard compares. The clock
//! falls, with the new inputs, and rises. Cycles in which none of them has anything to do stay
//! inside the C++ loop, which compares each clock's outputs with the last and returns on a change.

mod lanes;
mod processes;
mod recorder;
mod wakers;

pub use processes::Alarm;
pub(crate) use processes::Signature;
pub(crate) use recorder::{Probe, ProbeKind, ProbeValue, Recorder};
pub(crate) use wakers::WakerKey;

use crate::time::Clock;
use lanes::Lanes;
use processes::Processes;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use verilator_sys::{Direction, Dut, Port};
use wakers::Wakers;

pub(crate) const NEVER: u64 = u64::MAX;

/// How many clocks of outputs a stream gets at once, at most.
const LOG_CLOCKS: u64 = 1024;

/// Gets the cycle of the first sample, and the output words after each clock.
type Stream = Box<dyn FnMut(u64, &[u64])>;

pub(crate) struct Kernel {
    pub dut: Dut,
    pub clock: Clock,
    pub limit: Cell<u64>,
    pub checks: Cell<u64>,
    pub drivers: Processes,
    pub monitors: Processes,
    pub wakers: RefCell<Wakers>,
    pub lanes: RefCell<Lanes>,
    pub recorder: Option<RefCell<Recorder>>,
    /// The reset pin and its active level.
    pub reset: Cell<Option<(&'static Port, bool)>>,
    in_reset: Cell<bool>,
    now: Cell<u64>,
    failure: RefCell<Option<(u64, String)>>,
    failed: Cell<bool>,
    /// Each word as the monitors last saw it.
    seen: Box<[Cell<u64>]>,
    outputs_changed: Cell<u64>,
    drivers_due: Cell<u64>,
    streams: RefCell<Vec<Stream>>,
    log: RefCell<Vec<u64>>,
    /// The output bits whose change ends a run of clocks.
    watched: RefCell<Vec<u64>>,
}

thread_local! {
    static CURRENT: RefCell<Option<Rc<Kernel>>> = const { RefCell::new(None) };
}

/// Calls `action` with this thread's simulation.
#[inline]
#[track_caller]
pub(crate) fn with<T>(action: impl FnOnce(&Kernel) -> T) -> T {
    // Taking a share keeps `action` out of `LocalKey::with`, which the compiler will not inline.
    let kernel = CURRENT.with_borrow(Option::clone);
    action(kernel.as_deref().expect("no simulation is running on this thread"))
}

/// Like [`with`], for destructors, which may outlive the simulation.
pub(crate) fn if_running(action: impl FnOnce(&Kernel)) {
    let _ = CURRENT.try_with(|current| current.borrow().as_deref().map(action));
}

pub(crate) fn set_current(kernel: Option<Rc<Kernel>>) {
    drop(CURRENT.replace(kernel));
}

impl Kernel {
    pub fn new(dut: Dut, clock: Clock, recorder: Option<Recorder>) -> Self {
        let words = dut.words().len();
        Self {
            clock,
            limit: Cell::new(NEVER),
            checks: Cell::new(0),
            drivers: Processes::default(),
            monitors: Processes::default(),
            wakers: RefCell::default(),
            lanes: RefCell::new(Lanes::new(&dut)),
            recorder: recorder.map(RefCell::new),
            reset: Cell::new(None),
            in_reset: Cell::new(false),
            now: Cell::new(0),
            failure: RefCell::new(None),
            failed: Cell::new(false),
            seen: vec![Cell::new(0); words].into(),
            outputs_changed: Cell::new(0),
            drivers_due: Cell::new(0),
            streams: RefCell::default(),
            log: RefCell::default(),
            watched: RefCell::new(vec![u64::MAX; words - dut.input_words()]),
            dut,
        }
    }

    /// The count of rising edges so far.
    #[inline]
    pub fn now(&self) -> u64 {
        self.now.get()
    }

    #[inline]
    pub fn in_reset(&self) -> bool {
        self.in_reset.get()
    }

    #[inline]
    pub fn failed(&self) -> bool {
        self.failed.get()
    }

    /// Whether Verilator counts line and toggle coverage in this run.
    pub fn counts_code(&self) -> bool {
        self.dut.top().has_coverage() && self.recorder.is_none()
    }

    pub fn failure(&self) -> Option<(u64, String)> {
        self.failure.borrow().clone()
    }

    /// Only the first failure is kept: later ones are usually its echo.
    #[cold]
    pub fn fail_at(&self, cycle: u64, message: String) {
        if !self.failed.replace(true) {
            *self.failure.borrow_mut() = Some((cycle, message));
            self.record(|recorder| recorder.mark_failure(self.now()));
        }
    }

    #[inline]
    pub fn record(&self, action: impl FnOnce(&mut Recorder)) {
        if let Some(recorder) = &self.recorder {
            action(&mut recorder.borrow_mut());
        }
    }

    /// Hands `body` every clock's outputs in batches. The streamed ports no longer end a batch.
    pub fn add_stream(&self, ports: &[&'static Port], body: Stream) {
        for port in ports {
            self.watched.borrow_mut()[port.word - self.dut.input_words()] &= !port.mask();
            self.lanes.borrow_mut().waive(port);
        }
        self.streams.borrow_mut().push(body);
        self.log.borrow_mut().resize(LOG_CLOCKS as usize * self.watched.borrow().len(), 0);
    }

    /// Makes sure that a change of `port` is seen on its own clock, even if it is streamed.
    pub fn watch(&self, port: &Port) {
        if port.direction == Direction::Output {
            self.watched.borrow_mut()[port.word - self.dut.input_words()] |= port.mask();
        }
    }

    /// Runs until `wanted` holds at a moment when tasks may act, or something fails.
    #[inline]
    pub fn run_until(&self, wanted: impl Fn() -> bool) {
        while !self.failed() {
            let now = self.now();
            self.drivers.run(now, Signature::of_outputs(self.drivers_due.take()));
            let timer = self.wakers.borrow_mut().fire(now, self.dut.words());
            if wanted() {
                return;
            }
            let deadline = self.observe(now);
            if self.failed() {
                return;
            }
            let next = if wanted() {
                0
            } else {
                timer.min(deadline).min(self.drivers.next_alarm()).min(self.monitors.next_alarm())
            };
            self.advance(now, next);
        }
    }

    /// Runs monitors and the comparison. Returns the cycle when the next window closes.
    #[inline(always)]
    fn observe(&self, now: u64) -> u64 {
        let inputs = self.dut.input_words();
        let changed = Signature { inputs: self.take_changes(0..inputs), outputs: self.outputs_changed.take() };
        let outputs_changed = changed.outputs != 0;
        self.lanes.borrow_mut().begin_cycle(changed.inputs);

        if let Some((port, active)) = self.reset.get() {
            let in_reset = (self.dut.words()[port.word].get() & port.mask() != 0) == active;
            if in_reset != self.in_reset.replace(in_reset) {
                self.monitors.alarm_all();
                if in_reset {
                    self.lanes.borrow_mut().forget();
                }
            }
        }
        self.monitors.run(now, changed);

        let mut lanes = self.lanes.borrow_mut();
        if let Err(mismatch) = lanes.compare(now, self.dut.words(), outputs_changed, self.clock) {
            self.fail_at(now, mismatch);
        }
        lanes.next_deadline()
    }

    /// The bits of some words that changed since they were last taken, folded into one word.
    #[inline]
    fn take_changes(&self, range: std::ops::Range<usize>) -> u64 {
        let pairs = self.dut.words()[range.clone()].iter().zip(&self.seen[range.clone()]);
        range.zip(pairs).fold(0, |folded, (index, (word, seen))| {
            folded | Signature::fold(index, word.get() ^ seen.replace(word.get()))
        })
    }

    /// Runs at least one clock, and on to cycle `until` if no watched output changes first.
    #[inline(always)]
    fn advance(&self, now: u64, until: u64) {
        let limit = self.limit.get();
        if now >= limit {
            let message = format!("hang: still running at its limit of {} of simulated time", self.clock.show(limit));
            return self.fail_at(now, message);
        }
        let clocks = until.min(limit).saturating_sub(now).max(1);
        let mut streams = self.streams.borrow_mut();
        let mut log = self.log.borrow_mut();
        let watched = self.watched.borrow();

        let untraced =
            self.recorder.as_ref().map_or(clocks, |recorder| recorder.borrow().untraced_clocks(now).min(clocks));
        let ran = if untraced == 0 {
            self.traced_clock(now);
            let outputs = &self.dut.words()[self.dut.input_words()..];
            log.iter_mut().zip(outputs).for_each(|(logged, word)| *logged = word.get());
            1
        } else if streams.is_empty() {
            self.dut.run(untraced, &watched, None)
        } else {
            self.dut.run(untraced.min(LOG_CLOCKS), &watched, Some(&mut log))
        };
        self.now.set(now + ran);
        self.checks.set(self.checks.get() + ran * self.lanes.borrow().compared());

        let changed = self.take_changes(self.dut.input_words()..self.seen.len());
        self.outputs_changed.set(changed);
        self.drivers_due.set(changed);
        if self.dut.stopped() {
            return self.fail_at(now + ran, describe_stop(&self.dut.printed()));
        }
        for stream in streams.iter_mut() {
            stream(now + 1, &log[..ran as usize * watched.len()]);
        }
    }

    #[cold]
    fn traced_clock(&self, now: u64) {
        let mut started = Ok(());
        self.record(|recorder| started = recorder.start(&self.dut, now));
        if let Err(error) = started {
            self.fail_at(now, error.to_string());
        }
        self.dut.run_timed(self.clock.edge_ps(2 * now), self.clock.edge_ps(2 * now + 1));
    }

    /// After a failure, clocks on a little so that the waves show what came next.
    pub fn trail_off(&self, clocks: u64) {
        (0..clocks).for_each(|after| self.traced_clock(self.now() + after));
    }

    /// Drops the closures that scenarios registered, while their pins can still be read.
    pub fn dismantle(&self) {
        self.drivers.clear();
        self.monitors.clear();
        drop(self.streams.take());
    }
}

/// Picks the first error out of what the RTL printed before it stopped.
fn describe_stop(printed: &str) -> String {
    let error = printed.lines().find_map(|line| line.split_once("%Error: ").or_else(|| line.split_once("%Fatal: ")));
    let line = error.map(|(_, rest)| rest).or(printed.lines().last()).unwrap_or("no message");
    format!("the RTL stopped: {line}")
}
