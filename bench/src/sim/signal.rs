//! Reading, driving and awaiting pins.

use super::wait::{cycle, wait};
use crate::kernel;
use std::future::Future;
use verilator_sys::{Input, Pin, Value};

/// What any pin can do.
pub trait Signal: Pin {
    /// An output after the last rising edge, or an input as last set.
    #[inline]
    fn get(self) -> Self::Value {
        kernel::with(|kernel| kernel.dut.get(self))
    }

    /// Waits for the next change and returns the new value: `@(pin)`.
    fn changed(self) -> impl Future<Output = Self::Value> {
        async move {
            let old = self.get();
            wait(
                |kernel| kernel.dut.get(self) != old,
                |kernel, waker| {
                    kernel.watch(self.port());
                    kernel.wakers.borrow_mut().on_change(self.port(), kernel.dut.words(), waker)
                },
            )
            .await;
            self.get()
        }
    }

    /// Waits until the pin has `value`, which it may already: `wait (pin == value)`.
    fn until(self, value: Self::Value) -> impl Future<Output = ()> {
        async move {
            while self.get() != value {
                self.changed().await;
            }
        }
    }
}

impl<P: Pin> Signal for P {}

/// What an input can do.
pub trait Drive: Pin {
    /// Sets the value that the next rising edge samples.
    ///
    /// # Panics
    /// If the value has more bits than the pin. That fails the scenario.
    fn set(self, value: Self::Value);
}

impl<T: Value> Drive for Input<T> {
    #[inline]
    #[track_caller]
    fn set(self, value: T) {
        kernel::with(|kernel| kernel.dut.set(self, value));
    }
}

/// A stretch of cycles in which a pin was high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pulse {
    /// The first cycle that saw it high.
    pub rise: u64,
    /// The first cycle that saw it low again.
    pub fall: u64,
}

impl Pulse {
    /// Its width.
    pub fn clocks(self) -> u64 {
        self.fall - self.rise
    }
}

/// What a one-bit pin can do.
pub trait Bit: Pin<Value = bool> {
    /// Waits for the next rising edge and returns its cycle: `@(posedge pin)`.
    fn rising(self) -> impl Future<Output = u64> {
        edge(self, true)
    }

    /// Waits for the next falling edge and returns its cycle: `@(negedge pin)`.
    fn falling(self) -> impl Future<Output = u64> {
        edge(self, false)
    }

    /// Waits for the next whole high pulse.
    fn pulse(self) -> impl Future<Output = Pulse> {
        async move { Pulse { rise: self.rising().await, fall: self.falling().await } }
    }
}

impl<P: Pin<Value = bool>> Bit for P {}

async fn edge(pin: impl Pin<Value = bool>, level: bool) -> u64 {
    while pin.changed().await != level {}
    cycle()
}
