//! Golden models of five CRT video chips, written from their datasheets.
//!
//! The models know no simulator. They are told what happened on the pins and the bus, and say
//! what the chip must do.

mod chip;

pub use chip::{BusChip, Chip, ReadByte, Warning};
