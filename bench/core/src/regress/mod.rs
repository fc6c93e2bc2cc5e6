//! Regressions: a suite of scenarios, run in parallel, with results on disk.

mod cargo_test;
mod entry;
pub(crate) mod groups;
mod junit;
mod libtest;
pub(crate) mod merge;
pub(crate) mod one_run;
pub(crate) mod results;
mod room;
pub(crate) mod runner;
mod scenario;
mod suite;
pub(crate) mod testplan;
pub(crate) mod waivers;

pub use cargo_test::Test;
pub use entry::{Entry, FileRunner};
pub use scenario::Scenario;
pub use suite::Suite;
