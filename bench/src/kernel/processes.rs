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
pub struct Alarm(Rc<Cell<u64>>);

impl Alarm {
    /// Has it called in this cycle or, if that has passed, as soon as possible. The earliest wins.
    #[inline]
    pub fn set(&self, cycle: u64) {
        self.0.set(self.0.get().min(cycle));
    }
}

struct Process {
    sensitivity: Signature,
    alarm: Alarm,
    body: Box<dyn FnMut(u64) -> Option<u64>>,
}

#[derive(Default)]
pub struct Processes(RefCell<Vec<Process>>);

impl Processes {
    pub fn add(&self, sensitivity: Signature, body: Box<dyn FnMut(u64) -> Option<u64>>) -> Alarm {
        let alarm = Alarm(Rc::new(Cell::new(0)));
        let mut all = self.0.try_borrow_mut().expect("a monitor or driver cannot add another");
        all.push(Process { sensitivity, alarm: alarm.clone(), body });
        alarm
    }

    #[inline]
    pub fn run(&self, now: u64, changed: Signature) {
        for process in self.0.borrow_mut().iter_mut() {
            if process.sensitivity.meets(changed) || process.alarm.0.get() <= now {
                process.alarm.0.set(NEVER);
                let next = (process.body)(now);
                process.alarm.set(next.unwrap_or(NEVER));
            }
        }
    }

    #[inline]
    pub fn next_alarm(&self) -> u64 {
        self.0.borrow().iter().fold(NEVER, |next, process| next.min(process.alarm.0.get()))
    }

    pub fn alarm_all(&self) {
        self.0.borrow().iter().for_each(|process| process.alarm.set(0));
    }

    pub fn clear(&self) {
        drop(self.0.take());
    }
}
