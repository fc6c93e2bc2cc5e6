//! The bench gives the right verdict on RTL of every kind.

macro_rules! test_design {
    ($name:ident = $module:ident at $hz:expr, $connect:expr) => {
        struct $name;

        impl Design for $name {
            type Pins = neckboard_any_rtl::$module::Pins;
            const NAME: &'static str = stringify!($module);
            const CLOCK_HZ: u64 = $hz;

            fn connect(pins: Self::Pins, rig: &Rig) -> Self {
                let connect: fn(Self::Pins, &Rig) = $connect;
                connect(pins, rig);
                Self
            }
        }
    };
}

mod clocks;
mod i2c;
mod icarus;
mod inside;
mod ports;
mod properties;
mod refusals;
mod sampling;
mod system_tasks;

use neckboard_bench::prelude::*;
use neckboard_bench::verilator_sys::Pins;
use neckboard_bench::{Failure, Options, Outcome, simulate};
use std::fmt::Debug;

test_design!(Mealy = mealy at mhz(100), |pins, rig| rig.connect_reset(pins.rst, true));
test_design!(ClockTree = clock_tree at mhz(100), |pins, rig| rig.connect_reset(pins.rst_n, false));
test_design!(Adder = adder at mhz(1000), |_, _| ());
test_design!(Delays = delays at mhz(100), |pins, rig| rig.connect_reset(pins.rst, true));
test_design!(Ports = ports at mhz(100), |_, _| ());
test_design!(Innards = inside at mhz(100), |pins, rig| rig.connect_reset(pins.rst, true));
test_design!(Tasks = tasks at mhz(100), |pins, rig| rig.connect_reset(pins.rst, true));
test_design!(Dpi = dpi at mhz(100), |_, _| ());
test_design!(Slave = slave at mhz(100), |pins, rig| rig.connect_reset(pins.rst, true));
test_design!(TwoClocks = two_clocks at mhz(100), |pins, rig| {
    Clock::new(pins.wclk, mhz(100)).enter(|| rig.connect_reset(pins.wrst_n, false));
    Clock::new(pins.rclk, 37_000_000).shift(ns(3)).enter(|| rig.connect_reset(pins.rrst, true));
});

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.time_limit = ms(5);
    change(&mut options);
    options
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

    let plain = simulate(base, &counted);
    let mut others = vec![("waves", simulate(&waves, &counted)), ("coverage", simulate(&coverage, &counted))];
    assert!(others[0].1.waves.is_some(), "{:?}", others[0].1.warnings);
    std::thread::scope(|jobs| {
        let jobs = [(); 2].map(|()| jobs.spawn(|| simulate(base, &counted)));
        others.extend(jobs.map(|job| ("two jobs", job.join().unwrap())));
    });
    for (how, other) in others {
        assert_eq!(
            (&other.result, other.cycles, &other.printed),
            (&plain.result, plain.cycles, &plain.printed),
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
