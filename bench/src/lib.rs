//! A SystemVerilog-style testbench for Verilator, in Rust. It knows no particular design.
//!
//! Implement [`Design`] for a verilated top, write scenarios as async functions of an [`Env`], and
//! add them to a [`Suite`]. [`prelude`] has what a scenario needs, and [`sim`] states when pins are
//! sampled and driven.

mod capture;
pub mod check;
pub mod cli;
mod code_coverage;
mod env;
pub mod i2c;
mod input;
mod kernel;
mod notes;
pub mod random;
mod regress;
pub mod regs;
mod report;
mod rerun;
mod script;
pub mod sim;
mod simulate;
mod standard;
#[cfg(test)]
mod testing;
mod time;
pub mod video;
mod waves;

pub use env::{Design, Env, Rig};
pub use notes::rng;
pub use regress::{Scenario, Scenarios, Suite};
pub use script::Script;
pub use simulate::{Failure, Options, Outcome, simulate};
pub use standard::coverage::cover_bus;
pub use time::{khz, mhz, ms, ns, us};
/// Runs futures side by side in one task until all are done: `fork … join`.
pub use tokio::join;
pub use {proptest, rand, verilator_sys};

/// What a scenario needs: `use neckboard_bench::prelude::*;`.
pub mod prelude {
    pub use crate::check::{check_eq, check_range};
    pub use crate::sim::{
        Bit, Clock, Drive, Force, Signal, Tristate, Words, clocks, cycle, delay, fork, settled, timeout,
    };
    pub use crate::video::Mode;
    pub use crate::{Design, Env, Rig, Scenarios, Suite, join, khz, mhz, ms, ns, rng, us};
    pub use anyhow::{Result, bail, ensure};
    pub use rand::RngExt;
    pub use verilator_sys::{Inout, Input, Output, Pin};
}
