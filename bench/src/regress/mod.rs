//! Regressions: a suite of scenarios, run in parallel, with results on disk.

mod cargo_test;
mod junit;
pub(crate) mod merge;
pub(crate) mod results;
mod rig_runner;
pub(crate) mod runner;
mod scenario;
mod shrink;
mod suite;
pub(crate) mod testplan;
pub(crate) mod waivers;

pub use scenario::Scenario;

pub(crate) use suite::Chip;
pub use suite::{Scenarios, Suite};
