//! The LM1279: its environment and scenarios.

mod env;
mod random;
mod video;

pub use env::{Lm1279, rtl};
