//! One run of one build of the RTL.

use super::guard::guarded;
use super::outcome::{Extras, Failure, Options, Outcome};
use super::subscriber::ToLog;
use crate::code_coverage;
use crate::kernel::{self, Kernel, Limits, Log, RTL_WARNS, Verdict};
use crate::output::lost_file;
use crate::paths::folder_of;
use crate::run_record::{Coverage, RECORD, RunRecord, advise};
use crate::sim::float_pads;
use crate::time::{Rate, from_ps, show, to_ps};
use crate::waves::{Recorded, Recorder, SMALLER, View};
use anyhow::Result;
use std::io::ErrorKind;
use std::ops::RangeInclusive;
use std::path::Path;
use std::pin::Pin;
use tracing::Level;
use tracing::level_filters::LevelFilter;
use verilator_sys::{Dut, Top, Value};

pub const NO_WAVES: &str = "no good waves";

/// A failure's waves end this many clocks after it.
const FAILURE_AFTERMATH: u64 = 16;
/// GTKWave shows no more than this many before it at first.
const SHOWN_CLOCKS: u64 = 1200;

pub type Body<'a> = Pin<Box<dyn Future<Output = Result<()>> + 'a>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// With no coverage, if the top has such a build. Otherwise the same as `Counting`.
    Plain,
    Counting,
    /// From one time to another, in picoseconds, and with the log.
    Traced(u64, u64),
}

pub fn run(top: &'static Top, rate: Rate, options: &Options, build: Build, body: Body<'_>) -> Outcome {
    let stem = options.files.as_deref();
    let recorder = match (stem, build) {
        (Some(stem), Build::Traced(from, to)) => Some(Recorder::new(top, stem, options.wave_format, from..=to)),
        _ => None,
    };
    let (traced, level) = (recorder.is_some(), options.log.unwrap_or(LevelFilter::INFO));
    // Any other run has no subscriber, so an event costs it one comparison.
    let is_logged = traced || options.log.is_some() && stem.is_some();
    let subscription = is_logged.then(|| tracing::subscriber::set_default(ToLog(level)));
    let limits = Limits::new(to_ps(options.time_limit), options.cycle_limit.unwrap_or(u64::MAX));
    let log = Log::new(options.files.clone(), level);
    let plain = (build == Build::Plain).then(|| Dut::plain(top, options.seed)).flatten();
    let counts_code = top.has_coverage() && plain.is_none() && !traced;
    let dut = plain.unwrap_or_else(|| Dut::new(top, options.seed, traced));
    let mut kernel = Kernel::new(dut, rate, limits, recorder, log, counts_code);
    RECORD.set(RunRecord { seed: options.seed, artifact_stem: options.files.clone(), ..RunRecord::default() });

    kernel.as_current(|| play(&kernel, options, body));
    drop(subscription);
    let verdict = kernel.failure();
    let log_tail = verdict.as_ref().map(|verdict| kernel.log.borrow_mut().tail(&verdict.message)).unwrap_or_default();
    if is_logged {
        let (ps, level, text) = verdict
            .as_ref()
            .map_or((kernel.time_ps(), Level::INFO, "passed"), |verdict| (verdict.ps, Level::ERROR, &verdict.message));
        kernel.log.borrow_mut().add(ps, level, "bench", text);
    }
    let log = kernel.log.borrow_mut().close(verdict.is_some() || options.log.is_some());
    let mut record = RECORD.take();
    match log {
        Some(Ok(path)) => record.artifacts.push(path),
        Some(Err(error)) => record.warnings.push(error),
        None => {}
    }
    let failure = verdict.clone().map(|Verdict { cycle, ps, message }| {
        let mut context: Vec<String> =
            kernel.as_current(|| record.context.iter().filter_map(|line| guarded(line).flatten()).collect());
        context.extend(
            record
                .advice
                .iter()
                .filter(|advice| !advice.starts_with(RTL_WARNS))
                .map(|advice| format!("warning: {advice}")),
        );
        Failure { cycle, time: from_ps(ps), message, context }
    });
    let (cycles, checks, end_ps) = (kernel.main.now(), kernel.checks.get(), kernel.time_ps());
    let mut coverage = Coverage::new();
    kernel.as_current(|| {
        record.coverage.drain(..).for_each(|collect| collect(&mut coverage));
        if traced && failure.is_some() {
            guarded(|| kernel.trail_off(FAILURE_AFTERMATH));
        }
        kernel.domains().for_each(kernel::Domain::dismantle);
    });

    let mut code_coverage = record.lines_at_power_up;
    if counts_code && let Err(error) = code_coverage::add_counts(&kernel.dut, &mut code_coverage) {
        record.warnings.push(lost_file("the code coverage to a temporary file", format_args!("{error:#}")));
    }
    let recorded = kernel.recorder.take().zip(stem).and_then(|(recorder, stem)| {
        let finished = finish_waves(&kernel, recorder.into_inner(), stem, end_ps, verdict);
        finished.map_err(|warning| record.warnings.push(warning)).ok()
    });
    let (waves, wave_files) = recorded
        .map(|Recorded { view, waves, diagram }| (Some(view), [waves].into_iter().chain(diagram).collect()))
        .unwrap_or_default();
    Outcome {
        result: failure.map_or(Ok(()), Err),
        cycles,
        checks,
        warnings: record.warnings,
        waves,
        artifacts: record.artifacts,
        coverage,
        printed: kernel.log.get_mut().take_lines(),
        extras: Extras { code_coverage, advice: record.advice, log_tail, end_ps, wave_files, ..Extras::default() },
    }
}

