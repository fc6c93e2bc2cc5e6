//! One simulation, from power-up to verdict.

use crate::code_coverage;
use crate::env::{Design, Env, Rig};
use crate::kernel::{self, Console, Kernel, Limits, RTL_WARNS, Recorder, Verdict};
use crate::notes::{Coverage, NOTES, Notes, advise, with_suffix};
use crate::rerun::FirstRun;
use crate::sim::reset::{cycles_of, on_every_clock};
use crate::sim::task::{guarded, ready_count, supervised};
use crate::sim::{Clock, float_pads};
use crate::time::{Rate, from_ps, show, to_ps};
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
    /// For the RTL's `$test$plusargs` and `$value$plusargs`: each is `NAME` or `NAME=VALUE`.
    pub plusargs: Vec<String>,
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
            plusargs: Vec::new(),
        }
    }
}

/// Why a simulation failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// When, in cycles of the main clock.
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
        write!(f, "at {} (cycle {})", show(self.time), self.cycle)?;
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
    /// The last 1000 lines that the RTL printed. With [`Options::files`], a `.log` among the artifacts has them all.
    pub printed: Vec<String>,
    pub(crate) code_coverage: Coverage,
    /// Those of the warnings that are about the bench or come from the RTL.
    pub(crate) advice: Vec<String>,
}

/// Runs `scenario` on a fresh DUT.
///
/// If it fails and `options` names files, it is run again, traced and with its prints discarded, to leave
/// waves. So it must do the same each time.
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
    let outcome = run_and_trace(options.top.unwrap_or(D::Pins::TOP), Rate { hz: D::CLOCK_HZ.max(1) }, options, &body);
    let Outcome { result, cycles, checks, warnings, waves, artifacts, coverage, printed, code_coverage, advice } =
        outcome;
    let result = result.map(|()| value.take().expect("a scenario that passed has returned"));
    Outcome { result, cycles, checks, warnings, waves, artifacts, coverage, printed, code_coverage, advice }
}

type Body<'a> = Pin<Box<dyn Future<Output = Result<()>> + 'a>>;

async fn power_up(rig: &Rig) {
    kernel::with(|kernel| {
        kernel.await_reset(rig.has_reset());
        if !rig.has_reset() {
            kernel.arm();
        }
    });
    if rig.has_reset() {
        rig.reset().await;
    }
    kernel::with(|kernel| {
        kernel.checks.set(0);
        if kernel.counts_code() && rig.has_reset() {
            NOTES.with_borrow_mut(|notes| notes.lines_at_power_up = code_coverage::restart(&kernel.dut));
        }
    });
}

