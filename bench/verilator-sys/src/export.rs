//! Calling a function that the RTL exports through the DPI.

use crate::Top;
use std::ffi::{CStr, CString, c_void};

/// Runs `call` in the scope of the one instance that exports `name`, in this thread's DUT. With
/// an `instance` that is not empty, only those whose path ends in it count.
///
/// # Panics
/// If there is not exactly one, or the RTL ends the simulation in the call.
#[track_caller]
pub fn call_export<T>(top: &Top, name: &CStr, instance: &str, mut call: impl FnMut() -> T) -> T {
    extern "C-unwind" fn trampoline(call: *mut c_void) {
        // SAFETY: it is the pointer given below, and that call has not returned.
        unsafe { (*call.cast::<&mut dyn FnMut()>())() }
    }
    let mut result = None;
    let mut erased: &mut dyn FnMut() = &mut || result = Some(call());
    let path = CString::new(instance).expect("an instance's path holds no NUL");
    // SAFETY: the names are terminated strings, and the shim only passes the last pointer on.
    let found = unsafe { (top.0.fast.call_export)(name.as_ptr(), path.as_ptr(), trampoline, (&raw mut erased).cast()) };
    match (found, result) {
        (_, Some(result)) => result,
        (1, None) => panic!("the RTL stopped in {name:?}"),
        (0, None) => panic!("no instance whose path ends in {instance:?} exports {name:?}"),
        (2.., None) => panic!("{found} instances export {name:?}: choose one with `.of(\"its.path\")`"),
        _ => panic!("no simulation is running on this thread"),
    }
}
