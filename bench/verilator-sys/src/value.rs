//! The Rust types of ports' values.

use crate::Port;
use std::cell::Cell;
use std::fmt::Debug;

/// The Rust type of a port: `bool`, `u8` to `u64`, `[u64; N]` with the low word first, or `f64`.
/// A pin's `signed` view has `i8` to `i64`.
pub trait Value: Copy + PartialEq + Debug + 'static {
    /// Builds the value from its 64-bit pieces.
    fn from_pieces(piece: impl Fn(usize) -> u64) -> Self;
    /// Its 64-bit piece number `index`.
    fn piece(&self, index: usize) -> u64;

    /// Builds the value from the bits of a port that is `width` bits wide.
    #[doc(hidden)]
    #[inline]
    fn from_bits(piece: impl Fn(usize) -> u64, _width: u32) -> Self {
        Self::from_pieces(piece)
    }

    /// Its piece as such a port has it.
    #[doc(hidden)]
    #[inline]
    fn bits(&self, index: usize, _width: u32) -> u64 {
        self.piece(index)
    }

    /// Takes the value of `port` from a DUT's words.
    #[inline]
    fn read(words: &[Cell<u64>], port: &Port) -> Self {
        Self::from_bits(|index| (words[port.word + index].get() & port.mask()) >> port.shift, port.width)
    }

    /// Puts the value of `port` into a DUT's words.
    ///
    /// # Panics
    /// If it has more bits than the port.
    #[inline]
    #[track_caller]
    fn write(self, words: &[Cell<u64>], port: &Port) {
        let (word, value) = (&words[port.word], self.piece(0));
        if value > port.mask() >> port.shift {
            port.refuse(self);
        }
        word.set(word.get() & !port.mask() | value << port.shift);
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
        words[port.word].get() & port.mask() != 0
    }
    #[inline]
    fn write(self, words: &[Cell<u64>], port: &Port) {
        let word = &words[port.word];
        word.set(word.get() & !port.mask() | u64::from(self) << port.shift);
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

macro_rules! signed_values {
    ($($integer:ty),*) => {$(
        impl Value for $integer {
            #[inline]
            fn from_pieces(piece: impl Fn(usize) -> u64) -> Self {
                piece(0) as Self
            }
            #[inline]
            fn piece(&self, _: usize) -> u64 {
                i64::from(*self).cast_unsigned()
            }
            #[inline]
            fn from_bits(piece: impl Fn(usize) -> u64, width: u32) -> Self {
                ((piece(0) << (64 - width)).cast_signed() >> (64 - width)) as Self
            }
            /// One that does not fit gets all 64 bits set, so that it equals no value of the port.
            #[inline]
            fn bits(&self, _: usize, width: u32) -> u64 {
                let bits = self.piece(0) & u64::MAX >> (64 - width);
                if Self::from_bits(|_| bits, width) == *self { bits } else { u64::MAX }
            }
            #[inline]
            #[track_caller]
            fn write(self, words: &[Cell<u64>], port: &Port) {
                let bits = self.bits(0, port.width);
                assert!(bits <= port.mask() >> port.shift, "{self} does not fit the {} signed bits of {}", port.width, port.name);
                bits.write(words, port);
            }
        }
    )*};
}
signed_values!(i8, i16, i32, i64);

impl Value for f64 {
    #[inline]
    fn from_pieces(piece: impl Fn(usize) -> u64) -> Self {
        Self::from_bits(piece(0))
    }
    #[inline]
    fn piece(&self, _: usize) -> u64 {
        self.to_bits()
    }
}

impl<const N: usize> Value for [u64; N] {
    fn from_pieces(piece: impl Fn(usize) -> u64) -> Self {
        std::array::from_fn(piece)
    }
    fn piece(&self, index: usize) -> u64 {
        self[index]
    }
    /// In a sweep, the port may be narrower than the type.
    fn from_bits(piece: impl Fn(usize) -> u64, width: u32) -> Self {
        std::array::from_fn(|index| if 64 * (index as u32) < width { piece(index) } else { 0 })
    }
    #[track_caller]
    fn write(self, words: &[Cell<u64>], port: &Port) {
        let spare = |(index, piece): (u32, u64)| piece.checked_shr(port.width.saturating_sub(64 * index)).unwrap_or(0);
        if (0..).zip(self).map(spare).any(|bits| bits != 0) {
            port.refuse(self);
        }
        for (word, piece) in words[port.word..][..port.word_count()].iter().zip(self) {
            word.set(word.get() & !port.mask() | piece << port.shift);
        }
    }
}
