//! One running instance of a top.

mod poke;
mod step;

pub use step::fold;

use crate::shim::Shared;
use crate::{Input, Pin, Shim, Top, Value};
use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_void};
use std::fmt;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::rc::Rc;

/// Half the period that [`Dut::run`] gives the clock, for `$time` and delays.
const NOMINAL_HALF_PS: u64 = 5000;

/// An instance of a top, in a Verilator context of its own.
///
/// One clock is: the inputs change as the clock falls, the clock rises, the outputs are sampled.
pub struct Dut {
    top: &'static Top,
    shim: Shim,
    handle: *mut c_void,
    // The shim points into these three. An `Rc`, unlike a `Box`, may move while that is so.
    shared: Rc<Shared>,
    words: Rc<[Cell<u64>]>,
    /// The inputs' words as the model last got them.
    driven: Rc<[Cell<u64>]>,
    /// It has not been evaluated yet.
    is_new: Cell<bool>,
    /// What was written inside until then, which `initial` blocks must not undo.
    early_pokes: RefCell<Vec<poke::Poke>>,
    /// When the next clock of [`Dut::run`] begins.
    nominal_ps: Cell<u64>,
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
        Self::of_build(top, seed, if traceable { *top.0.traced } else { *top.0.fast })
    }

    /// In the build that has neither waves nor coverage, if there is one besides those two.
    #[doc(hidden)]
    pub fn plain(top: &'static Top, seed: u64) -> Option<Self> {
        top.0.plain.map(|shim| Self::of_build(top, seed, *shim))
    }

    fn of_build(top: &'static Top, seed: u64, shim: Shim) -> Self {
        let zeros = |count: usize| Rc::<[Cell<u64>]>::from(vec![Cell::new(0); count]);
        let (words, driven) = (zeros(top.0.input_words + top.0.output_words), zeros(top.0.input_words));
        let shared = Rc::new(Shared::default());
        // SAFETY: the buffers have the lengths that the shim was generated for, and outlive it.
        let handle = unsafe { (shim.create)(seed, Rc::as_ptr(&shared), raw(&words), raw(&driven)) };
        let (is_new, early_pokes) = (Cell::new(true), RefCell::default());
        Self { top, shim, handle, shared, words, driven, is_new, early_pokes, nominal_ps: Cell::new(0) }
    }

    /// The top that this is an instance of.
    #[inline]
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
        self.driven.len()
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

    /// Runs up to `clocks` clocks of 10 ns and returns how many it ran. It stops after one that changes
    /// an output bit set in `watched` (one mask for each output word), or that stops the simulation.
    /// `log` receives the output words after each clock.
    pub fn run(&self, clocks: u64, watched: &[u64], mut log: Option<&mut [u64]>) -> u64 {
        let (outputs, stride) = (&self.words[self.input_words()..], self.top.0.output_words);
        assert_eq!(watched.len(), stride, "one mask for each output word");
        let needed = u128::from(clocks) * stride as u128;
        assert!(log.as_ref().is_none_or(|log| log.len() as u128 >= needed), "the log is too short");
        let before: Vec<u64> = outputs.iter().map(Cell::get).collect();
        let changed =
            || outputs.iter().zip(&before).zip(watched).any(|((now, old), mask)| (now.get() ^ old) & mask != 0);
        let masks: Vec<Cell<u64>> = watched.iter().copied().map(Cell::new).collect();
        let (sampled, mut done) = (self.words.to_vec(), 0);
        while done < clocks && !self.stopped() && !changed() {
            let (fall_ps, rest) = (self.nominal_ps.get(), log.as_mut().map(|log| &mut log[done as usize * stride..]));
            let ran = if done > 0 && self.fall_is_inert() {
                self.set_time(fall_ps, 500_000_000_000 / NOMINAL_HALF_PS, 0);
                self.run_from_settled(clocks - done, &masks, &sampled, rest)
            } else {
                self.run_timed(fall_ps, fall_ps + NOMINAL_HALF_PS);
                rest.into_iter().flatten().zip(outputs).for_each(|(logged, word)| *logged = word.get());
                1
            };
            self.shared.attention.set(false);
            self.nominal_ps.set(fall_ps + 2 * NOMINAL_HALF_PS * ran);
            done += ran;
        }
        if done == 0 { clocks } else { done }
    }

    /// Runs one clock whose edges have these times in picoseconds, and adds it to an open trace.
    pub fn run_timed(&self, fall_ps: u64, rise_ps: u64) {
        for (level, time_ps) in [(false, fall_ps), (true, rise_ps)] {
            self.top.0.clock.into_iter().for_each(|clock| level.write(&self.words, clock));
            self.set_time(time_ps, 1, 0);
            self.evaluate();
            self.dump(time_ps);
        }
        self.shared.attention.set(false);
        self.nominal_ps.set(rise_ps + NOMINAL_HALF_PS);
    }

    /// Whether the RTL has failed an assertion, or reached `$error`, `$fatal`, `$stop` or `$finish`.
    #[inline]
    pub fn stopped(&self) -> bool {
        self.shared.stopped.get()
    }

    /// The last 64 KiB or so of what the RTL has printed.
    pub fn printed(&self) -> String {
        self.raw_printed().replace(step::STOP_MARK, "")
    }

    fn raw_printed(&self) -> String {
        let mut length = 0;
        // SAFETY: the shim returns that many bytes, which live until its next call.
        let bytes = unsafe { std::slice::from_raw_parts((self.shim.printed)(self.handle, &mut length), length) };
        String::from_utf8_lossy(bytes).into_owned()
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
}

impl Drop for Dut {
    fn drop(&mut self) {
        // SAFETY: the handle came from this shim's `create` and is not used again.
        unsafe { (self.shim.destroy)(self.handle) }
    }
}

/// A `Cell` has the layout of its content and may be written through a shared reference.
#[inline]
fn raw(words: &[Cell<u64>]) -> *mut u64 {
    words.as_ptr().cast::<u64>().cast_mut()
}

fn c_path(path: &Path) -> Result<CString, DutError> {
    CString::new(path.as_os_str().as_bytes()).map_err(|_| DutError(format!("{path:?} holds a NUL")))
}
