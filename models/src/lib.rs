//! Golden models of five CRT video chips, written from their datasheets.
//!
//! The models know no simulator. They are told what happened on the pins and the bus, and say
//! what the chip must do. [`analog`] carries that on to volts and to the picture.

pub mod analog;
mod blank_counter;
mod chip;
pub mod lm1229;
pub mod lm1238;
pub mod lm1269;
pub mod lm1279;
mod registers;
pub mod stv9212;
#[cfg(test)]
mod testing;

pub use chip::{BusChip, Chip, ReadByte, Timed, Warning};
