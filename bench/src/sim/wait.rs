//! Waiting in simulated time.

use crate::kernel::{self, Kernel, WakerKey};
use std::fmt;
use std::future::{Future, poll_fn};
use std::task::{Poll, Waker};
use std::time::Duration;

/// The count of rising clock edges so far.
#[inline]
pub fn cycle() -> u64 {
    kernel::with(Kernel::now)
}

/// The simulated time.
pub fn now() -> Duration {
    kernel::with(|kernel| kernel.clock.time(kernel.now()))
}

/// The clock's frequency.
pub fn clock_hz() -> u64 {
    kernel::with(|kernel| kernel.clock.hz)
}

/// Takes a waker back when its wait is dropped, as the loser of a timeout is.
struct Registration(Option<WakerKey>);

impl Drop for Registration {
    fn drop(&mut self) {
        if let Some(key) = self.0 {
            kernel::if_running(|kernel| kernel.wakers.borrow_mut().cancel(key));
        }
    }
}

/// Waits until `done`, which can only become true by the event that `register` asks for.
pub(super) async fn wait(done: impl Fn(&Kernel) -> bool, register: impl Fn(&Kernel, &Waker) -> WakerKey) {
    let mut registration = Registration(None);
    poll_fn(|context| {
        kernel::with(|kernel| {
            if done(kernel) {
                return Poll::Ready(());
            }
            drop(std::mem::replace(&mut registration, Registration(Some(register(kernel, context.waker())))));
            Poll::Pending
        })
    })
    .await;
}

/// Waits for `count` rising edges: `repeat (count) @(posedge clk)`.
pub async fn clocks(count: u64) {
    let due = cycle().saturating_add(count);
    wait(|kernel| kernel.now() >= due, |kernel, waker| kernel.wakers.borrow_mut().at_cycle(due, waker.clone())).await;
}

/// Waits for `time`, rounded up to whole clocks: `#time`.
pub async fn delay(time: Duration) {
    clocks(kernel::with(|kernel| kernel.clock.cycles_covering(time))).await;
}

/// Waits until `condition` holds: `wait (condition)`.
///
/// It wakes on every clock. For a condition on one pin, [`Signal::until`](super::Signal::until) is
/// much faster.
pub async fn until(mut condition: impl FnMut() -> bool) {
    while !condition() {
        clocks(1).await;
    }
}

/// A [`timeout`] ran out.
#[derive(Debug)]
pub struct TimedOut {
    after: Duration,
    place: &'static std::panic::Location<'static>,
}

impl fmt::Display for TimedOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "timed out after {:?} at {}", self.after, self.place)
    }
}

impl std::error::Error for TimedOut {}

/// Gives `future` this much simulated time. If both end on one clock, the future wins.
#[track_caller]
pub fn timeout<T>(time: Duration, future: impl Future<Output = T>) -> impl Future<Output = Result<T, TimedOut>> {
    let place = std::panic::Location::caller();
    async move {
        tokio::select! {
            biased;
            value = future => Ok(value),
            () = delay(time) => Err(TimedOut { after: time, place }),
        }
    }
}
