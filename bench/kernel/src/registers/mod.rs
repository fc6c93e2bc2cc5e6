//! Registers by name, over any bus: a map, a mirror that predicts each read, a back door, and a standard suite.

mod bus;
mod layer;
mod map;
mod mirror;
pub mod suite;

pub use bus::Bus;
pub use layer::Registers;
pub use map::{Field, Map, OnRead, OnWrite, Part, Register};
pub use mirror::Mirror;
