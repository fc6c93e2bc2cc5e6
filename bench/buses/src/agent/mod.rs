//! What the three buses have in common.
//!
//! A protocol supplies a [`Checker`], which turns pins into transfers, and a [`Side`] for each end of the bus.

mod cover;
mod findings;
mod handshake;
mod master;
mod memory;
mod monitor;
mod pace;
mod registers;
pub mod rules;
mod sender;
mod shape;
mod side;
mod store;
mod transfer;

pub mod api {
    pub use super::master::Master;
    pub use super::memory::Memory;
    pub use super::monitor::Monitor;
    pub use super::store::{Store, Unwritten};
    pub use super::transfer::{Error, Transfer};
}

pub use api::*;
pub(crate) use {
    findings::{Findings, Holdup, Open},
    handshake::Handshake,
    master::Requests,
    memory::{Answer, Server},
    monitor::Checker,
    pace::{Pace, earliest},
    sender::Sender,
    shape::{Control, Line, Shape, is_high, value_or},
    side::Side,
    transfer::lanes,
};
