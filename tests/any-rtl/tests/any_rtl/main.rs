//! The bench gives the right verdict on RTL of every kind.

mod clocks;
mod explore;
mod forms;
mod groups;
mod i2c;
mod icarus;
mod inside;
mod ip_xact;
mod mistakes;
mod ports;
mod properties;
mod random_steps;
mod refusals;
mod registers;
mod sampling;
mod short_resets;
mod system_tasks;
mod waves;

use neckboard_bench::prelude::*;
use neckboard_bench::verilator_sys::Pins;
use neckboard_bench::{Failure, Options, Outcome, simulate};
use std::fmt::Debug;

design!(Mealy = "mealy", clock: clk at mhz(100), reset: rst high);
design!(ClockTree = "clock_tree", clock: clk at mhz(100), reset: rst_n low);
design!(Adder = "adder");
design!(Delays = "delays", clock: clk at mhz(100), reset: rst high);
design!(Ports = "ports", clock: clk at mhz(100));
design!(Innards = "inside", clock: clk at mhz(100), reset: rst high);
design!(Tasks = "tasks", clock: clk at mhz(100), reset: rst high);
design!(Dpi = "dpi", clock: clk at mhz(100));
design!(Slave = "slave", clock: clk at mhz(100), reset: rst high);
design!(TwoClocks = "two_clocks", clock: wclk at mhz(100), reset: wrst_n low, clock: rclk at mhz(37), phase: ns(3), reset: rrst high);

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.time_limit = ms(5);
    change(&mut options);
    options
}

/// The result, less the end of the log, which has the agents' transfers only in a run that leaves files.
fn unlogged<T>(outcome: &Outcome<T>) -> Result<&T, String> {
    outcome.result.as_ref().map_err(|failure| failure.to_string().split("\n  the log ends:").next().unwrap().into())
}

/// Runs a scenario plainly, with waves, with coverage, and as one of two jobs. All must end alike.
#[track_caller]
fn run_with<D: Design, T: PartialEq + Debug + Send>(
    base: &Options,
    scenario: impl AsyncFn(&Env<D>) -> Result<T> + Sync,
) -> Outcome<T> {
    let counted = async |env: &Env<D>| {
        neckboard_bench::check::count(1);
        scenario(env).await
    };
    let dir = tempfile::tempdir().unwrap();
    let (mut waves, mut coverage) = (base.clone(), base.clone());
    (waves.files, waves.waves) = (Some(dir.path().join("run")), true);
    coverage.top = Some(neckboard_any_rtl::counted(D::Pins::TOP));

    let plain = simulate(base, counted);
    let mut others = vec![("waves", simulate(&waves, counted)), ("coverage", simulate(&coverage, counted))];
    assert!(others[0].1.waves.is_some(), "{:?}", others[0].1.warnings);
    std::thread::scope(|jobs| {
        let jobs = [(); 2].map(|()| jobs.spawn(|| simulate(base, counted)));
        others.extend(jobs.map(|job| ("two jobs", job.join().unwrap())));
    });
    for (how, other) in others {
        assert_eq!(
            (unlogged(&other), other.cycles, &other.printed),
            (unlogged(&plain), plain.cycles, &plain.printed),
            "with {how}"
        );
        assert_eq!((other.checks, &other.warnings), (plain.checks, &plain.warnings), "with {how}");
    }
    plain
}

#[track_caller]
fn run<D: Design, T: PartialEq + Debug + Send>(scenario: impl AsyncFn(&Env<D>) -> Result<T> + Sync) -> Outcome<T> {
    run_with(&options(|_| ()), scenario)
}

/// What a scenario returns. It must pass with no warning.
#[track_caller]
fn value<D: Design, T: PartialEq + Debug + Send>(scenario: impl AsyncFn(&Env<D>) -> Result<T> + Sync) -> T {
    let outcome = run(scenario);
    let value = match outcome.result {
        Ok(value) => value,
        Err(failure) => panic!("failed {failure}"),
    };
    assert_eq!(outcome.warnings, [""; 0]);
    value
}

#[track_caller]
fn failure<D: Design>(scenario: impl AsyncFn(&Env<D>) -> Result<()> + Sync) -> Failure {
    run(scenario).result.expect_err("it should have failed")
}

#[track_caller]
fn assert_contains(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}

async fn idle(count: u64) -> Result<()> {
    clocks(count).await;
    Ok(())
}

/// Gives `pin` each value for one cycle.
async fn play<T: neckboard_bench::verilator_sys::Value>(
    pin: Input<T>,
    values: impl IntoIterator<Item = T>,
) -> Result<()> {
    for value in values {
        pin.set(value);
        clocks(1).await;
    }
    Ok(())
}

/// Levels from text such as `0110`.
fn levels(text: &str) -> impl Iterator<Item = bool> {
    text.chars().map(|level| level == '1')
}
