//! The other end of the bus for a design that is a master: it answers as devices do, and judges the master.

mod agent;
mod cover;
mod devices;
mod memory;
mod protocol;
mod rules;
mod state;
mod stopwatch;
mod stretch;
mod wiring;

pub use agent::Responder;
pub use memory::Memory;
pub use stopwatch::Mode;
pub use wiring::{Pads, Pins, Wiring};
