//! One simulation, from power-up to verdict.

mod cause;
mod guard;
mod outcome;
mod phases;
mod run;
mod subscriber;

pub use outcome::{Failure, Options, Outcome};
#[doc(hidden)]
pub use {crate::kernel::is_log, cause::cause_of, phases::COMPARED_NOTHING};

use crate::output::is_lost_file;
use crate::rerun::FirstRun;
use crate::time::{Rate, to_ps};
use anyhow::Result;
use run::{Body, Build, NO_WAVES, run};
use std::cell::OnceCell;
use std::path::PathBuf;
use verilator_sys::Top;

/// A failure's waves begin this many clocks before it, unless all waves were asked for.
const FAILURE_HISTORY: u64 = 200_000;

/// Whether a warning says that a run's files are missing or wrong.
#[doc(hidden)]
pub fn is_about_files(warning: &str) -> bool {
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

/// The first run gives the verdict. Others may follow, for coverage and for waves and the log.
fn run_all<'a>(top: &'static Top, rate: Rate, options: &Options, body: &dyn Fn() -> Body<'a>) -> Outcome {
    let description = top.description();
    let asked = (options.waves && options.files.is_some())
        .then(|| Build::Traced(to_ps(options.waves_from), options.waves_to.map_or(u64::MAX, to_ps)));
    if let Some(traced) = asked.filter(|_| !top.has_coverage() && !description.draws_in_several_places) {
        return concluded(run(top, rate, options, traced, body()));
    }
    let first_run = (options.files.is_some() || description.plain.is_some()).then(FirstRun::begin);
    let mut outcome = run(top, rate, options, Build::Plain, body());
    let failure = outcome.result.as_ref().err().filter(|_| options.files.is_some() && options.follows_up);
    let lead_up = |failure: &Failure| to_ps(failure.time.saturating_sub(rate.time(FAILURE_HISTORY)));
    let traced = asked.or(failure.map(|failure| Build::Traced(lead_up(failure), u64::MAX)));
    let Some(first_run) = first_run.filter(|_| traced.is_some() || description.plain.is_some()) else {
        return concluded(outcome);
    };
    first_run.silently(|| {
        if description.plain.is_some() {
            let unfiled = Options { files: None, ..options.clone() };
            outcome.extras.code_coverage = run(top, rate, &unfiled, Build::Counting, body()).extras.code_coverage;
        }
        let Some(traced) = traced.map(|traced| run(top, rate, options, traced, body())) else { return };
        if traced.result == outcome.result {
            outcome.extras.log_tail = traced.extras.log_tail;
        } else {
            outcome
                .warnings
                .push(format!("{NO_WAVES}: the scenario ended differently when it was run again to record them"));
        }
        let is_new = |warning: &String| is_about_files(warning) && !outcome.warnings.contains(warning);
        outcome.warnings.extend(traced.warnings.into_iter().filter(is_new).collect::<Vec<_>>());
        let is_new = |path: &PathBuf| !outcome.artifacts.contains(path);
        outcome.artifacts.extend(traced.artifacts.into_iter().filter(is_new).collect::<Vec<_>>());
        (outcome.waves, outcome.extras.wave_files) = (traced.waves, traced.extras.wave_files);
    });
    concluded(outcome)
}

fn concluded(mut outcome: Outcome) -> Outcome {
    if let Err(failure) = &mut outcome.result {
        failure.context.append(&mut outcome.extras.log_tail);
        outcome.extras.cause = Some(cause_of(&failure.message));
    }
    outcome
}
