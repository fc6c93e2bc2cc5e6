//! An I²C agent: a pin-level master on a wired-AND bus, a passive monitor, and a responder for a master's RTL.

mod decoder;
mod framed;
mod hal;
mod limits;
mod master;
mod message;
mod monitor;
mod rating;
mod responder;
mod target;
mod timing;
mod wire;

pub use hal::Delay;
pub use master::{Master, Nack, Operation};
pub use message::{Event, Message};
pub use responder::{Memory, Mode, Pads, Pins, Responder, Wiring};
pub use target::{SentByte, Target};
pub use timing::Timing;
pub use wire::{BusPins, Line};
