//! One running instance of a top.

use crate::{Input, Pin, Shim, Top, Value};
use std::cell::Cell;
use std::ffi::{CStr, CString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::{fmt, ptr};

/// Set in the shim's count of clocks when the RTL stopped the simulation.
const STOPPED: u64 = 1 << 63;

/// An instance of a top, in a Verilator context of its own.
///
/// One clock is: the inputs change as the clock falls, the clock rises, the outputs are sampled.
pub struct Dut {
    top: &'static Top,
    shim: Shim,
    handle: *mut c_void,
    words: Box<[Cell<u64>]>,
    stopped: Cell<bool>,
}

/// A file that the DUT could not write.
#[derive(Debug)]
pub struct DutError(String);

impl fmt::Display for DutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for DutError {}

impl Dut {
    /// Powers up with inputs at 0 and every variable random. A variable's value depends only on
    /// `seed` and its name, so the traceable build, which is slower, starts alike.
    pub fn new(top: &'static Top, seed: u64, traceable: bool) -> Self {
        let shim = if traceable { top.traced } else { top.fast };
        let words = vec![Cell::new(0); top.input_words + top.output_words].into();
        // SAFETY: `create` has no preconditions.
        let handle = unsafe { (shim.create)(seed) };
        Self { top, shim, handle, words, stopped: Cell::new(false) }
    }

    /// The top that this is an instance of.
    pub fn top(&self) -> &'static Top {
        self.top
    }

    /// The values of all ports: the inputs' words, then the outputs'.
    #[inline]
    pub fn words(&self) -> &[Cell<u64>] {
        &self.words
    }

    /// How many of the words hold inputs.
    #[inline]
    pub fn input_words(&self) -> usize {
        self.top.input_words
    }

    /// An input as last set, or an output after the last clock.
    #[inline]
    pub fn get<P: Pin>(&self, pin: P) -> P::Value {
        Value::read(&self.words, pin.port())
    }

    /// Sets an input for the next clock.
    ///
    /// # Panics
    /// If the value has more bits than the port.
    #[inline]
    #[track_caller]
    pub fn set<T: Value>(&self, pin: Input<T>, value: T) {
        value.write(&self.words, pin.port());
    }

    /// Runs up to `clocks` clocks and returns how many it ran. It stops after one that changes an
    /// output bit set in `watched` (one mask for each output word), or that stops the simulation.
    /// `log` receives the output words after each clock.
    #[inline]
    pub fn run(&self, clocks: u64, watched: &[u64], log: Option<&mut [u64]>) -> u64 {
        let stride = self.top.output_words;
        assert_eq!(watched.len(), stride, "one mask for each output word");
        let log = log.map_or(ptr::null_mut(), |log| {
            assert!(log.len() as u128 >= u128::from(clocks) * stride as u128, "the log is too short");
            log.as_mut_ptr()
        });
        // SAFETY: the buffers have the lengths that the shim was generated for.
        self.count(unsafe { (self.shim.run)(self.handle, self.raw_words(), watched.as_ptr(), log, clocks) })
    }

    /// Runs one clock whose edges have these times in picoseconds, and adds it to an open trace.
    pub fn run_timed(&self, fall_ps: u64, rise_ps: u64) {
        // SAFETY: as for `run`.
        self.count(unsafe { (self.shim.run_timed)(self.handle, self.raw_words(), fall_ps, rise_ps) });
    }

    /// Whether the RTL has failed an assertion, or reached `$error`, `$fatal`, `$stop` or `$finish`.
    #[inline]
    pub fn stopped(&self) -> bool {
        self.stopped.get()
    }

    /// The last 64 KiB or so of what the RTL has printed.
    pub fn printed(&self) -> String {
        // SAFETY: the shim returns a terminated string that lives until its next call.
        unsafe { CStr::from_ptr((self.shim.printed)(self.handle)) }.to_string_lossy().into_owned()
    }

    /// Starts a VCD of every signal. It is complete once the DUT is dropped.
    pub fn open_trace(&self, path: &Path) -> Result<(), DutError> {
        let name = c_path(path)?;
        // SAFETY: the name is a terminated string.
        match unsafe { (self.shim.open_trace)(self.handle, name.as_ptr()) } {
            true => Ok(()),
            false => Err(DutError(format!("cannot write a trace to {}", path.display()))),
        }
    }

    /// Forgets the coverage counted so far.
    pub fn clear_coverage(&self) {
        // SAFETY: the handle is live.
        unsafe { (self.shim.clear_coverage)(self.handle) }
    }

    /// Writes Verilator's coverage counts. The top must have been built with them.
    pub fn write_coverage(&self, path: &Path) -> Result<(), DutError> {
        let name = c_path(path)?;
        // SAFETY: the name is a terminated string.
        let counted = unsafe { (self.shim.write_coverage)(self.handle, name.as_ptr()) };
        if !counted || !path.exists() {
            return Err(DutError(format!("cannot write coverage to {}", path.display())));
        }
        Ok(())
    }

    #[inline]
    fn raw_words(&self) -> *mut u64 {
        // A Cell has the layout of its content and may be written through a shared reference.
        self.words.as_ptr().cast::<u64>().cast_mut()
    }

    #[inline]
    fn count(&self, result: u64) -> u64 {
        if result & STOPPED != 0 {
            self.stopped.set(true);
        }
        result & !STOPPED
    }
}

impl Drop for Dut {
    fn drop(&mut self) {
        // SAFETY: the handle came from this shim's `create` and is not used again.
        unsafe { (self.shim.destroy)(self.handle) }
    }
}

fn c_path(path: &Path) -> Result<CString, DutError> {
    CString::new(path.as_os_str().as_bytes()).map_err(|_| DutError(format!("{path:?} holds a NUL")))
}
