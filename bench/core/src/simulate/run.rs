//! One run of one build of the RTL.

use super::outcome::{Failure, Options, Outcome};
use crate::code_coverage;
use crate::kernel::{self, Console, Kernel, Limits, RTL_WARNS, Recorder, Verdict};
use crate::output::lost_file;
use crate::paths::folder_of;
use crate::run_record::{Coverage, RECORD, RunRecord, advise};
use crate::sim::float_pads;
use crate::sim::task::{guarded, ready_count, supervised};
use crate::time::{Rate, from_ps, to_ps};
use crate::waves::{self, View};
use anyhow::Result;
use std::future::{Future, poll_fn};
use std::io;
use std::path::Path;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::task::Poll;
use verilator_sys::{Dut, Top, Value};

/// A failure's waves end this many clocks after it.
const FAILURE_AFTERMATH: u64 = 16;
/// Tasks that wake each other this often within one cycle will never let it end.
const MOST_ROUNDS: u32 = 1_000_000;

pub type Body<'a> = Pin<Box<dyn Future<Output = Result<()>> + 'a>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// With no coverage, if the top has such a build. Otherwise the same as `Counting`.
    Plain,
    Counting,
    /// In picoseconds.
    TracedFrom(u64),
}

pub fn run(top: &'static Top, rate: Rate, options: &Options, build: Build, body: Body<'_>) -> Outcome {
    let trace_from = if let Build::TracedFrom(ps) = build { Some(ps) } else { None };
    let stem = options.files.as_deref();
    let (recorder, mut problem) = match stem.zip(trace_from).map(|(stem, from)| open_recorder(stem, from)).transpose() {
        Ok(recorder) => (recorder, None),
        Err(error) => (None, Some(error)),
    };
    let traced = recorder.is_some();
    let limits = Limits::new(to_ps(options.time_limit), options.cycle_limit.unwrap_or(u64::MAX));
    let console = Console::new(options.files.clone());
    let plain = (build == Build::Plain).then(|| Dut::plain(top, options.seed)).flatten();
    let counts_code = top.has_coverage() && plain.is_none() && !traced;
    let dut = plain.unwrap_or_else(|| Dut::new(top, options.seed, traced));
    let kernel = Rc::new(Kernel::new(dut, rate, limits, recorder, console, counts_code));
    RECORD.set(RunRecord { seed: options.seed, artifact_stem: options.files.clone(), ..RunRecord::default() });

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
    let mut record = RECORD.take();
    match log {
        Some(Ok(path)) => record.artifacts.push(path),
        Some(Err(error)) => record.warnings.push(error),
        None => {}
    }
    let verdict = kernel.failure();
    let failure = verdict.clone().map(|Verdict { cycle, ps, message }| {
        let mut context: Vec<String> = record.context.iter().filter_map(|line| guarded(line).flatten()).collect();
        context.extend(
            record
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
    record.coverage.drain(..).for_each(|collect| collect(&mut coverage));
    if traced && failure.is_some() {
        guarded(|| kernel.trail_off(FAILURE_AFTERMATH));
    }
    kernel.domains().for_each(kernel::Domain::dismantle);
    kernel::set_current(None);

    let kernel = Rc::into_inner(kernel).expect("only this thread's slot shared the kernel");
    let mut code_coverage = record.lines_at_power_up;
    if counts_code && let Err(error) = code_coverage::add_counts(&kernel.dut, &mut code_coverage) {
        record.warnings.push(lost_file("the code coverage to a temporary file", format_args!("{error:#}")));
    }
    let traced_whole = kernel.dut.close_trace();
    drop(kernel.dut);
    let waves = kernel.recorder.zip(stem).and_then(|(recorder, stem)| {
        let recorder = recorder.into_inner();
        let view = view(recorder.from_ps, end_ps, verdict, rate);
        traced_whole.and_then(|()| waves::write(recorder, top, stem, view)).map_err(|error| problem = Some(error)).ok()
    });
    let lost_waves = |(error, stem)| lost_file(format_args!("the waves in {}", folder_of(stem).display()), error);
    record.warnings.extend(problem.zip(stem).map(lost_waves));
    Outcome {
        result: failure.map_or(Ok(()), Err),
        cycles,
        checks,
        warnings: record.warnings,
        waves,
        artifacts: record.artifacts,
        coverage,
        printed: kernel.console.into_inner().into_lines(),
        code_coverage,
        advice: record.advice,
        summary: None,
    }
}

fn open_recorder(stem: &Path, from_ps: u64) -> io::Result<Recorder> {
    std::fs::create_dir_all(folder_of(stem))?;
    Recorder::new(folder_of(stem), from_ps)
}

/// A pass is shown whole; a failure with about as much before it as a short serial transfer takes.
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
