//! Watches who reads which pin: to find a property's pins, and a task's reads that come too early.

use super::Kernel;
use super::processes::Signature;
use crate::run_record::advise;
use std::cell::{Cell, RefCell};
use verilator_sys::{Direction, Port};

/// Why a read needs more than the pin's value.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Wariness {
    #[default]
    None,
    /// The RTL has not been evaluated yet.
    Unpowered,
    /// The running task has changed an input.
    AfterSet,
    Tracking,
    /// Tracking, by name.
    Listing,
}

struct EarlyRead {
    output: &'static Port,
    digest: u64,
    input: &'static Port,
}

#[derive(Default)]
pub struct Reads {
    pub wariness: Cell<Wariness>,
    /// A task is running, not a driver or a monitor.
    pub in_task: Cell<bool>,
    last_set: Cell<Option<&'static Port>>,
    early: RefCell<Vec<EarlyRead>>,
    pub any_early: Cell<bool>,
    warned: RefCell<Vec<&'static str>>,
    tracked: Cell<Signature>,
    /// What was read may be different on the next clock although no pin changes.
    restless: Cell<bool>,
    listed: RefCell<Vec<&'static Port>>,
}

impl Reads {
    /// A task has given `port` another value.
    #[inline]
    pub(super) fn note_set(&self, port: &'static Port) {
        self.last_set.set(Some(port));
        if self.wariness.get() == Wariness::None {
            self.wariness.set(Wariness::AfterSet);
        }
    }

    /// The new inputs have changed no output.
    #[inline]
    pub(super) fn forget_early(&self) {
        if self.any_early.get() {
            self.any_early.set(false);
            self.early.borrow_mut().clear();
        }
    }
}

impl Kernel {
    #[inline]
    pub fn before_read(&self, port: &'static Port) {
        if self.reads.wariness.get() != Wariness::None {
            self.note_read(port);
        }
    }

    #[inline(never)]
    fn note_read(&self, port: &'static Port) {
        let reads = &self.reads;
        match (reads.wariness.get(), port.direction) {
            (Wariness::Tracking, _) => {
                if self.has_streams.get() {
                    self.watch(port);
                }
                reads.tracked.set(reads.tracked.get() | Signature::of_port(port));
            }
            (Wariness::Listing, _) if !reads.listed.borrow().contains(&port) => reads.listed.borrow_mut().push(port),
            (Wariness::Unpowered, Direction::Output) => self.power_on(),
            (Wariness::AfterSet, Direction::Output) => {
                let mut early = reads.early.borrow_mut();
                if let Some(input) =
                    reads.last_set.get().filter(|_| early.iter().all(|read| !std::ptr::eq(read.output, port)))
                {
                    early.push(EarlyRead { output: port, digest: self.digest(port), input });
                    reads.any_early.set(true);
                }
            }
            _ => {}
        }
    }

    #[inline]
    pub fn is_tracking(&self) -> bool {
        matches!(self.reads.wariness.get(), Wariness::Tracking | Wariness::Listing)
    }

    /// Says that what is being read can change with time alone.
    #[inline]
    pub fn note_restless(&self) {
        self.reads.restless.set(true);
    }

    /// Runs a task's turn, or with `false` the clock from within one.
    #[inline(always)]
    pub fn as_task<T>(&self, in_task: bool, turn: impl FnOnce() -> T) -> T {
        let calm = || {
            self.reads
                .wariness
                .update(|wariness| if wariness == Wariness::AfterSet { Wariness::None } else { wariness })
        };
        let outer = self.reads.in_task.replace(in_task);
        calm();
        let result = turn();
        calm();
        self.reads.in_task.set(outer);
        result
    }

    /// Returns the pins that `action` reads, and whether it must be asked again on the next clock.
    #[inline]
    pub fn tracking<T>(&self, action: impl FnOnce() -> T) -> (T, Signature, bool) {
        let outer = self.reads.wariness.replace(Wariness::Tracking);
        self.reads.restless.set(false);
        let result = action();
        self.reads.wariness.set(outer);
        (result, self.reads.tracked.take(), self.reads.restless.get())
    }

    pub fn ports_read_by(&self, action: impl FnOnce()) -> Vec<&'static Port> {
        let outer = self.reads.wariness.replace(Wariness::Listing);
        action();
        self.reads.wariness.set(outer);
        self.reads.listed.take()
    }

    /// Tells one value of a port from another.
    #[inline]
    pub fn digest(&self, port: &Port) -> u64 {
        let words = &self.dut.words()[port.word..][..port.word_count()];
        words.iter().fold(0_u64, |digest, word| digest.wrapping_mul(0x100_0000_01b3) ^ word.get() & port.mask())
    }

    /// A failure may have come of an early read, before the RTL could settle.
    pub fn judge_last_reads(&self) {
        if self.reads.any_early.get() {
            self.dut.evaluate();
            self.judge_early_reads(self.take_changes());
        }
    }

    /// The RTL has just settled on the `changed` inputs.
    pub(super) fn judge_early_reads(&self, changed: Signature) {
        self.reads.any_early.set(false);
        for EarlyRead { output, digest, input } in self.reads.early.borrow_mut().drain(..) {
            if digest == self.digest(output) || self.reads.warned.borrow().contains(&output.name) {
                continue;
            }
            let ports = self.dut.top().description().ports.iter();
            let mut causes =
                ports.filter(|port| output.follows.contains(&port.name) && Signature::of_port(port).meets(changed));
            let cause = causes.clone().find(|port| *port == input).or(causes.find(|port| !self.is_clock(port)));
            // Among several clocks, another one's edge may be what changed it.
            if let Some(cause) = cause.or(self.has_one_clock().then_some(input)) {
                let (output, cause) = (output.name, cause.name.trim_end_matches("$value").trim_end_matches("$enable"));
                self.reads.warned.borrow_mut().push(output);
                advise(format!(
                    "{output} was read after {cause} was set, and changed before the clock's edge: \
                     put `settled().await` between the two, or read `sampled()` after the edge"
                ));
            }
        }
    }
}
