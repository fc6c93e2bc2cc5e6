//! Telling the scoreboard what the outputs must be, and checking single values.

use crate::kernel::{self, Lag};
use crate::waves::{ProbeKind, ProbeValue};
use anyhow::{Error, Result, anyhow};
use std::fmt::Debug;
use std::ops::RangeBounds;
use std::panic::Location;
use verilator_sys::{Output, Pin, Value};

/// From this cycle on the model gives `value` for `pin`, or with `None` allows anything.
///
/// The RTL may keep its old value for `window` more clocks. It is compared on every clock: it must
/// show each expected value in turn and nothing else. Reset voids all expectations, so a model
/// gives them again when reset starts.
#[inline]
pub fn expect<T: Value>(pin: Output<T>, value: impl Into<Option<T>>, window: u64) {
    expect_since(pin, value.into(), 0, window);
}

/// Like [`expect`], for a cause that was `age` clocks ago.
#[inline]
pub fn expect_since<T: Value>(pin: Output<T>, value: Option<T>, age: u64, window: u64) {
    expect_lagging(pin, value, age, Lag::within(window));
}

#[doc(hidden)]
#[inline]
pub fn expect_lagging<T: Value>(pin: Output<T>, value: impl Into<Option<T>>, age: u64, lag: Lag) {
    let value = value.into();
    let port = pin.port();
    kernel::with(|kernel| {
        let domain = kernel.domain();
        domain.has_model.set(true);
        let mut lanes = domain.lanes.borrow_mut();
        for piece in 0..port.word_count() {
            lanes.expect(
                port,
                piece,
                value.map(|value| value.bits(piece, port.width)),
                domain.now().saturating_sub(age),
                lag,
            );
        }
        kernel.record(|recorder| {
            let probe = recorder.probe("model", port.name, ProbeKind::Bits(port.width));
            let pieces =
                value.iter().flat_map(|value| (0..port.word_count()).map(|piece| value.bits(piece, port.width)));
            recorder.set(&kernel.dut, probe, kernel.time_ps(), ProbeValue::Bits(pieces.collect()));
        });
    });
}

/// Names the cause of this cycle's next expectations, for messages. By default it is the inputs
/// that changed.
#[inline]
pub fn because(cause: &'static str) {
    kernel::with(|kernel| kernel.domain().lanes.borrow_mut().name_cause(cause));
}

/// Says that an output is left unchecked on purpose. Once any output is expected, all others must
/// be expected, streamed or waived.
pub fn waive<T: Value>(pin: Output<T>) {
    kernel::with(|kernel| kernel.domain().lanes.borrow_mut().waive(pin.port()));
}

/// Fails the scenario from a monitor.
pub fn fail(message: impl ToString) {
    kernel::with(|kernel| kernel.fail(message.to_string()));
}

/// Fails the scenario for something that a stream found in an earlier cycle.
pub fn fail_at(cycle: u64, message: impl ToString) {
    kernel::with(|kernel| kernel.fail_at(cycle, message.to_string()));
}

/// Adds comparisons that a monitor of your own made to the scenario's count of checks.
#[inline]
pub fn count(checks: u64) {
    kernel::with(|kernel| kernel.checks.set(kernel.checks.get() + checks));
}

/// Compares one value, and counts as a check.
#[inline]
#[track_caller]
pub fn check_eq<T: PartialEq + Debug>(what: &str, actual: T, expected: T) -> Result<()> {
    count(1);
    if actual == expected { Ok(()) } else { Err(unexpected(what, &actual, &expected)) }
}

/// Checks that a value is in a range, and counts as a check.
#[track_caller]
pub fn check_range<T: PartialOrd + Debug>(what: &str, actual: T, range: impl RangeBounds<T> + Debug) -> Result<()> {
    count(1);
    if range.contains(&actual) { Ok(()) } else { Err(unexpected(what, &actual, &range)) }
}

#[cold]
#[track_caller]
fn unexpected(what: &str, actual: &dyn Debug, expected: &dyn Debug) -> Error {
    anyhow!("{what}: expected {expected:?}, got {actual:?} (at {})", Location::caller())
}
