//! The Rust side of `cpp/shim.h`. Both sides must list these fields in the same order.

use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};

/// What a DUT and its shim both read and write.
#[repr(C)]
#[derive(Debug, Default)]
pub struct Shared {
    /// The RTL's time is `edge` half periods of `hz` after `origin_ps`. It is worked out only when asked for.
    pub origin_ps: Cell<u64>,
    pub hz: Cell<u64>,
    pub edge: Cell<u64>,
    /// The folded bits that have changed since these were cleared.
    pub changed_inputs: Cell<u64>,
    pub changed_outputs: Cell<u64>,
    /// The RTL has printed or stopped.
    pub attention: Cell<bool>,
    pub stopped: Cell<bool>,
    /// Something inside was written since the last evaluation.
    pub poked: Cell<bool>,
    /// Failed assertions are ignored.
    pub muted: Cell<bool>,
    /// The last `run` ended after a fall of the clock, not a rise.
    pub fallen: Cell<bool>,
}

type Handle = *mut c_void;

/// The functions of one build of a top. They may unwind, since a DPI import in Rust may panic.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Shim {
    /// Takes the seed, and memory that must outlive it: the words, and a copy of the inputs' words.
    pub(crate) create: unsafe extern "C-unwind" fn(u64, *const Shared, *mut u64, *mut u64) -> Handle,
    pub(crate) destroy: unsafe extern "C-unwind" fn(Handle),
    pub(crate) add_plusarg: unsafe extern "C-unwind" fn(Handle, *const c_char),
    /// Gives the model the inputs' words, evaluates it, and takes the outputs'.
    pub(crate) evaluate: unsafe extern "C-unwind" fn(Handle),
    /// Makes the next evaluation see an edge on every signal inside, and on the inputs in a mask.
    pub(crate) excite: unsafe extern "C-unwind" fn(Handle, *const u64),
    /// The fast loop. Takes the watched bits, room for what the first edge samples, a log or null, and clocks.
    /// With `true` it evaluates first, and returns 0 if that changes an output or prints.
    pub(crate) run: unsafe extern "C-unwind" fn(Handle, *const u64, *mut u64, *mut u64, u64, bool) -> u64,
    pub(crate) next_delay_ps: unsafe extern "C-unwind" fn(Handle) -> u64,
    /// Runs the `final` blocks.
    pub(crate) finish: unsafe extern "C-unwind" fn(Handle),
    /// Of a variable inside, by its [`Variable::slot`](crate::Variable).
    pub(crate) address: unsafe extern "C-unwind" fn(Handle, u32) -> *mut u8,
    pub(crate) call_export: unsafe extern "C-unwind" fn(
        *const c_char,
        *const c_char,
        extern "C-unwind" fn(*mut c_void),
        *mut c_void,
    ) -> c_int,
    pub(crate) open_trace: unsafe extern "C-unwind" fn(Handle, *const c_char) -> bool,
    /// Returns whether a trace with no name has text to take.
    pub(crate) dump: unsafe extern "C-unwind" fn(Handle, u64) -> bool,
    /// That text, which lives until the next call. With `true` it includes what Verilator still holds.
    pub(crate) take_trace: unsafe extern "C-unwind" fn(Handle, bool, *mut usize) -> *const u8,
    pub(crate) write_coverage: unsafe extern "C-unwind" fn(Handle, *const c_char) -> bool,
    pub(crate) clear_coverage: unsafe extern "C-unwind" fn(Handle),
    pub(crate) printed: unsafe extern "C-unwind" fn(Handle, *mut usize) -> *const u8,
    pub(crate) clear_printed: unsafe extern "C-unwind" fn(Handle),
    /// With no change of input, the clock's fall does nothing and need not be evaluated.
    pub(crate) fall_is_inert: bool,
}
