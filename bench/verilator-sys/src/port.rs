//! Ports, and where their values lie among a DUT's words.

use std::cell::Cell;
use std::fmt::Debug;
use std::marker::PhantomData;

/// Which way a port points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Into the design.
    Input,
    /// Out of the design.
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
    mask: u64,
}

impl Port {
    #[doc(hidden)]
    pub const fn new(name: &'static str, direction: Direction, width: u32, word: usize, shift: u32) -> Self {
        let mask = if width >= 64 { u64::MAX } else { ((1 << width) - 1) << shift };
        Self { name, direction, width, word, shift, mask }
    }

    /// Its bits in its first word.
    #[inline]
    pub fn mask(&self) -> u64 {
        self.mask
    }

    #[cold]
    #[track_caller]
    fn refuse(&self, value: impl Debug) -> ! {
        panic!("{value:#x?} does not fit the {} bits of {}", self.width, self.name)
    }

    /// How many words it touches.
    pub fn word_count(&self) -> usize {
        self.width.div_ceil(64) as usize
    }
}

/// The Rust type of a port: `bool`, `u8` to `u64`, or `[u64; N]` with the low word first.
pub trait Value: Copy + PartialEq + Debug + 'static {
    /// Builds the value from its 64-bit pieces.
    fn from_pieces(piece: impl Fn(usize) -> u64) -> Self;
    /// Its 64-bit piece number `index`.
    fn piece(&self, index: usize) -> u64;

    /// Takes the value of `port` from a DUT's words.
    #[inline]
    fn read(words: &[Cell<u64>], port: &Port) -> Self {
        Self::from_pieces(|index| (words[port.word + index].get() & port.mask()) >> port.shift)
    }

    /// Puts the value of `port` into a DUT's words.
    ///
    /// # Panics
    /// If it has more bits than the port.
    #[inline]
    #[track_caller]
    fn write(self, words: &[Cell<u64>], port: &Port) {
        let (word, value) = (&words[port.word], self.piece(0));
        if value > port.mask >> port.shift {
            port.refuse(self);
        }
        word.set(word.get() & !port.mask | value << port.shift);
    }
}

impl Value for bool {
    #[inline]
    fn from_pieces(piece: impl Fn(usize) -> u64) -> Self {
        piece(0) != 0
    }
    #[inline]
    fn piece(&self, _: usize) -> u64 {
        u64::from(*self)
    }
    #[inline]
    fn read(words: &[Cell<u64>], port: &Port) -> Self {
        words[port.word].get() & port.mask != 0
    }
    #[inline]
    fn write(self, words: &[Cell<u64>], port: &Port) {
        let word = &words[port.word];
        word.set(word.get() & !port.mask | u64::from(self) << port.shift);
    }
}

macro_rules! integer_values {
    ($($integer:ty),*) => {$(
        impl Value for $integer {
            #[inline]
            fn from_pieces(piece: impl Fn(usize) -> u64) -> Self {
                piece(0) as Self
            }
            #[inline]
            fn piece(&self, _: usize) -> u64 {
                u64::from(*self)
            }
        }
    )*};
}
integer_values!(u8, u16, u32, u64);

impl<const N: usize> Value for [u64; N] {
    fn from_pieces(piece: impl Fn(usize) -> u64) -> Self {
        std::array::from_fn(piece)
    }
    fn piece(&self, index: usize) -> u64 {
        self[index]
    }
    #[track_caller]
    fn write(self, words: &[Cell<u64>], port: &Port) {
        if self[N - 1].checked_shr(port.width - 64 * (N as u32 - 1)).is_some_and(|spare| spare != 0) {
            port.refuse(self);
        }
        words[port.word..].iter().zip(self).for_each(|(word, piece)| word.set(piece));
    }
}

/// An input or an output.
pub trait Pin: Copy + 'static {
    /// The type of its value.
    type Value: Value;
    /// Its name, width and place.
    fn port(self) -> &'static Port;
}

macro_rules! pin_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name<T>(&'static Port, PhantomData<T>);

        impl<T> $name<T> {
            pub(crate) fn new(port: &'static Port) -> Self {
                Self(port, PhantomData)
            }
        }

        impl<T: Value> Pin for $name<T> {
            type Value = T;
            #[inline]
            fn port(self) -> &'static Port {
                self.0
            }
        }
    };
}
pin_type! {
    /// A port that the bench drives.
    Input
}
pin_type! {
    /// A port that the design drives.
    Output
}
