//! Stands in for libtest in a target with `harness = false`.

mod args;
mod printer;
#[cfg(test)]
mod tests;

use crate::output::{replace, streams::print_bytes};
use anyhow::Result;
use args::Args;
use clap::Parser;
use printer::{Printer, Sink, Verdict};
use rand::{SeedableRng, seq::SliceRandom};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A test's name, and how to run it.
pub type Trial<'a> = (String, Box<dyn FnOnce() -> Result<(), String> + Send + 'a>);

/// Does what the command line says. Returns whether every test passed.
pub fn main(trials: Vec<Trial<'_>>) -> Result<bool> {
    run_all(&Args::try_parse()?, trials, &|text| print_bytes(text.as_bytes()))
}

fn run_all(args: &Args, mut trials: Vec<Trial<'_>>, sink: Sink<'_>) -> Result<bool> {
    let (all, started) = (trials.len(), Instant::now());
    trials.retain(|(name, _)| args.selects(name));
    let (printer, filtered_out) = (Printer { args, sink }, all - trials.len());
    if args.list {
        printer.list(&trials.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>());
        return Ok(true);
    }
    let (threads, time_limit, seed) = (args.threads()?.min(trials.len()), args.time_limit()?, args.shuffle_seed()?);
    if let Some(seed) = seed {
        trials.shuffle(&mut rand_chacha::ChaCha8Rng::seed_from_u64(seed));
    }
    printer.begin(trials.len(), seed);

    trials.reverse();
    let (waiting, verdicts) = (Mutex::new(trials), Mutex::new(Vec::new()));
    let work = || {
        for (name, test) in std::iter::from_fn(|| lock(&waiting).pop()) {
            printer.start(&name);
            let started = Instant::now();
            let result = args.runs_tests().then(|| run(test, time_limit));
            let verdict = Verdict { name, result, time: started.elapsed() };
            printer.verdict(&verdict);
            if args.fail_fast && verdict.failure().is_some() {
                lock(&waiting).clear();
            }
            lock(&verdicts).push(verdict);
        }
    };
    std::thread::scope(|scope| {
        (1..threads).for_each(|_| drop(scope.spawn(work)));
        work();
    });

    let verdicts = lock(&verdicts);
    printer.end(&verdicts, filtered_out, started.elapsed())?;
    if let Some(path) = &args.logfile {
        let line = |test: &Verdict| format!("{} {}\n", test.word(["ok", "failed", "ignored"]), test.name);
        replace(path, verdicts.iter().map(line).collect::<String>().as_bytes())?;
    }
    Ok(verdicts.iter().all(|verdict| verdict.failure().is_none()))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn run(test: impl FnOnce() -> Result<(), String>, time_limit: Duration) -> Result<(), String> {
    let started = Instant::now();
    catch_unwind(AssertUnwindSafe(test)).unwrap_or_else(|_| Err("it panicked, as standard error shows".into()))?;
    if started.elapsed() > time_limit {
        Err(format!("it took longer than the limit of {time_limit:?}"))
    } else {
        Ok(())
    }
}
