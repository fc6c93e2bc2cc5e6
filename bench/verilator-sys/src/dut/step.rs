//! The small steps that a bench's kernel is built from.

use super::{Dut, raw};
use std::cell::Cell;
use std::ffi::CString;

/// Starts the line on which the runtime says why the simulation stopped.
pub(super) const STOP_MARK: &str = "%Stop: ";

/// Folds the bits of a port's word into one word for all inputs, or all outputs. Ports that share a bit there cannot be
/// told apart. They start on bytes, so the rotation keeps the one-bit ports of different words apart.
#[inline]
pub fn fold(word: usize, bits: u64) -> u64 {
    bits.rotate_left(word as u32)
}

#[doc(hidden)]
impl Dut {
    pub const STOP_MARK: &'static str = STOP_MARK;

    /// Adds `NAME` or `NAME=VALUE`. Of two with one name, the first counts.
    pub fn add_plusarg(&self, plusarg: &str) {
        let text = format!("+{}", plusarg.strip_prefix('+').unwrap_or(plusarg));
        let text = CString::new(text).expect("a plusarg holds no NUL");
        // SAFETY: it is a terminated string, which the shim copies.
        unsafe { (self.shim.add_plusarg)(self.handle, text.as_ptr()) }
    }

    /// Sets the RTL's time to `edge` half periods of `hz` after `origin_ps`.
    #[inline]
    pub fn set_time(&self, origin_ps: u64, hz: u64, edge: u64) {
        self.shared.origin_ps.set(origin_ps);
        self.shared.hz.set(hz.max(1));
        self.shared.edge.set(edge);
    }

    /// Moves the time to another edge.
    #[inline]
    pub fn set_edge(&self, edge: u64) {
        self.shared.edge.set(edge);
    }

    /// Whether something inside was written since the last evaluation.
    #[inline]
    pub fn is_poked(&self) -> bool {
        self.shared.poked.get()
    }

    /// Whether an input was set, or something inside written, since the last evaluation.
    #[inline]
    pub fn is_stale(&self) -> bool {
        self.shared.poked.get() || self.driven.iter().zip(self.words.iter()).any(|(old, new)| old != new)
    }

    /// The inputs' words as the model last got them.
    #[inline]
    pub fn driven(&self) -> &[Cell<u64>] {
        &self.driven
    }

    /// Applies the inputs, the clock among them, and lets the RTL settle.
    #[inline]
    pub fn evaluate(&self) {
        // SAFETY: the handle is live.
        unsafe { (self.shim.evaluate)(self.handle) }
        if self.is_new.get() {
            self.repeat_early_pokes();
        }
    }

    /// Evaluates as if every signal inside, and the inputs set in `resets`, had just left X. A flop with
    /// an asynchronous reset then obeys its level, as a real one does.
    pub fn excite(&self, resets: &[u64]) {
        assert_eq!(resets.len(), self.input_words(), "one mask for each input word");
        // SAFETY: the mask has the length that the shim reads.
        unsafe { (self.shim.excite)(self.handle, resets.as_ptr()) }
        self.shared.poked.set(true);
        self.evaluate();
    }

    /// Whether the clock's fall, with no change of input, need not be evaluated.
    #[inline]
    pub fn fall_is_inert(&self) -> bool {
        self.shim.fall_is_inert
    }

    /// The fast loop, from just before a rise. It returns the count of rises, which is at least one. It stops when
    /// an edge changes a watched output or the RTL prints. `sampled` gets the words that the first rise samples.
    #[inline(always)]
    pub fn run_from_settled(
        &self,
        clocks: u64,
        watched: &[Cell<u64>],
        sampled: &[Cell<u64>],
        log: Option<&mut [u64]>,
    ) -> u64 {
        self.run_loop(clocks, watched, sampled, log, false)
    }

    /// Evaluates, and goes on into the fast loop unless that has changed an output or printed. Then it returns 0.
    #[inline(always)]
    pub fn settle_and_run(&self, clocks: u64, watched: &[Cell<u64>], sampled: &[Cell<u64>]) -> u64 {
        self.run_loop(clocks, watched, sampled, None, true)
    }

    #[inline(always)]
    fn run_loop(
        &self,
        clocks: u64,
        watched: &[Cell<u64>],
        sampled: &[Cell<u64>],
        log: Option<&mut [u64]>,
        must_settle: bool,
    ) -> u64 {
        let stride = self.words.len() - self.driven.len();
        assert!(clocks > 0 && watched.len() == stride && sampled.len() == self.words.len());
        let log = log.map_or(std::ptr::null_mut(), |log| {
            assert!(log.len() as u128 >= u128::from(clocks) * stride as u128, "the log is too short");
            log.as_mut_ptr()
        });
        // SAFETY: the buffers have the lengths that the shim was generated for.
        unsafe { (self.shim.run)(self.handle, raw(watched), raw(sampled), log, clocks, must_settle) }
    }

    /// Whether the fast loop last stopped after a fall of the clock, not a rise.
    #[inline]
    pub fn has_fallen(&self) -> bool {
        self.shared.fallen.get()
    }

    /// The folded input bits that evaluations have applied a change of since the last call.
    #[inline]
    pub fn take_changed_inputs(&self) -> u64 {
        self.shared.changed_inputs.take()
    }

    /// Likewise, the output bits that they have changed.
    #[inline]
    pub fn take_changed_outputs(&self) -> u64 {
        self.shared.changed_outputs.take()
    }

    /// When the RTL's next `#` delay ends, or `u64::MAX`.
    #[inline]
    pub fn next_delay_ps(&self) -> u64 {
        // SAFETY: the handle is live.
        unsafe { (self.shim.next_delay_ps)(self.handle) }
    }

    /// Adds the present values to an open trace. Returns whether there is text for [`Self::take_trace`].
    #[inline]
    pub fn dump(&self, time_ps: u64) -> bool {
        // SAFETY: the handle is live.
        unsafe { (self.shim.dump)(self.handle, time_ps) }
    }

    /// Moves the text of a trace that was opened with no name to the end of `text`. Only with `all` does that end a line.
    pub fn take_trace(&self, all: bool, text: &mut Vec<u8>) {
        let mut length = 0;
        // SAFETY: the shim returns that many bytes, which live until this is next called.
        text.extend_from_slice(unsafe {
            std::slice::from_raw_parts((self.shim.take_trace)(self.handle, all, &mut length), length)
        });
    }

    /// While muted, failed assertions and `$error` are ignored, except in `initial` blocks.
    pub fn mute_assertions(&self, muted: bool) {
        self.shared.muted.set(muted);
    }

    /// Whether the RTL has printed or stopped since [`Self::take_printed`].
    #[inline]
    pub fn wants_attention(&self) -> bool {
        self.shared.attention.get()
    }

    pub fn take_printed(&self) -> String {
        let text = self.raw_printed();
        self.shared.attention.set(false);
        // SAFETY: the handle is live.
        unsafe { (self.shim.clear_printed)(self.handle) }
        text
    }

    /// Runs the `final` blocks.
    pub fn finish(&self) {
        // SAFETY: the handle is live.
        unsafe { (self.shim.finish)(self.handle) }
    }
}
