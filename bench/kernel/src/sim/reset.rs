//! A design's resets, for agents. Scenarios reach them through their environment.

use super::clock::Clock;
use super::task::compiled_once;
use super::wait::{clocks, delay};
use crate::kernel::{self, Signature};
use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::task::Poll;
use verilator_sys::{Input, Pin as _, Value};

/// Long enough for synchronous resets and latency windows.
const RESET_CLOCKS: u64 = 8;

/// Names a reset of the current clock, and the level that resets. Every scenario then starts with a reset.
pub fn connect(pin: Input<bool>, active: bool) {
    kernel::with(|kernel| kernel.add_reset(pin.port(), active));
}

/// Whether the design has any reset.
pub fn is_connected() -> bool {
    kernel::with(|kernel| kernel.domains().any(|domain| !domain.resets.borrow().is_empty()))
}

/// Asserts or releases every reset.
#[track_caller]
pub fn set(asserted: bool) {
    assert!(is_connected(), "this design has no reset: give its `design!` one");
    kernel::with(|kernel| kernel.resets.set(kernel.resets.get() + 1));
    all_clocks().into_iter().for_each(|clock| set_own(clock, asserted));
}

/// Grows each time that the resets are [`set`] or pulsed. An agent that keeps a copy of the design's state can tell
/// by it that the copy is out of date.
pub fn count() -> u64 {
    kernel::with(|kernel| kernel.resets.get())
}

fn all_clocks() -> Vec<Clock> {
    kernel::with(|kernel| kernel.domains().map(|domain| Clock(domain.index)).collect())
}

fn set_own(clock: Clock, asserted: bool) {
    kernel::with(|kernel| {
        for &(port, active) in &*kernel.domain_at(clock.0).resets.borrow() {
            (asserted == active).write(kernel.dut.words(), port);
            kernel.note_set(port, Signature::of_port(port).inputs);
        }
    });
}

/// Asserts every reset, and waits as long as it needs to act.
pub(crate) async fn hold() {
    set(true);
    on_every_clock(async |clock| cycles_of(clock, RESET_CLOCKS - 1).await).await;
}

/// Holds every reset for 8 cycles of every clock, releases each on its own clock, and waits 8 more.
#[inline(never)]
pub fn pulse() -> impl Future<Output = ()> {
    compiled_once(async move {
        hold().await;
        // One edge in reset is left, so that assertions about the reset state count.
        kernel::with(|kernel| kernel.await_reset(false));
        on_every_clock(async |clock| {
            cycles_of(clock, 1).await;
            set_own(clock, false);
            cycles_of(clock, RESET_CLOCKS).await;
        })
        .await;
        if !kernel::with(|kernel| kernel.is_at_start(kernel.domain())) {
            cycles_of(Clock::current(), 1).await;
        }
    })
}

/// A clock that is stopped, or only watched, may have no edges to count.
pub(crate) async fn cycles_of(clock: Clock, count: u64) {
    let is_running = |clock: Clock| kernel::with(|kernel| kernel.domain_at(clock.0).running.get());
    match [clock, Clock::MAIN].into_iter().find(|clock| is_running(*clock)) {
        Some(clock) => clock.run(clocks(count)).await,
        None => Clock::MAIN.run(delay(Clock::MAIN.rate().time(count))).await,
    }
}

/// Runs `step` for all clocks side by side.
pub(crate) async fn on_every_clock(step: impl AsyncFn(Clock)) {
    let mut steps: Vec<Pin<Box<_>>> = all_clocks().into_iter().map(|clock| Box::pin(step(clock))).collect();
    poll_fn(|context| {
        steps.retain_mut(|step| step.as_mut().poll(context).is_pending());
        if steps.is_empty() { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}
