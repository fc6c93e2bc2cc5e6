//! The LM1238: its environment and scenarios.

mod commotion;
mod counters;
mod coverage;
mod double_lines;
mod env;
mod field;
mod mismatch;
mod omens;
mod osd_monitor;
mod pins;
mod races;
mod random;
mod raster;
pub mod reg;
mod swarm;
mod sweeps;
mod timers;
mod video;
mod window;

pub use env::{Lm1238, show_osd};
pub use field::Field;
pub use pins::rtl;
