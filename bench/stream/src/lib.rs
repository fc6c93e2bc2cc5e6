//! Agents for valid/ready streams, with AXI-Stream's last and keep.
//!
//! A [`Source`] feeds a design, a [`Sink`] takes what it gives, and a [`Monitor`] watches either. Each works on the
//! clock that is current when it is made, and can be called from any. [`Monitor`] lists the rules that they check.

mod beat;
mod cover;
mod monitor;
mod order;
mod pins;
mod rules;
mod sink;
mod source;

pub use beat::Beat;
pub use monitor::Monitor;
pub use pins::Pins;
pub use sink::{CutByReset, Sink};
pub use source::Source;
