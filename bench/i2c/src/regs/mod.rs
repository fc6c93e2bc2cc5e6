//! Byte-wide registers behind an I²C sub-address and its pointer.

mod access;
mod bus;
mod general;
mod map;

pub use access::Regs;
pub use bus::RegisterBus;
pub use map::{Field, Increment, Map, Register};
