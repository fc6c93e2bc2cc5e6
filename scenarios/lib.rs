//! Environments and scenarios for five CRT video chips. [`suite`] has them all.

mod analog;
mod bus_history;
mod bus_scrambles;
mod cover_points;
mod crossing;
mod end_of_reset;
mod golden;
pub mod lm1229;
pub mod lm1238;
pub mod lm1269;
pub mod lm1279;
mod long_runs;
mod long_silence;
mod no_clock;
mod pin_checks;
mod png_file;
mod racing;
mod random_steps;
mod screen;
mod stimulus;
pub mod stv9212;

// Public only because the command is a crate of its own.
#[doc(hidden)]
pub use screen::ScreenArgs;

use neckboard_bench::Suite;

/// Every scenario of every chip.
pub fn suite() -> Suite {
    let mut suite = neckboard_bench::suite!("neckboard");
    suite.waivers("docs/testplans/waivers.md", include_str!("../docs/testplans/waivers.md"));
    suite
}

/// The Rust in the manual is compiled and run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/failures.md")]
#[doc = include_str!("../docs/scenarios.md")]
#[doc = include_str!("../docs/stimulus.md")]
#[doc = include_str!("../tests/released/manual.md")]
mod manual {}
