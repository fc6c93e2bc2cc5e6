//! libtest's formats, which editors and CI servers read.

use super::args::{Args, Format};
use crate::regress::junit;
use crate::regress::results::Run;
use anyhow::Result;
use clap::ColorChoice;
use serde_json::json;
use std::io::IsTerminal;
use std::time::Duration;

pub struct Verdict {
    pub name: String,
    /// `None` if it was ignored.
    pub result: Option<Result<(), String>>,
    pub time: Duration,
}

impl Verdict {
    pub fn failure(&self) -> Option<&String> {
        self.result.as_ref()?.as_ref().err()
    }

    /// The one of `words` for a pass, a failure or an ignored test.
    pub fn word<'a>(&self, words: [&'a str; 3]) -> &'a str {
        words[self.result.as_ref().map_or(2, |result| result.is_err().into())]
    }
}

pub type Sink<'a> = &'a (dyn Fn(&str) + Sync);

pub struct Printer<'a> {
    pub args: &'a Args,
    pub sink: Sink<'a>,
}

fn tests(count: usize) -> String {
    format!("{count} test{}", if count == 1 { "" } else { "s" })
}

impl Printer<'_> {
    fn line(&self, text: impl std::fmt::Display) {
        (self.sink)(&format!("{text}\n"));
    }

    fn paint(&self, word: &str) -> String {
        let is_coloured = match self.args.color {
            ColorChoice::Auto => std::io::stdout().is_terminal(),
            choice => choice == ColorChoice::Always,
        };
        let colour = if word.starts_with('F') { 31 } else { 32 + u8::from(word.starts_with('i')) };
        if is_coloured { format!("\x1b[{colour}m{word}\x1b[0m") } else { word.into() }
    }

    pub fn list(&self, names: &[&str]) {
        let format = self.args.format();
        for name in names {
            match format {
                Format::Json => {
                    self.line(json!({"type": "test", "event": "discovered", "name": name, "ignore": false}))
                }
                _ => self.line(format_args!("{name}: test")),
            }
        }
        if format == Format::Pretty {
            self.line(format_args!("{}{}, 0 benchmarks", if names.is_empty() { "" } else { "\n" }, tests(names.len())));
        }
    }

    pub fn begin(&self, count: usize, seed: Option<u64>) {
        match self.args.format() {
            Format::Pretty | Format::Terse => {
                let seed = seed.map(|seed| format!(" (shuffle seed: {seed})")).unwrap_or_default();
                self.line(format_args!("\nrunning {}{seed}", tests(count)));
            }
            Format::Json => {
                let mut event = json!({"type": "suite", "event": "started", "test_count": count});
                seed.into_iter().for_each(|seed| event["shuffle_seed"] = seed.into());
                self.line(event);
            }
            Format::Junit => {}
        }
    }

    pub fn start(&self, name: &str) {
        if self.args.format() == Format::Json {
            self.line(json!({"type": "test", "event": "started", "name": name}));
        }
    }

    pub fn verdict(&self, verdict: &Verdict) {
        let (name, seconds) = (&verdict.name, self.args.shows_times().then_some(verdict.time.as_secs_f64()));
        match self.args.format() {
            Format::Pretty => {
                let time = seconds.map(|seconds| format!(" <{seconds:.3}s>")).unwrap_or_default();
                self.line(format_args!(
                    "test {name} ... {}{time}",
                    self.paint(verdict.word(["ok", "FAILED", "ignored"]))
                ));
            }
            Format::Terse => (self.sink)(&self.paint(verdict.word([".", "F", "i"]))),
            Format::Json => {
                let mut event =
                    json!({"type": "test", "name": name, "event": verdict.word(["ok", "failed", "ignored"])});
                seconds.into_iter().for_each(|seconds| event["exec_time"] = seconds.into());
                verdict.failure().into_iter().for_each(|failure| event["stdout"] = failure.as_str().into());
                self.line(event);
            }
            Format::Junit => {}
        }
    }

    pub fn end(&self, verdicts: &[Verdict], filtered_out: usize, time: Duration) -> Result<()> {
        let failures: Vec<_> = verdicts.iter().filter_map(|test| Some((&test.name, test.failure()?))).collect();
        let (failed, ignored) = (failures.len(), verdicts.iter().filter(|test| test.result.is_none()).count());
        let (passed, seconds) = (verdicts.len() - failed - ignored, time.as_secs_f64());
        match self.args.format() {
            Format::Pretty | Format::Terse => {
                if failed > 0 {
                    self.line("\nfailures:\n");
                    failures
                        .iter()
                        .for_each(|(name, failure)| self.line(format_args!("---- {name} ----\n{failure}\n")));
                    self.line("\nfailures:");
                    failures.iter().for_each(|(name, _)| self.line(format_args!("    {name}")));
                }
                self.line(format_args!(
                    "\ntest result: {}. {passed} passed; {failed} failed; {ignored} ignored; 0 measured; \
                     {filtered_out} filtered out; finished in {seconds:.2}s\n",
                    self.paint(if failed > 0 { "FAILED" } else { "ok" })
                ));
            }
            Format::Json => self.line(json!({
                "type": "suite", "event": if failed > 0 { "failed" } else { "ok" }, "passed": passed, "failed": failed,
                "ignored": ignored, "measured": 0, "filtered_out": filtered_out, "exec_time": seconds,
            })),
            Format::Junit => {
                let runs: Vec<Run> = verdicts.iter().filter(|test| test.result.is_some()).map(as_run).collect();
                self.line(String::from_utf8_lossy(&junit::render(&runs, |run| run.scenario.clone())?));
            }
        }
        Ok(())
    }
}

fn as_run(verdict: &Verdict) -> Run {
    let (chip, scenario) = verdict.name.split_once("::").unwrap_or(("", &verdict.name));
    Run {
        chip: chip.into(),
        scenario: scenario.into(),
        passed: verdict.failure().is_none(),
        finished: true,
        wall_s: verdict.time.as_secs_f64(),
        failure: verdict.failure().cloned(),
        ..Run::default()
    }
}
