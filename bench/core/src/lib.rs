//! The part of neckboard's bench that knows no protocol: time, pins, tasks, checks, models,
//! registers, random steps, waves and regressions.
//!
//! Benches depend on `neckboard-bench`, which exports what they need of this. Agents are built on
//! this crate's documented API alone.

pub mod cli;
#[cfg(fuzzing)]
pub mod fuzz;
pub mod regress;
mod report;

#[doc(inline)]
pub use neckboard_kernel::{
    Environment, Failure, Options, Outcome, WaveFormat, check, input, model, random, registers, rng, sim, simulate,
    time,
};

use neckboard_kernel::{code_coverage, output, paths, rerun, run_record, waves};
