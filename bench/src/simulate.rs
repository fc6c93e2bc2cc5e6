//! One simulation, from power-up to verdict.

use crate::code_coverage;
use crate::env::{Design, Env, Rig};
use crate::kernel::{self, Kernel, Recorder};
use crate::notes::{Coverage, NOTES, Notes};
use crate::sim::clocks;
use crate::sim::task::{guarded, ready_count, supervised};
use crate::time::Clock;
use crate::waves::{self, View};
use anyhow::Result;
use std::fmt;
use std::future::{Future, poll_fn};
use std::io;
use std::path::{Path, PathBuf};
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::task::Poll;
use std::time::Duration;
use verilator_sys::{Dut, Pins, Top, Value};

/// A failure's waves begin this many clocks before it, unless all waves were asked for.
const FAILURE_HISTORY: u64 = 200_000;
/// And end this many after it.
const FAILURE_AFTERMATH: u64 = 16;
/// Tasks that wake each other this often within one cycle will never let it end.
const MOST_ROUNDS: u32 = 1_000_000;

/// How to run one simulation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Decides the power-up state and all other randomness.
    pub seed: u64,
    /// The simulated time after which it counts as hung. By default 1 s.
    pub time_limit: Duration,
    /// The clocks after which it counts as hung, if that is sooner.
    pub cycle_limit: Option<u64>,
    /// The path, less the extension, of its waves and artifacts. With `None` it leaves no files.
    pub files: Option<PathBuf>,
    /// Whether to record waves of the whole run, even if it passes.
    pub waves: bool,
    /// Another build of the RTL to use, with at least the same ports.
    pub top: Option<&'static Top>,
    /// Inputs to set before power-up, by name, such as one that only that other build has.
    pub straps: Vec<(&'static str, u64)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            time_limit: Duration::from_secs(1),
            cycle_limit: None,
            files: None,
            waves: false,
            top: None,
            straps: Vec::new(),
        }
    }
}

/// Why a simulation failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// When, in clocks.
    pub cycle: u64,
    /// When, in simulated time.
    pub time: Duration,
    /// What went wrong.
    pub message: String,
    /// What led up to it.
    pub context: Vec<String>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:.3} ms (cycle {})", self.time.as_secs_f64() * 1e3, self.cycle)?;
        self.message.lines().chain(self.context.iter().map(String::as_str)).try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl std::error::Error for Failure {}

/// What came of a simulation.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome<T = ()> {
    /// What the scenario returned, or why it failed.
    pub result: Result<T, Failure>,
    /// The clocks that the RTL evaluated.
    pub cycles: u64,
    /// The comparisons made after the first reset.
    pub checks: u64,
    /// Doubtful things that did not fail it.
    pub warnings: Vec<String>,
    /// The GTKWave save file, if it left waves.
    pub waves: Option<PathBuf>,
    /// Other files that it left.
    pub artifacts: Vec<PathBuf>,
    /// Hits in each cover bin, by `group/point/bin`.
    pub coverage: Coverage,
    pub(crate) code_coverage: Coverage,
}

/// Runs `scenario` on a fresh DUT.
///
/// If it fails and `options` names files, it is run again, traced, to leave waves. So it must do the
/// same each time.
pub fn simulate<D: Design, T>(options: &Options, scenario: impl AsyncFn(&Env<D>) -> Result<T>) -> Outcome<T> {
    let value = std::cell::Cell::new(None);
    let body = || -> Body<'_> {
        Box::pin(async {
            let env = Env::<D>::new();
            power_up(&env).await;
            value.set(Some(scenario(&env).await?));
            wind_down().await;
            Ok(())
        })
    };
    let outcome = run_and_trace(options.top.unwrap_or(D::Pins::TOP), Clock { hz: D::CLOCK_HZ }, options, &body);
    let Outcome { result, cycles, checks, warnings, waves, artifacts, coverage, code_coverage } = outcome;
    let result = result.map(|()| value.take().expect("a scenario that passed has returned"));
    Outcome { result, cycles, checks, warnings, waves, artifacts, coverage, code_coverage }
}

type Body<'a> = Pin<Box<dyn Future<Output = Result<()>> + 'a>>;

async fn power_up(rig: &Rig) {
    if rig.has_reset() {
        rig.reset().await;
    }
    kernel::with(|kernel| {
        kernel.checks.set(0);
        if kernel.counts_code() {
            NOTES.with_borrow_mut(|notes| notes.lines_at_power_up = code_coverage::restart(&kernel.dut));
        }
    });
}

async fn wind_down() {
    let compared = kernel::with(|kernel| kernel.checks.get());
    // One clock shows the monitors the last inputs; then the windows that are open must close.
    clocks(1).await;
    let open_for = kernel::with(|kernel| {
        kernel.lanes.borrow().last_deadline().map_or(0, |deadline| (deadline + 1).saturating_sub(kernel.now()))
    });
    clocks(open_for).await;

    NOTES.with_borrow_mut(|notes| std::mem::take(&mut notes.final_checks)).into_iter().for_each(|check| check());
    let unchecked = kernel::with(|kernel| kernel.lanes.borrow().unclaimed());
    if !unchecked.is_empty() {
        crate::check::fail(format!(
            "nothing checks {}: `expect` a value for each, or `waive` it",
            unchecked.join(", ")
        ));
    } else if compared == 0 {
        crate::check::fail(
            "the scenario compared nothing: let some time pass with a model connected, or use `check_eq`",
        );
    }
}

