//! Ports, and where their values lie among a DUT's words.

use std::fmt::Debug;

/// Which way a port points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Into the design.
    Input,
    /// Out of the design. An `inout`, and a signal inside, are read as outputs are.
    Output,
}

/// One port of a top.
#[derive(Debug, PartialEq, Eq)]
pub struct Port {
    /// Its name in the RTL.
    pub name: &'static str,
    /// Which way it points.
    pub direction: Direction,
    /// Its width in bits.
    pub width: u32,
    /// The index of its first word in [`Dut::words`](crate::Dut::words).
    #[doc(hidden)]
    pub word: usize,
    /// Its lowest bit in that word. A port wider than 64 bits takes whole words.
    #[doc(hidden)]
    pub shift: u32,
    /// The inputs that reach it through combinational logic.
    #[doc(hidden)]
    pub follows: &'static [&'static str],
    /// Its bits are those of an `f64`.
    #[doc(hidden)]
    pub is_real: bool,
    mask: u64,
}

impl Port {
    #[doc(hidden)]
    pub const fn new(name: &'static str, direction: Direction, width: u32, word: usize, shift: u32) -> Self {
        let mask = if width >= 64 { u64::MAX } else { ((1 << width) - 1) << shift };
        Self { name, direction, width, word, shift, follows: &[], is_real: false, mask }
    }

    #[doc(hidden)]
    pub const fn following(self, follows: &'static [&'static str]) -> Self {
        Self { follows, ..self }
    }

    #[doc(hidden)]
    pub const fn real(self) -> Self {
        Self { is_real: true, ..self }
    }

    /// Its bits in its first word.
    #[inline]
    pub fn mask(&self) -> u64 {
        self.mask
    }

    #[cold]
    #[track_caller]
    pub(crate) fn refuse(&self, value: impl Debug) -> ! {
        panic!("{value:#x?} does not fit the {} bits of {}", self.width, self.name)
    }

    /// How many words it touches.
    #[inline]
    pub fn word_count(&self) -> usize {
        self.width.div_ceil(64) as usize
    }
}
