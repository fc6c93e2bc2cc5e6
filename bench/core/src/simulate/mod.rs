//! One simulation, from power-up to verdict.

mod outcome;
mod phases;
mod run;

pub use outcome::{Failure, Options, Outcome};
pub(crate) use phases::COMPARED_NOTHING;

use crate::output::is_lost_file;
use crate::rerun::FirstRun;
use crate::time::{Rate, to_ps};
use anyhow::Result;
use run::{Body, Build, run};
use std::cell::OnceCell;
use std::time::Duration;
use verilator_sys::Top;

/// A failure's waves begin this many clocks before it, unless all waves were asked for.
const FAILURE_HISTORY: u64 = 200_000;

const NO_WAVES: &str = "no good waves";

/// Whether a warning says that a run's files are missing or wrong.
pub(crate) fn is_about_files(warning: &str) -> bool {
    warning.starts_with(NO_WAVES) || is_lost_file(warning)
}

/// What scenarios get: a design's pins with whatever is connected to them.
pub trait Environment: 'static {
    /// The design's name in reports and after `--design`.
    const NAME: &'static str;
    /// The frequency of its main clock.
    const CLOCK_HZ: u64;
    /// Its RTL, unless the options name another build.
    const TOP: &'static Top;

    /// Connects its clocks, resets, agents and checks to `top`. Reset follows.
    fn connect(top: &'static Top) -> Self;
}

/// Runs `scenario` on a fresh DUT.
///
/// If it fails and `options` names files, it is run again, traced and with its prints discarded, to leave
/// waves. So it must do the same each time.
pub fn simulate<E: Environment, T>(options: &Options, scenario: impl AsyncFn(&E) -> Result<T>) -> Outcome<T> {
    let (top, value) = (options.top.unwrap_or(E::TOP), OnceCell::new());
    let body = || -> Body<'_> {
        Box::pin(async {
            let environment = E::connect(top);
            phases::power_up().await;
            let _ = value.set(scenario(&environment).await?);
            phases::wind_down().await;
            Ok(())
        })
    };
    let outcome = run_all(top, Rate { hz: E::CLOCK_HZ.max(1) }, options, &body);
    outcome.with(|| value.into_inner().expect("a scenario that passed has returned"))
}

/// The first run gives the verdict. Others may follow, for coverage and for waves.
fn run_all<'a>(top: &'static Top, rate: Rate, options: &Options, body: &dyn Fn() -> Body<'a>) -> Outcome {
    let description = top.description();
    let wants_waves = options.waves && options.files.is_some();
    if wants_waves && !top.has_coverage() && !description.draws_in_several_places {
        return run(top, rate, options, Build::TracedFrom(0), body());
    }
    let first_run = (options.files.is_some() || description.plain.is_some()).then(FirstRun::begin);
    let mut outcome = run(top, rate, options, Build::Plain, body());
    let trace_from = match (&options.files, &outcome.result) {
        (Some(_), _) if wants_waves => Some(Duration::ZERO),
        (Some(_), Err(failure)) => Some(failure.time.saturating_sub(rate.time(FAILURE_HISTORY))),
        _ => None,
    };
    let Some(first_run) = first_run.filter(|_| trace_from.is_some() || description.plain.is_some()) else {
        return outcome;
    };
    first_run.silently(|| {
        if description.plain.is_some() {
            let unfiled = Options { files: None, ..options.clone() };
            let counted = run(top, rate, &unfiled, Build::Counting, body());
            outcome.code_coverage = counted.code_coverage;
            add_lost_files(&mut outcome.warnings, counted.warnings);
        }
        let Some(from) = trace_from else { return };
        let traced = run(top, rate, options, Build::TracedFrom(to_ps(from)), body());
        if traced.result != outcome.result {
            outcome
                .warnings
                .push(format!("{NO_WAVES}: the scenario ended differently when it was run again to record them"));
        }
        add_lost_files(&mut outcome.warnings, traced.warnings);
        outcome.waves = traced.waves;
    });
    outcome
}

fn add_lost_files(warnings: &mut Vec<String>, mut of_rerun: Vec<String>) {
    of_rerun.retain(|warning| is_lost_file(warning) && !warnings.contains(warning));
    warnings.append(&mut of_rerun);
}
