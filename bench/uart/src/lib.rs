//! Agents for a UART's two lines.
//!
//! A [`Sender`] drives a design's RX, a [`Receiver`] takes what its TX gives, and a [`Monitor`] watches either. Each
//! works on the clock that is current when it is made, and can be called from any. [`Monitor`] lists the rules.

mod cover;
mod decoder;
mod format;
mod monitor;
mod pins;
mod receiver;
mod resets;
mod rules;
mod sender;
mod symbol;

pub use decoder::Frame;
pub use format::{Format, Parity};
pub use monitor::Monitor;
pub use pins::{Line, Pins};
pub use receiver::Receiver;
pub use sender::Sender;
pub use symbol::Fault;
