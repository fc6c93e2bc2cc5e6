//! The register layer: named registers and fields behind an I²C sub-address.

mod access;
mod map;

pub use access::Regs;
pub use map::{Field, Increment, Map, Register};
