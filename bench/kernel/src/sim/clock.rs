//! Clocks by name: making, stopping and watching them, and putting code on them.

use crate::kernel;
use crate::time::{Rate, from_ps, to_ps};
use std::future::{Future, poll_fn};
use std::pin::pin;
use std::time::Duration;
use verilator_sys::{Input, Pin};

/// One of a design's clocks.
///
/// Waits, monitors, properties, agents and the scoreboard all use the *current* clock. That is the
/// main one, except inside [`run`](Self::run) and [`enter`](Self::enter).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock(pub(crate) usize);

impl Clock {
    /// The design's first clock. In a design with none, it only marks time.
    pub const MAIN: Self = Self(0);

    /// The clock that the running code is on.
    #[inline]
    pub fn current() -> Self {
        kernel::with(|kernel| Self(kernel.current.get()))
    }

    /// Starts a clock on an input. It begins with its low half.
    #[track_caller]
    pub fn new(pin: Input<bool>, hz: u64) -> Self {
        let rate = Rate::checked(hz);
        kernel::with(|kernel| Self(kernel.add_clock(pin.port(), Some(rate)).index))
    }

    /// The clock on `pin`. If the bench makes none there, this watches the pin's rising edges, as for
    /// a forwarded or divided clock.
    ///
    /// A watched clock's monitors see the pins as they were just before the edge, and its tasks and
    /// drivers act just after it.
    pub fn of(pin: impl Pin<Value = bool>) -> Self {
        kernel::with(|kernel| {
            Self(kernel.domain_of(pin.port()).unwrap_or_else(|| kernel.add_clock(pin.port(), None)).index)
        })
    }

    #[doc(hidden)]
    pub fn main_on(pin: Input<bool>) -> Self {
        kernel::with(|kernel| kernel.move_main_clock(pin.port()));
        Self::MAIN
    }

    /// Makes `future`, and the tasks that it forks, run on this clock.
    pub async fn run<T>(self, future: impl Future<Output = T>) -> T {
        let mut future = pin!(future);
        poll_fn(|context| self.enter(|| future.as_mut().poll(context))).await
    }

    /// Puts the monitors, properties, agents and resets that `action` sets up on this clock.
    #[inline]
    pub fn enter<T>(self, action: impl FnOnce() -> T) -> T {
        kernel::with(|kernel| kernel.within(self.0, action))
    }

    /// Holds it low from its next fall on.
    #[track_caller]
    pub fn stop(self) {
        kernel::with(|kernel| kernel.stop_clock(kernel.domain_at(self.0)));
    }

    /// Lets it run again. It rises half a period from now.
    #[track_caller]
    pub fn start(self) {
        kernel::with(|kernel| kernel.start_clock(kernel.domain_at(self.0)));
    }

    /// Changes its frequency, from the first cycle whose inputs have not been applied yet.
    #[track_caller]
    pub fn set_hz(self, hz: u64) {
        let rate = Rate::checked(hz);
        kernel::with(|kernel| kernel.set_rate(kernel.domain_at(self.0), rate));
    }

    /// Makes all its edges from now on come later by `time`, which sets its phase.
    #[track_caller]
    pub fn shift(self, time: Duration) -> Self {
        kernel::with(|kernel| kernel.shift_clock(kernel.domain_at(self.0), to_ps(time)));
        self
    }

    /// Its present frequency. That of a watched clock is measured over its last cycle.
    #[inline]
    pub fn rate(self) -> Rate {
        kernel::with(|kernel| kernel.domain_at(self.0).schedule.present().rate)
    }

    /// The count of its rising edges so far.
    #[inline]
    pub fn cycle(self) -> u64 {
        kernel::with(|kernel| {
            kernel.note_restless();
            kernel.domain_at(self.0).now()
        })
    }

    /// When one of its recent cycles began.
    pub fn time_of(self, cycle: u64) -> Duration {
        kernel::with(|kernel| from_ps(kernel.domain_at(self.0).schedule.start_ps(cycle)))
    }
}
