//! The STV9212: its environment and scenarios.

mod clamp;
mod counters;
mod env;
mod omens;
mod races;
mod random;
pub mod reg;
mod swarm;
mod video;

pub use env::{Stv9212, rtl};
