//! The part of neckboard's bench that knows no protocol: time, pins, tasks, checks, models,
//! registers, random steps, waves and regressions.
//!
//! Benches depend on `neckboard-bench`, which exports what they need of this. Agents are built on
//! this crate's documented API alone.

pub mod check;
pub mod cli;
mod code_coverage;
#[cfg(fuzzing)]
pub mod fuzz;
pub mod input;
mod kernel;
pub mod model;
mod output;
mod paths;
pub mod random;
pub mod registers;
pub mod regress;
mod report;
mod rerun;
mod run_record;
pub mod sim;
mod simulate;
pub mod time;
mod waves;

pub use run_record::rng;
pub use simulate::{Environment, Failure, Options, Outcome, simulate};
pub use waves::WaveFormat;
