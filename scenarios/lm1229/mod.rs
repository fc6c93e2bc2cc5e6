//! The LM1229: its environment and scenarios.

mod coverage;
mod env;
mod horizontal;
mod observer;
mod pins;
mod protection;
mod pull_in;
mod random;
pub mod reg;
mod regression;
mod swarm;
mod vertical;
mod video;

pub use env::{FORMATS, Format, Lm1229, tune};
pub use pins::rtl;