async fn wind_down() {
    let compared = kernel::with(|kernel| kernel.checks.get());
    // One clock shows the monitors the last inputs; then the windows that are open must close.
    on_every_clock(async |clock| {
        cycles_of(clock, 1).await;
        cycles_of(clock, clocks_until_windows_close(clock)).await;
    })
    .await;

    NOTES.with_borrow_mut(|notes| std::mem::take(&mut notes.final_checks)).into_iter().for_each(|check| check());
    let unchecked = kernel::with(|kernel| {
        kernel.run_final_blocks();
        kernel.unclaimed()
    });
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

fn clocks_until_windows_close(clock: Clock) -> u64 {
    let last = kernel::with(|kernel| kernel.domain_at(clock.0).lanes.borrow().last_deadline());
    last.map_or(0, |deadline| (deadline + 1).saturating_sub(clock.cycle()))
}

fn run_and_trace<'a>(top: &'static Top, rate: Rate, options: &Options, body: &dyn Fn() -> Body<'a>) -> Outcome {
    let first_run = options.files.is_some().then(FirstRun::begin);
    let untraced = (!options.waves || options.files.is_none() || top.has_coverage())
        .then(|| run(top, rate, options, None, body()));
    let from = match (&options.files, untraced.as_ref().map(|outcome| &outcome.result)) {
        (Some(_), _) if options.waves => Duration::ZERO,
        (Some(_), Some(Err(failure))) => failure.time.saturating_sub(rate.time(FAILURE_HISTORY)),
        _ => return untraced.expect("it ran, since no waves were asked for"),
    };
    let trace = || run(top, rate, options, Some(to_ps(from)), body());
    let traced = match first_run.filter(|_| untraced.is_some()) {
        Some(first_run) => first_run.silently(trace),
        None => trace(),
    };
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

fn run(top: &'static Top, rate: Rate, options: &Options, trace_from: Option<u64>, body: Body<'_>) -> Outcome {
    let stem = options.files.as_deref();
    let (recorder, mut problem) = match stem.zip(trace_from).map(|(stem, from)| open_recorder(stem, from)).transpose() {
        Ok(recorder) => (recorder, None),
        Err(error) => (None, Some(error)),
    };
    let traced = recorder.is_some();
    let limits = Limits::new(to_ps(options.time_limit), options.cycle_limit.unwrap_or(u64::MAX));
    let console = Console::new(stem.map(|stem| with_suffix(stem, ".log")));
    let kernel = Rc::new(Kernel::new(Dut::new(top, options.seed, traced), rate, limits, recorder, console));
    NOTES.set(Notes { seed: options.seed, artifact_stem: options.files.clone(), ..Notes::default() });

    kernel::set_current(Some(Rc::clone(&kernel)));
    guarded(|| {
        for &(name, value) in &options.straps {
            value.write(
                kernel.dut.words(),
                top.port(name).unwrap_or_else(|| panic!("{} has no {name} to strap", top.name())),
            );
        }
        options.plusargs.iter().for_each(|plusarg| kernel.dut.add_plusarg(plusarg));
        float_pads(&kernel, options.seed);
        drive(&kernel, body);
        kernel.judge_last_reads();
    });
    // A panic may have left another clock current.
    kernel.current.set(0);
    for clock in kernel.idle_clocks() {
        advise(format!("{clock} clocks flops and never changed: give it a clock"));
    }
    let log = kernel.console.borrow_mut().close();
    let mut notes = NOTES.take();
    match log {
        Some(Ok(path)) => notes.artifacts.push(path),
        Some(Err(error)) => notes.warnings.push(error),
        None => {}
    }
    let verdict = kernel.failure();
    let failure = verdict.clone().map(|Verdict { cycle, ps, message }| {
        let mut context: Vec<String> = notes.context.iter().filter_map(|line| guarded(line).flatten()).collect();
        context.extend(
            notes
                .advice
                .iter()
                .filter(|advice| !advice.starts_with(RTL_WARNS))
                .map(|advice| format!("warning: {advice}")),
        );
        context.extend(kernel.console.borrow().tail(&message));
        Failure { cycle, time: from_ps(ps), message, context }
    });
    let (cycles, checks, end_ps) = (kernel.main.now(), kernel.checks.get(), kernel.time_ps());
    let mut coverage = Coverage::new();
    notes.coverage.drain(..).for_each(|collect| collect(&mut coverage));
    if traced && failure.is_some() {
        guarded(|| kernel.trail_off(FAILURE_AFTERMATH));
    }
    kernel.domains().for_each(kernel::Domain::dismantle);
    kernel::set_current(None);

    let kernel = Rc::into_inner(kernel).expect("only this thread's slot shared the kernel");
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
        let view = view(recorder.from_ps, end_ps, verdict, rate);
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
        printed: kernel.console.into_inner().into_lines(),
        code_coverage,
        advice: notes.advice,
    }
}

fn open_recorder(stem: &Path, from_ps: u64) -> io::Result<Recorder> {
    let dir = stem.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(dir)?;
    Recorder::new(dir, from_ps)
}

/// A pass is shown whole; a failure with about as much before it as a short bus transfer takes.
fn view(first_ps: u64, end_ps: u64, failure: Option<Verdict>, rate: Rate) -> View {
    let Some(Verdict { ps, message, .. }) = failure else { return View { from: first_ps, to: end_ps, failure: None } };
    let from = ps.saturating_sub(to_ps(crate::time::us(100))).max(first_ps).min(ps);
    View { from, to: ps + (ps - from) / 8 + rate.edge_ps(2 * FAILURE_AFTERMATH), failure: Some((ps, message)) }
}

/// Takes turns between tokio, until no task is ready, and the clock loop, until one is.
fn drive(kernel: &Kernel, body: Body<'_>) {
    let runtime =
        tokio::runtime::Builder::new_current_thread().build().expect("a runtime with no drivers needs no resources");
    let ready = ready_count();
    let mut scenario = pin!(supervised(body));
    let (mut last_moment, mut rounds) = (kernel.moment(), 0);
    let take_turns = poll_fn(|context| {
        if scenario.as_mut().poll(context).is_ready() {
            return Poll::Ready(());
        }
        kernel.run_until(|| ready.load(Relaxed) > 0);
        rounds = if std::mem::replace(&mut last_moment, kernel.moment()) == kernel.moment() { rounds + 1 } else { 0 };
        if rounds > MOST_ROUNDS {
            kernel.fail("hang: tasks keep waking each other and no time passes".into());
        }
        context.waker().wake_by_ref();
        if kernel.failed() { Poll::Ready(()) } else { Poll::Pending }
    });
    tokio::task::LocalSet::new().block_on(&runtime, take_turns);
}
