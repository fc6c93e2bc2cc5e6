//! The LM1269: its environment and scenarios.

mod env;
mod random;
pub mod reg;
mod swarm;
mod video;

pub use env::{Lm1269, rtl};
