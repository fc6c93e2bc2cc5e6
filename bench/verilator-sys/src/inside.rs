//! Signals and memories inside a design.

use crate::{Output, Pin, Port, Value};
use std::marker::PhantomData;

/// A variable that `build.rs` named.
#[derive(Debug)]
#[doc(hidden)]
pub struct Variable {
    /// A signal's place among the words. A memory has none, and only the name and width count.
    pub port: &'static Port,
    /// Its number for the shim. The next two are those of a force's enable and value.
    pub slot: u32,
    /// A memory's lowest index and its length; for a signal 0 and 1.
    pub first: usize,
    pub len: usize,
    /// A flop keeps its forced value after the release, and a net does not.
    pub is_flop: bool,
}

/// A signal inside the design. Verilator cannot force a `real`, nor a variable that a clocked block
/// assigns with `=`, so those have `FORCEABLE` false.
#[derive(Clone, Copy, Debug)]
pub struct Inside<T, const FORCEABLE: bool = true>(&'static Variable, PhantomData<T>);

impl<T, const FORCEABLE: bool> Inside<T, FORCEABLE> {
    pub(crate) fn new(variable: &'static Variable) -> Self {
        Self(variable, PhantomData)
    }

    /// The same signal as an output, for the scoreboard or a signed view.
    pub fn output(self) -> Output<T> {
        Output::new(self.0.port)
    }

    #[doc(hidden)]
    pub fn variable(self) -> &'static Variable {
        self.0
    }
}

impl<T: Value, const FORCEABLE: bool> Pin for Inside<T, FORCEABLE> {
    type Value = T;
    #[inline]
    fn port(self) -> &'static Port {
        self.0.port
    }
}

/// An unpacked array inside the design.
#[derive(Clone, Copy, Debug)]
pub struct Memory<T>(&'static Variable, PhantomData<T>);

impl<T> Memory<T> {
    pub(crate) fn new(variable: &'static Variable) -> Self {
        Self(variable, PhantomData)
    }

    /// Its indices, as the RTL has them. One of several dimensions is counted from 0, row by row.
    pub fn indices(self) -> std::ops::Range<usize> {
        self.0.first..self.0.first + self.0.len
    }

    #[doc(hidden)]
    pub fn variable(self) -> &'static Variable {
        self.0
    }
}
