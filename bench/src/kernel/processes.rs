//! Closures that the clock loop calls when their pins change or their alarm is due.

use super::NEVER;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use verilator_sys::{Direction, Port};

/// A set of pins, folded into two words. Pins that share a bit only cause a needless call.
#[derive(Clone, Copy, Default)]
pub struct Signature {
    pub inputs: u64,
    pub outputs: u64,
}

impl Signature {
    /// Ports start on bytes, so the rotation keeps the one-bit ports of different words apart.
    #[inline]
    pub fn fold(word: usize, bits: u64) -> u64 {
        bits.rotate_left(word as u32)
    }

    #[inline]
    pub fn of_outputs(outputs: u64) -> Self {
        Self { inputs: 0, outputs }
    }

    pub fn of(ports: &[&Port]) -> Self {
        let side = |direction: Direction| {
            ports
                .iter()
                .filter(|port| port.direction == direction)
                .fold(0, |bits, port| bits | Self::fold(port.word, port.mask()))
        };
        Self { inputs: side(Direction::Input), outputs: side(Direction::Output) }
    }

    #[inline]
    fn meets(self, other: Self) -> bool {
        self.inputs & other.inputs | self.outputs & other.outputs != 0
    }
}

/// Asks for a call of a monitor or driver although its pins do not change.
#[derive(Clone, Debug)]
pub struct Alarm {
    due: Rc<Cell<u64>>,
    /// The earliest of all the alarms in its list.
    earliest: Rc<Cell<u64>>,
}

impl Alarm {
    /// Has it called in this cycle or, if that has passed, as soon as possible. The earliest wins.
    #[inline]
    pub fn set(&self, cycle: u64) {
        self.due.set(self.due.get().min(cycle));
        self.earliest.set(self.earliest.get().min(cycle));
    }
}

struct Process {
    sensitivity: Signature,
    alarm: Alarm,
    body: Box<dyn FnMut(u64) -> Option<u64>>,
}

pub struct Processes {
    all: RefCell<Vec<Process>>,
    earliest: Rc<Cell<u64>>,
}

impl Default for Processes {
    fn default() -> Self {
        Self { all: RefCell::default(), earliest: Rc::new(Cell::new(NEVER)) }
    }
}

impl Processes {
    pub fn add(&self, sensitivity: Signature, body: Box<dyn FnMut(u64) -> Option<u64>>) -> Alarm {
        let alarm = Alarm { due: Rc::default(), earliest: Rc::clone(&self.earliest) };
        alarm.set(0);
        let mut all = self.all.try_borrow_mut().expect("a monitor or driver cannot add another");
        all.push(Process { sensitivity, alarm: alarm.clone(), body });
        alarm
    }

    // Inlined, so that monitors and drivers each get branch predictions of their own.
    #[inline(always)]
    pub fn run(&self, now: u64, changed: Signature) {
        if changed.inputs | changed.outputs == 0 && self.earliest.get() > now {
            return;
        }
        // A body may set the alarm of one that has had its turn, which lowers the cell again.
        self.earliest.set(NEVER);
        let mut earliest = NEVER;
        for Process { sensitivity, alarm, body } in self.all.borrow_mut().iter_mut() {
            if sensitivity.meets(changed) | (alarm.due.get() <= now) {
                alarm.due.set(NEVER);
                let next = body(now).unwrap_or(NEVER);
                alarm.due.set(alarm.due.get().min(next));
            }
            earliest = earliest.min(alarm.due.get());
        }
        self.earliest.set(self.earliest.get().min(earliest));
    }

    #[inline]
    pub fn next_alarm(&self) -> u64 {
        self.earliest.get()
    }

    pub fn alarm_all(&self) {
        self.all.borrow().iter().for_each(|process| process.alarm.set(0));
    }

    pub fn clear(&self) {
        drop(self.all.take());
    }
}
