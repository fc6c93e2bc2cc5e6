//! A reference that a thread can reach from anywhere, for the price of one load.

use std::cell::Cell;
use std::thread::LocalKey;

/// For a `thread_local!`. A counted share in its place would take a third of a pin's read.
#[derive(Debug)]
pub struct Lent<T>(Cell<*const T>);

impl<T> Lent<T> {
    /// Nothing is lent yet.
    pub const fn none() -> Self {
        Self(Cell::new(std::ptr::null()))
    }

    /// Makes `value` the thread's own until `action` ends.
    pub fn during<R>(key: &'static LocalKey<Self>, value: &T, action: impl FnOnce() -> R) -> R {
        struct Restore<T: 'static>(&'static LocalKey<Lent<T>>, *const T);
        impl<T> Drop for Restore<T> {
            fn drop(&mut self) {
                self.0.with(|lent| lent.0.set(self.1));
            }
        }
        let _outer = Restore(key, key.with(|lent| lent.0.replace(value)));
        action()
    }

    /// Gives `action` what is lent now.
    #[inline(always)]
    pub fn with<R>(key: &'static LocalKey<Self>, action: impl FnOnce(Option<&T>) -> R) -> R {
        // SAFETY: it is null, or a call of `during` further up this thread's stack has the value borrowed.
        action(unsafe { key.with(|lent| lent.0.get()).as_ref() })
    }
}
