//! The I²C agent, with a slave's registers, its standard scenarios, scripts and logic analysers' captures.
//!
//! Benches reach it through `neckboard-bench`.

pub mod bus;
mod capture;
pub mod cli;
#[cfg(fuzzing)]
pub mod fuzz;
mod once;
pub mod random;
pub mod regs;
pub mod script;
mod stage;
pub mod suites;
#[cfg(test)]
mod testing;

pub use stage::{Performer, Stage};
