//! Shows that the bench works, and that it can fail.

mod assertions;
mod coverage;
mod faulty_rtl;
mod hal;
mod scoreboard;
mod tasks;
mod timing;
mod verdicts;
mod video;

use neckboard_bench::prelude::*;
use neckboard_bench::{Failure, Options, Outcome, simulate};
use neckboard_selftest::toy;

/// The toy, with no model. Its clock has a period of 100 ns.
struct Toy;

impl Design for Toy {
    type Pins = toy::Pins;
    const NAME: &'static str = "toy";
    const CLOCK_HZ: u64 = 10_000_000;

    fn connect(pins: toy::Pins, rig: &Rig) -> Self {
        rig.connect_reset(pins.rst, true);
        Self
    }
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

async fn idle(count: u64) -> Result<()> {
    clocks(count).await;
    Ok(())
}

/// Runs a scenario that need not count a check of its own.
fn run<T>(scenario: impl AsyncFn(&Env<Toy>) -> Result<T>) -> Outcome<T> {
    simulate(&Options::default(), async |env: &Env<Toy>| {
        neckboard_bench::check::count(1);
        scenario(env).await
    })
}

#[track_caller]
fn value<T>(scenario: impl AsyncFn(&Env<Toy>) -> Result<T>) -> T {
    run(scenario).result.unwrap_or_else(|failure| panic!("failed {failure}"))
}

#[track_caller]
fn failure(scenario: impl AsyncFn(&Env<Toy>) -> Result<()>) -> Failure {
    run(scenario).result.expect_err("it should have failed")
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}
