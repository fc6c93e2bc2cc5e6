//! A video timing agent: sync, flyback and clamp pulses.

mod agent;
mod mode;
pub mod random;
mod raster;
pub mod script;

pub use agent::Video;
pub use mode::Mode;
pub use raster::{Disturbance, VideoPins};