fn play(kernel: &Kernel, options: &Options, mut body: Body<'_>) {
    let top = kernel.dut.top();
    guarded(|| {
        for &(name, value) in &options.straps {
            value.write(
                kernel.dut.words(),
                top.port(name).unwrap_or_else(|| panic!("{} has no {name} to strap", top.name())),
            );
        }
        options.plusargs.iter().for_each(|plusarg| kernel.dut.add_plusarg(plusarg));
        float_pads(kernel, options.seed);
        kernel.run_scenario(body.as_mut());
    });
    // A panic may have left another clock current.
    kernel.current.set(0);
    guarded(|| {
        drop(body);
        kernel.end_forks();
        kernel.judge_last_reads();
    });
    for clock in kernel.idle_clocks() {
        advise(format!("{clock} clocks flops and never changed: give it a clock"));
    }
}

/// An error is the warning that says why there are none.
fn finish_waves(
    kernel: &Kernel,
    recorder: Recorder,
    stem: &Path,
    end_ps: u64,
    failure: Option<Verdict>,
) -> Result<Recorded, String> {
    let view = view(kernel, &recorder.window, end_ps, failure);
    let recorded = recorder.finish(&kernel.dut, &view).map_err(|error| {
        let is_size =
            matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::FileTooLarge | ErrorKind::QuotaExceeded);
        let hint = if is_size { format!("; {SMALLER}") } else { String::new() };
        lost_file(format_args!("the waves in {}", folder_of(stem).display()), format_args!("{error}{hint}"))
    })?;
    recorded.ok_or_else(|| {
        format!("{NO_WAVES}: the run ended at {}, and had no clock edge in their window", show(from_ps(end_ps)))
    })
}

/// A pass is shown whole; a failure with about as much before it as a short serial transfer takes.
fn view(kernel: &Kernel, window: &RangeInclusive<u64>, end_ps: u64, failure: Option<Verdict>) -> View {
    let (first, clocks) = (*window.start(), kernel.clock_pins());
    let Some(Verdict { ps, message, .. }) = failure.filter(|verdict| verdict.ps <= *window.end() && end_ps >= first)
    else {
        return View { from: first, to: end_ps.min(*window.end()).max(first), failure: None, clocks };
    };
    let period = clocks[0].period_ps;
    let from = ps.saturating_sub(to_ps(crate::time::us(100)).min(SHOWN_CLOCKS * period)).max(first).min(ps);
    View { from, to: ps + (ps - from) / 8 + FAILURE_AFTERMATH * period, failure: Some((ps, message)), clocks }
}
