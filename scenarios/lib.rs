//! Environments and scenarios for five CRT video chips. [`suite`] has them all.

mod analog;
mod golden;
mod helpers;
pub mod lm1229;
pub mod lm1238;
pub mod lm1269;
pub mod lm1279;
mod png_file;
mod screen;
pub mod stv9212;

// Public only because the command is a crate of its own.
#[doc(hidden)]
pub use screen::ScreenArgs;

use neckboard_bench::{Scenarios, Suite};

/// Every scenario of every chip.
pub fn suite() -> Suite {
    let mut suite = Suite::new("neckboard");
    add_chip(&mut suite, lm1229::register);
    add_chip(&mut suite, lm1238::register);
    add_chip(&mut suite, lm1269::register);
    add_chip(&mut suite, lm1279::register);
    add_chip(&mut suite, stv9212::register);
    suite.waivers("docs/testplans/waivers.md", include_str!("../docs/testplans/waivers.md"));
    suite
}

fn add_chip<D: analog::Analog>(suite: &mut Suite, digital: fn(&mut Scenarios<'_, D>)) {
    digital(&mut suite.design());
    analog::register::<D>(&mut suite.design());
}

/// The Rust in the manual is compiled and run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/scenarios.md")]
mod manual {}
