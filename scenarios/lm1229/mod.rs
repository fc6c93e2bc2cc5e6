//! The LM1229: its environment and scenarios.

mod brisk;
mod commotion;
mod counters;
mod coverage;
mod env;
mod formats;
mod horizontal;
mod observer;
mod omens;
mod pins;
mod protection;
mod pull_in;
mod races;
mod random;
pub mod reg;
mod regression;
mod scan_races;
mod swarm;
mod vertical;
mod video;

pub use env::{Lm1229, tune};
pub use formats::{FORMATS, Format};
pub use pins::rtl;
