//! Reading, driving and awaiting pins.

use super::wait::{cycle, settled, wait, wait_settled};
use crate::kernel::{self, HISTORY_DEPTH, Kernel};
use std::cell::Cell;
use std::future::Future;
use verilator_sys::{Input, Pin, Port, Value, fold};

/// What any pin can do.
pub trait Signal: Pin {
    /// An output after the last rising edge, or an input as last set. In a monitor, and after
    /// [`settled`](super::settled), an output is what the coming edge samples.
    #[inline]
    fn get(self) -> Self::Value {
        kernel::with(|kernel| {
            kernel.before_read(self.port());
            kernel.dut.get(self)
        })
    }

    /// What the last rising edge sampled: `$past(pin)`.
    fn sampled(self) -> Self::Value {
        self.past(1)
    }

    /// What the rising edge sampled `edges` edges ago, at most 64: `$past(pin, edges)`.
    #[track_caller]
    fn past(self, edges: u64) -> Self::Value {
        assert!(
            (1..=HISTORY_DEPTH as u64).contains(&edges),
            "a pin's past goes back 1 to {HISTORY_DEPTH} edges, not {edges}"
        );
        kernel::with(|kernel| {
            let domain = kernel.domain();
            let at = |ago: u64| Self::Value::read(domain.history.at(domain.now().saturating_sub(ago)), self.port());
            if kernel.is_tracking() && (1..=edges).any(|ago| at(ago) != self.get()) {
                kernel.note_restless();
            }
            at(edges)
        })
    }

    /// Whether it is what the last edge sampled: `$stable(pin)`.
    fn stable(self) -> bool {
        self.get() == self.sampled()
    }

    /// Waits for the next change and returns the new value: `@(pin)`.
    ///
    /// It wakes before the edge that samples the new value, and for no value that no edge samples. The
    /// exception is a pin that follows a clock, each of whose changes counts.
    fn changed(self) -> impl Future<Output = Self::Value> {
        async move {
            let port = self.port();
            let (old, is_late) = kernel::with(|kernel| {
                kernel.power_on_if_armed();
                kernel.watch(port);
                (kernel.dut.get(self), kernel.settles_late(port))
            });
            if is_late {
                wait_settled(|kernel, domain, sleeper| {
                    let sampled =
                        kernel.is_unsampled(domain).then(|| domain.history.at(domain.now().saturating_sub(1)));
                    domain.wakers.on_settled_change(port, kernel.dut.words(), sampled, sleeper)
                })
                .await;
                if kernel::with(|kernel| kernel.domain().is_watched) {
                    return self.sampled();
                }
            } else {
                wait(
                    |kernel, _| kernel.dut.get(self) != old,
                    |kernel, domain, sleeper| domain.wakers.on_change(port, kernel.dut.words(), sleeper),
                )
                .await;
            }
            kernel::with(|kernel| kernel.dut.get(self))
        }
    }

    /// Waits until the pin has `value`, which it may already: `wait (pin == value)`.
    fn until(self, value: Self::Value) -> impl Future<Output = ()> {
        async move {
            if kernel::with(|kernel| kernel.settles_late(self.port())) {
                settled().await;
            }
            let mut present = kernel::with(|kernel| {
                kernel.power_on_if_armed();
                kernel.dut.get(self)
            });
            while present != value {
                present = self.changed().await;
            }
        }
    }
}

impl<P: Pin> Signal for P {}

/// Changes an input's words, and tells the kernel.
#[inline]
#[track_caller]
pub(super) fn write_input(kernel: &Kernel, port: &'static Port, write: impl FnOnce(&[Cell<u64>])) {
    let words = kernel.dut.words();
    if port.width > 64 {
        return write_wide(kernel, port, write);
    }
    let before = words[port.word].get();
    write(words);
    kernel.note_set(port, fold(port.word, before ^ words[port.word].get()));
}

#[inline(never)]
#[track_caller]
fn write_wide(kernel: &Kernel, port: &'static Port, write: impl FnOnce(&[Cell<u64>])) {
    let words = &kernel.dut.words()[port.word..][..port.word_count()];
    let before = words.to_vec();
    write(kernel.dut.words());
    kernel.note_set(port, if before == words { 0 } else { u64::MAX });
}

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
        kernel::with(|kernel| write_input(kernel, self.port(), |words| value.write(words, self.port())));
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

    /// Whether it is high, and the last edge sampled it low: `$rose(pin)`.
    fn rose(self) -> bool {
        !self.stable() && self.get()
    }

    /// Whether it is low, and the last edge sampled it high: `$fell(pin)`.
    fn fell(self) -> bool {
        !self.stable() && !self.get()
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
