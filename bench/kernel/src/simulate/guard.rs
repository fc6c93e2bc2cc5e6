//! Turning a panic into a scenario's failure.

use crate::kernel;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

thread_local! {
    /// `Some` while a simulation runs: the message of its last panic.
    static PANIC: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Turns a panic in `action` into the scenario's failure, instead of a message on standard error.
pub fn guarded<T>(action: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let others = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if PANIC.with_borrow(Option::is_none) {
                return others(panic);
            }
            let place = panic.location().map(ToString::to_string).unwrap_or_default();
            PANIC.set(Some(format!("panic at {place}: {}", panic.payload_as_str().unwrap_or("no message"))));
        }));
    });
    let outer = PANIC.replace(Some(String::new()));
    let result = catch_unwind(AssertUnwindSafe(action));
    let message = PANIC.replace(outer).unwrap_or_default();
    result.map_err(|_| kernel::with(|kernel| kernel.fail(message))).ok()
}
