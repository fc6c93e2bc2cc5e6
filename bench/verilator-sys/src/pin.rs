//! Ports with the types of their values.

use crate::{Port, Value};
use std::marker::PhantomData;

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

/// The ports of the generated wrapper that stand for one `inout`.
#[derive(Debug)]
#[doc(hidden)]
pub struct Pad {
    /// What the line shows. The design's drive overrides the bench's, so a difference is contention.
    pub line: &'static Port,
    pub value: &'static Port,
    pub enable: &'static Port,
    /// What the line shows while nobody drives it.
    pub pull: &'static Port,
    /// The design pulls it up itself.
    pub pulled_up: bool,
}

/// A port that both the bench and the design can drive.
#[derive(Clone, Copy, Debug)]
pub struct Inout<T>(&'static Pad, PhantomData<T>);

impl<T> Inout<T> {
    pub(crate) fn new(pad: &'static Pad) -> Self {
        Self(pad, PhantomData)
    }

    /// What the line shows, as an output for the scoreboard.
    pub fn line(self) -> Output<T> {
        Output::new(self.0.line)
    }

    #[doc(hidden)]
    pub fn pad(self) -> &'static Pad {
        self.0
    }
}

impl<T: Value> Pin for Inout<T> {
    type Value = T;
    #[inline]
    fn port(self) -> &'static Port {
        self.0.line
    }
}

/// An unpacked array of ports whose length differs between the builds of a sweep. It is used as a slice.
#[derive(Clone, Copy, Debug)]
pub struct Array<P, const MOST: usize> {
    pins: [P; MOST],
    len: usize,
}

impl<P: Copy, const MOST: usize> Array<P, MOST> {
    pub(crate) fn new(pins: &[P]) -> Self {
        Self { pins: std::array::from_fn(|index| pins[index.min(pins.len() - 1)]), len: pins.len() }
    }
}

impl<P, const MOST: usize> std::ops::Deref for Array<P, MOST> {
    type Target = [P];

    fn deref(&self) -> &[P] {
        &self.pins[..self.len]
    }
}

macro_rules! widenings {
    ($pin:ident: $($narrow:ty),*) => {$(
        /// The same pin, for an agent that takes any width.
        impl From<$pin<$narrow>> for $pin<u64> {
            fn from(pin: $pin<$narrow>) -> Self {
                Self::new(pin.0)
            }
        }
    )*};
}
widenings!(Input: bool, u8, u16, u32);
widenings!(Output: bool, u8, u16, u32);

macro_rules! signed_views {
    ($pin:ident: $($unsigned:ty => $signed:ty),*) => {$(
        impl $pin<$unsigned> {
            /// The same pin in two's complement, like `$signed`.
            pub fn signed(self) -> $pin<$signed> {
                $pin::new(self.0)
            }
        }
    )*};
    ($($pin:ident),*) => {$( signed_views!($pin: u8 => i8, u16 => i16, u32 => i32, u64 => i64); )*};
}
signed_views!(Input, Output, Inout);
