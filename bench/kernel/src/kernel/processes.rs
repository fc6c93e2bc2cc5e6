//! Closures that the clock loop calls when their pins change or their alarm is due.

use super::NEVER;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use verilator_sys::{Direction, Port, fold};

/// A set of pins, folded into two words. Pins that share a bit only cause a needless call.
#[derive(Clone, Copy, Debug, Default)]
pub struct Signature {
    pub inputs: u64,
    pub outputs: u64,
}

impl std::ops::BitOr for Signature {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self { inputs: self.inputs | other.inputs, outputs: self.outputs | other.outputs }
    }
}

impl Signature {
    #[inline]
    pub fn of_port(port: &Port) -> Self {
        let bits = fold(port.word, port.mask());
        match port.direction {
            Direction::Input => Self { inputs: bits, outputs: 0 },
            Direction::Output => Self { inputs: 0, outputs: bits },
        }
    }

    pub fn of(ports: &[&Port]) -> Self {
        ports.iter().fold(Self::default(), |all, port| all | Self::of_port(port))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.inputs | self.outputs == 0
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.inputs & other.inputs | self.outputs & other.outputs != 0
    }
}

#[derive(Debug)]
struct Triggers {
    due: Cell<u64>,
    sensitivity: Cell<Signature>,
}

/// Asks for a call of a monitor or driver although its pins do not change.
#[derive(Clone, Debug)]
pub struct Alarm {
    own: Rc<Triggers>,
    /// Those of all in its list, together.
    all: Rc<Triggers>,
}

impl Alarm {
    /// Has it called in this cycle or, if that has passed, as soon as possible. The earliest wins.
    #[inline]
    pub fn set(&self, cycle: u64) {
        self.own.due.set(self.own.due.get().min(cycle));
        self.all.due.set(self.all.due.get().min(cycle));
    }

    /// Has it called when these pins change too.
    #[inline]
    pub(crate) fn follow(&self, pins: Signature) {
        self.own.sensitivity.set(self.own.sensitivity.get() | pins);
        self.all.sensitivity.set(self.all.sensitivity.get() | pins);
    }
}

struct Process {
    alarm: Alarm,
    body: Box<dyn FnMut(u64) -> Option<u64>>,
    /// It has asked whether reset is active.
    minds_reset: bool,
}

pub struct Processes {
    all: RefCell<Vec<Process>>,
    /// Of the one that is running.
    minds_reset: Cell<bool>,
    triggers: Rc<Triggers>,
}

impl Default for Processes {
    fn default() -> Self {
        Self {
            all: RefCell::default(),
            minds_reset: Cell::new(false),
            triggers: Rc::new(Triggers { due: Cell::new(NEVER), sensitivity: Cell::default() }),
        }
    }
}

impl Processes {
    pub fn add(&self, sensitivity: Signature, body: Box<dyn FnMut(u64) -> Option<u64>>) -> Alarm {
        let own = Rc::new(Triggers { due: Cell::new(0), sensitivity: Cell::default() });
        let alarm = Alarm { own, all: Rc::clone(&self.triggers) };
        alarm.follow(sensitivity);
        alarm.set(0);
        let mut all = self.all.try_borrow_mut().expect("a monitor or driver cannot add another");
        all.push(Process { alarm: alarm.clone(), body, minds_reset: false });
        alarm
    }

    /// Whether [`run`](Self::run) would call any.
    #[inline(always)]
    pub fn wants(&self, now: u64, changed: Signature) -> bool {
        self.triggers.due.get() <= now || self.triggers.sensitivity.get().meets(changed)
    }

    // Inlined, so that monitors and drivers each get branch predictions of their own.
    #[inline(always)]
    pub fn run(&self, now: u64, changed: Signature) {
        if !self.wants(now, changed) {
            return;
        }
        // A body may set the alarm of one that has had its turn, which lowers the cell again.
        self.triggers.due.set(NEVER);
        let mut earliest = NEVER;
        for Process { alarm, body, minds_reset } in self.all.borrow_mut().iter_mut() {
            let Triggers { due, sensitivity } = &*alarm.own;
            if sensitivity.get().meets(changed) | (due.get() <= now) {
                due.set(NEVER);
                self.minds_reset.set(*minds_reset);
                let next = body(now).unwrap_or(NEVER);
                *minds_reset = self.minds_reset.get();
                due.set(due.get().min(next));
            }
            earliest = earliest.min(due.get());
        }
        self.triggers.due.update(|due| due.min(earliest));
    }

    #[inline]
    pub fn note_minds_reset(&self) {
        self.minds_reset.set(true);
    }

    /// Between two edges. Any other would take the call for an edge.
    pub fn run_those_that_mind_reset(&self, now: u64) {
        for process in self.all.borrow_mut().iter_mut().filter(|process| process.minds_reset) {
            (process.body)(now);
        }
    }

    #[inline]
    pub fn next_alarm(&self) -> u64 {
        self.triggers.due.get()
    }

    pub fn any_follows(&self, outputs: u64) -> bool {
        self.triggers.sensitivity.get().outputs & outputs != 0
    }

    pub fn alarm_all(&self) {
        self.all.borrow().iter().for_each(|process| process.alarm.set(0));
    }

    pub fn clear(&self) {
        drop(self.all.take());
    }
}
