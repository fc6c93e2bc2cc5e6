//! Closures that the clock loop calls when their pins change or their alarm is due.

use super::NEVER;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use verilator_sys::{Changes, Direction, Port};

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
        let bits = Changes::fold(port.word, port.mask());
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
    /// The earliest of all the alarms in its list.
    earliest: Rc<Cell<u64>>,
}

impl Alarm {
    /// Has it called in this cycle or, if that has passed, as soon as possible. The earliest wins.
    #[inline]
    pub fn set(&self, cycle: u64) {
        self.own.due.set(self.own.due.get().min(cycle));
        self.earliest.set(self.earliest.get().min(cycle));
    }

    /// Has it called when these pins change too.
    #[inline]
    pub(crate) fn follow(&self, pins: Signature) {
        self.own.sensitivity.set(self.own.sensitivity.get() | pins);
    }
}

struct Process {
    alarm: Alarm,
    body: Box<dyn FnMut(u64) -> Option<u64>>,
}

pub struct Processes {
    all: RefCell<Vec<Process>>,
    /// The index of the one that is running.
    running: Cell<usize>,
    /// By index, those that have asked whether reset is active.
    mind_reset: RefCell<Vec<bool>>,
    earliest: Rc<Cell<u64>>,
}

impl Default for Processes {
    fn default() -> Self {
        Self {
            all: RefCell::default(),
            running: Cell::new(usize::MAX),
            mind_reset: RefCell::default(),
            earliest: Rc::new(Cell::new(NEVER)),
        }
    }
}

impl Processes {
    pub fn add(&self, sensitivity: Signature, body: Box<dyn FnMut(u64) -> Option<u64>>) -> Alarm {
        let own = Rc::new(Triggers { due: Cell::new(0), sensitivity: Cell::new(sensitivity) });
        let alarm = Alarm { own, earliest: Rc::clone(&self.earliest) };
        alarm.set(0);
        let mut all = self.all.try_borrow_mut().expect("a monitor or driver cannot add another");
        all.push(Process { alarm: alarm.clone(), body });
        self.mind_reset.borrow_mut().push(false);
        alarm
    }

    // Inlined, so that monitors and drivers each get branch predictions of their own.
    #[inline(always)]
    pub fn run(&self, now: u64, changed: Signature) {
        if changed.is_empty() && self.earliest.get() > now {
            return;
        }
        // A body may set the alarm of one that has had its turn, which lowers the cell again.
        self.earliest.set(NEVER);
        let mut earliest = NEVER;
        for (index, Process { alarm, body }) in self.all.borrow_mut().iter_mut().enumerate() {
            let Triggers { due, sensitivity } = &*alarm.own;
            if sensitivity.get().meets(changed) | (due.get() <= now) {
                due.set(NEVER);
                self.running.set(index);
                let next = body(now).unwrap_or(NEVER);
                due.set(due.get().min(next));
            }
            earliest = earliest.min(due.get());
        }
        self.running.set(usize::MAX);
        self.earliest.set(self.earliest.get().min(earliest));
    }

    #[inline]
    pub fn note_minds_reset(&self) {
        self.mind_reset.borrow_mut().get_mut(self.running.get()).into_iter().for_each(|minds| *minds = true);
    }

    /// Between two edges. Any other would take the call for an edge.
    pub fn run_those_that_mind_reset(&self, now: u64) {
        let minding = self.mind_reset.borrow().clone();
        for (process, _) in self.all.borrow_mut().iter_mut().zip(minding).filter(|(_, minds)| *minds) {
            (process.body)(now);
        }
    }

    #[inline]
    pub fn next_alarm(&self) -> u64 {
        self.earliest.get()
    }

    pub fn any_follows(&self, outputs: u64) -> bool {
        self.all.borrow().iter().any(|process| process.alarm.own.sensitivity.get().outputs & outputs != 0)
    }

    pub fn alarm_all(&self) {
        self.all.borrow().iter().for_each(|process| process.alarm.set(0));
    }

    pub fn clear(&self) {
        drop(self.all.take());
    }
}