fn run_and_trace<'a>(top: &'static Top, clock: Clock, options: &Options, body: &dyn Fn() -> Body<'a>) -> Outcome {
    let untraced = (!options.waves || options.files.is_none() || top.has_coverage())
        .then(|| run(top, clock, options, None, body()));
    let first_cycle = match (&options.files, untraced.as_ref().map(|outcome| &outcome.result)) {
        (Some(_), _) if options.waves => 0,
        (Some(_), Some(Err(failure))) => failure.cycle.saturating_sub(FAILURE_HISTORY),
        _ => return untraced.expect("it ran, since no waves were asked for"),
    };
    let traced = run(top, clock, options, Some(first_cycle), body());
    let Some(mut outcome) = untraced else { return traced };
    if traced.result != outcome.result {
        outcome
            .warnings
            .push(format!("{NO_WAVES}: the scenario ended differently when it was run again to record them"));
    }
    outcome.warnings.extend(traced.warnings.into_iter().filter(|warning| warning.starts_with(NO_WAVES)));
    Outcome { waves: traced.waves, ..outcome }
}

/// Starts each warning about the waves.
pub(crate) const NO_WAVES: &str = "no good waves";

fn run(top: &'static Top, clock: Clock, options: &Options, trace_from: Option<u64>, body: Body<'_>) -> Outcome {
    let stem = options.files.as_deref();
    let (recorder, mut problem) =
        match stem.zip(trace_from).map(|(stem, from)| open_recorder(stem, from, clock)).transpose() {
            Ok(recorder) => (recorder, None),
            Err(error) => (None, Some(error)),
        };
    let traced = recorder.is_some();
    let kernel = Rc::new(Kernel::new(Dut::new(top, options.seed, traced), clock, recorder));
    kernel.limit.set(clock.cycles_covering(options.time_limit).min(options.cycle_limit.unwrap_or(u64::MAX)));
    NOTES.set(Notes { seed: options.seed, artifact_stem: options.files.clone(), ..Notes::default() });

    kernel::set_current(Some(Rc::clone(&kernel)));
    guarded(|| {
        for &(name, value) in &options.straps {
            value.write(
                kernel.dut.words(),
                top.port(name).unwrap_or_else(|| panic!("{} has no {name} to strap", top.name())),
            );
        }
        drive(&kernel, body);
    });
    let mut notes = NOTES.take();
    let failure = kernel.failure().map(|(cycle, message)| {
        let context = notes.context.iter().filter_map(|line| guarded(line).flatten()).collect();
        Failure { cycle, time: clock.time(cycle), message, context }
    });
    let mut coverage = Coverage::new();
    notes.coverage.drain(..).for_each(|collect| collect(&mut coverage));
    if traced && failure.is_some() {
        kernel.trail_off(FAILURE_AFTERMATH);
    }
    kernel.dismantle();
    kernel::set_current(None);

    let kernel = Rc::into_inner(kernel).expect("only this thread's slot shared the kernel");
    let (cycles, checks) = (kernel.now(), kernel.checks.get());
    let mut code_coverage = notes.lines_at_power_up;
    if kernel.counts_code()
        && let Err(error) = code_coverage::add_counts(&kernel.dut, &mut code_coverage)
    {
        notes.warnings.push(format!("cannot read the code coverage: {error:#}"));
    }
    // Dropping the DUT closes Verilator's trace.
    drop(kernel.dut);
    let waves = kernel.recorder.zip(stem).and_then(|(recorder, stem)| {
        let recorder = recorder.into_inner();
        let view = view(recorder.first_cycle, cycles, failure.as_ref(), clock);
        waves::write(recorder, top, stem, view).map_err(|error| problem = Some(error)).ok()
    });
    notes.warnings.extend(problem.map(|error| format!("{NO_WAVES}: {error}")));
    Outcome {
        result: failure.map_or(Ok(()), Err),
        cycles,
        checks,
        warnings: notes.warnings,
        waves,
        artifacts: notes.artifacts,
        coverage,
        code_coverage,
    }
}

fn open_recorder(stem: &Path, first_cycle: u64, clock: Clock) -> io::Result<Recorder> {
    let dir = stem.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(dir)?;
    Recorder::new(dir, first_cycle, clock)
}

/// A pass is shown whole; a failure with about as much before it as a short bus transfer takes.
fn view(first_cycle: u64, cycles: u64, failure: Option<&Failure>, clock: Clock) -> View {
    let ps = |cycle: u64| clock.edge_ps(2 * cycle);
    let Some(failure) = failure else { return View { from: ps(first_cycle), to: ps(cycles), failure: None } };
    let from = failure.cycle.saturating_sub(clock.cycles_covering(crate::time::us(100))).max(first_cycle);
    let margin = (failure.cycle - from) / 8 + FAILURE_AFTERMATH;
    View { from: ps(from), to: ps(failure.cycle + margin), failure: Some((ps(failure.cycle), failure.message.clone())) }
}

/// Takes turns between tokio, until no task is ready, and the clock loop, until one is.
fn drive(kernel: &Kernel, body: Body<'_>) {
    let runtime =
        tokio::runtime::Builder::new_current_thread().build().expect("a runtime with no drivers needs no resources");
    let ready = ready_count();
    let mut scenario = pin!(supervised(body));
    let (mut last_cycle, mut rounds) = (0, 0);
    let take_turns = poll_fn(|context| {
        if scenario.as_mut().poll(context).is_ready() {
            return Poll::Ready(());
        }
        kernel.run_until(|| ready.load(Relaxed) > 0);
        rounds = if std::mem::replace(&mut last_cycle, kernel.now()) == kernel.now() { rounds + 1 } else { 0 };
        if rounds > MOST_ROUNDS {
            kernel.fail_at(kernel.now(), "hang: tasks keep waking each other and no time passes".into());
        }
        context.waker().wake_by_ref();
        if kernel.failed() { Poll::Ready(()) } else { Poll::Pending }
    });
    tokio::task::LocalSet::new().block_on(&runtime, take_turns);
}
