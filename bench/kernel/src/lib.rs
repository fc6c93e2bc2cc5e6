//! The half of `neckboard-core` that runs during a simulation. Name that crate, which exports all of this.
//!
//! It stands apart so that the other half, which runs regressions and writes reports, can be built unoptimised.

pub mod check;
pub mod input;
mod kernel;
pub mod model;
pub mod random;
pub mod registers;
pub mod sim;
pub mod time;

pub use run_record::rng;
pub use simulate::{Environment, Failure, Options, Outcome, simulate};
pub use waves::WaveFormat;

// For the other half.
#[doc(hidden)]
pub mod code_coverage;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod paths;
#[doc(hidden)]
pub mod rerun;
#[doc(hidden)]
pub mod run_record;
#[doc(hidden)]
pub mod simulate;
#[doc(hidden)]
pub mod waves;
