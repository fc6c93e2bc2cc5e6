//! Writing and forcing signals inside the design, and reaching its memories.

use super::signal::Drive;
use crate::kernel::{self, Kernel};
use verilator_sys::{Inside, Memory, Pin, Port, Value};

/// A write inside counts as an input that was set.
fn poke(port: &'static Port, action: impl FnOnce(&Kernel)) {
    kernel::with(|kernel| {
        action(kernel);
        kernel.note_set(port, u64::MAX);
    });
}

/// The signal keeps the value until the RTL next assigns it.
impl<T: Value, const FORCEABLE: bool> Drive for Inside<T, FORCEABLE> {
    #[track_caller]
    fn set(self, value: T) {
        poke(self.port(), |kernel| kernel.dut.deposit(self.variable(), value));
    }
}

/// What a signal inside the design can do besides [`Drive::set`].
pub trait Force: Pin {
    /// Holds it at `value`, whatever the RTL assigns: `force`.
    fn force(self, value: Self::Value);
    /// Lets the RTL drive it again: `release`. A flop keeps the forced value until it is next assigned.
    fn release(self);
}

impl<T: Value> Force for Inside<T> {
    #[track_caller]
    fn force(self, value: T) {
        poke(self.port(), |kernel| kernel.dut.force(self.variable(), value));
    }

    fn release(self) {
        poke(self.port(), |kernel| kernel.dut.release(self.variable()));
    }
}

/// What a memory inside the design can do. An index or a value that does not fit fails the scenario.
pub trait Words<T>: Copy {
    /// The word at `index`.
    fn read(self, index: usize) -> T;
    /// Writes the word at `index`.
    fn write(self, index: usize, value: T);

    /// Writes words from the index `first` on.
    #[track_caller]
    fn load(self, first: usize, values: impl IntoIterator<Item = T>) {
        (first..).zip(values).for_each(|(index, value)| self.write(index, value));
    }
}

impl<T: Value> Words<T> for Memory<T> {
    #[track_caller]
    fn read(self, index: usize) -> T {
        kernel::with(|kernel| {
            kernel.power_on_if_armed();
            kernel.note_restless();
            kernel.dut.peek(self.variable(), index)
        })
    }

    #[track_caller]
    fn write(self, index: usize, value: T) {
        poke(self.variable().port, |kernel| kernel.dut.poke(self.variable(), index, value));
    }
}
