//! Reading and writing the model's own variables.

use super::{Dut, fold};
use crate::{Direction, Port, Value, Variable};
use std::cell::Cell;

pub(super) struct Poke {
    variable: &'static Variable,
    part: Part,
    element: usize,
    pieces: Vec<u64>,
}

#[derive(Clone, Copy)]
enum Part {
    Value,
    ForceEnable,
    ForceValue,
}

/// How many bytes Verilator gives a value of this width.
fn size(width: u32) -> usize {
    (if width > 64 { width.next_multiple_of(32) } else { width.next_power_of_two().max(8) }) as usize / 8
}

#[track_caller]
fn pieces_of<T: Value>(value: T, port: &Port) -> Vec<u64> {
    let words = vec![Cell::new(0); port.word_count()];
    value.write(&words, &Port::new(port.name, Direction::Input, port.width, 0, 0));
    words.into_iter().map(Cell::into_inner).collect()
}

#[doc(hidden)]
impl Dut {
    /// An element of a memory.
    #[track_caller]
    pub fn peek<T: Value>(&self, variable: &'static Variable, index: usize) -> T {
        let pieces = self.load(variable, Part::Value, element(variable, index));
        T::from_bits(|piece| pieces[piece], variable.port.width)
    }

    /// Writes an element of a memory.
    #[track_caller]
    pub fn poke<T: Value>(&self, variable: &'static Variable, index: usize, value: T) {
        self.store(variable, Part::Value, element(variable, index), pieces_of(value, variable.port));
    }

    /// Writes a signal, which keeps the value until the RTL assigns it.
    #[track_caller]
    pub fn deposit<T: Value>(&self, variable: &'static Variable, value: T) {
        self.poke(variable, 0, value);
        self.show(variable.port, value);
    }

    #[track_caller]
    pub fn force<T: Value>(&self, variable: &'static Variable, value: T) {
        let width = variable.port.width;
        let ones = (0..width.div_ceil(64)).map(|piece| u64::MAX >> 64_u32.saturating_sub(width - 64 * piece));
        self.store(variable, Part::ForceValue, 0, pieces_of(value, variable.port));
        self.store(variable, Part::ForceEnable, 0, ones.collect());
        self.show(variable.port, value);
    }

    pub fn release(&self, variable: &'static Variable) {
        let is_forced = self.load(variable, Part::ForceEnable, 0).iter().any(|piece| *piece != 0);
        if variable.is_flop && is_forced {
            self.store(variable, Part::Value, 0, self.load(variable, Part::ForceValue, 0));
        }
        self.store(variable, Part::ForceEnable, 0, vec![0; variable.port.word_count()]);
    }

    /// Lets a signal read as it was written, before the next evaluation.
    fn show<T: Value>(&self, port: &Port, value: T) {
        value.write(&self.words, port);
        let changed = &self.shared.changed_outputs;
        changed.set(changed.get() | fold(port.word, port.mask()));
    }

    #[cold]
    pub(super) fn repeat_early_pokes(&self) {
        self.is_new.set(false);
        for Poke { variable, part, element, pieces } in self.early_pokes.take() {
            self.store(variable, part, element, pieces);
        }
        if self.shared.poked.get() {
            self.evaluate();
        }
    }

    fn address(&self, variable: &'static Variable, part: Part, element: usize) -> *mut u8 {
        assert!(self.top.0.variables.iter().any(|own| std::ptr::eq(own, variable)), "it belongs to another design");
        // SAFETY: the handle is live, and an unknown slot gives null.
        let first = unsafe { (self.shim.address)(self.handle, variable.slot + part as u32) };
        assert!(!first.is_null(), "{} cannot be forced", variable.port.name);
        first.wrapping_add(element * size(variable.port.width))
    }

    fn load(&self, variable: &'static Variable, part: Part, element: usize) -> Vec<u64> {
        let mut pieces = vec![0_u64; variable.port.word_count()];
        let source = self.address(variable, part, element);
        // SAFETY: the element exists, and the pieces are no smaller. Both are little-endian.
        unsafe { source.copy_to(pieces.as_mut_ptr().cast(), size(variable.port.width)) }
        pieces
    }

    fn store(&self, variable: &'static Variable, part: Part, element: usize, pieces: Vec<u64>) {
        let target = self.address(variable, part, element);
        // SAFETY: as for `load`.
        unsafe { target.copy_from(pieces.as_ptr().cast(), size(variable.port.width)) }
        self.shared.poked.set(true);
        if self.is_new.get() {
            self.early_pokes.borrow_mut().push(Poke { variable, part, element, pieces });
        }
    }
}

#[track_caller]
fn element(variable: &Variable, index: usize) -> usize {
    let indices = variable.first..variable.first + variable.len;
    assert!(indices.contains(&index), "{} has no index {index}, only {indices:?}", variable.port.name);
    index - variable.first
}
