//! libtest's command line. Its unstable flags need no `-Z` here.

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Pretty,
    Terse,
    Json,
    Junit,
}

#[derive(Parser)]
#[command(about = "Runs each scenario as a test", args_override_self = true)]
pub struct Args {
    /// Only tests with one of these in their names
    filters: Vec<String>,
    /// Leave out tests with this in their names
    #[arg(long, value_name = "FILTER")]
    skip: Vec<String>,
    /// Filters are whole names
    #[arg(long)]
    exact: bool,
    /// List the tests and run none
    #[arg(long)]
    pub list: bool,
    /// Start no more tests once one has failed
    #[arg(long)]
    pub fail_fast: bool,
    /// Tests at a time [default: RUST_TEST_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    test_threads: Option<NonZeroUsize>,
    /// The same as --format terse
    #[arg(long, short)]
    quiet: bool,
    /// How to print the results [default: pretty]
    #[arg(long)]
    format: Option<Format>,
    /// Whether to colour verdicts
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: clap::ColorChoice,
    /// Also write each verdict to this file
    #[arg(long, value_name = "PATH")]
    pub logfile: Option<PathBuf>,
    /// Show how long each test took
    #[arg(long)]
    report_time: bool,
    /// Fail a test that takes longer than the second number of ms in RUST_TEST_TIME_INTEGRATION, or 1 s
    #[arg(long)]
    ensure_time: bool,
    /// Run the tests in a random order
    #[arg(long)]
    shuffle: bool,
    /// Run the tests in the order that this gives
    #[arg(long, value_name = "SEED")]
    shuffle_seed: Option<u64>,
    /// Only ignored tests, of which there are none
    #[arg(long, conflicts_with = "include_ignored")]
    ignored: bool,
    /// Only benchmarks, of which there are none
    #[arg(long)]
    bench: bool,
    /// Tests too, with --bench
    #[arg(long)]
    test: bool,
    #[command(flatten)]
    _no_effect: NoEffect,
}

#[derive(clap::Args)]
#[command(next_help_heading = "With no effect, since no test is ignored and no output is captured")]
struct NoEffect {
    #[arg(long)]
    include_ignored: bool,
    #[arg(long, visible_alias = "nocapture")]
    no_capture: bool,
    #[arg(long)]
    show_output: bool,
    #[arg(long)]
    exclude_should_panic: bool,
    #[arg(long)]
    force_run_in_process: bool,
    #[arg(short = 'Z', value_parser = ["unstable-options"])]
    unstable: Option<String>,
}

fn from_environment<T: FromStr>(name: &str, part: fn(&str) -> &str) -> Result<Option<T>> {
    let parse = |text: String| part(&text).trim().parse().ok().with_context(|| format!("{name} cannot be {text:?}"));
    std::env::var(name).ok().map(parse).transpose()
}

impl Args {
    pub fn selects(&self, name: &str) -> bool {
        let matches = |filter: &String| if self.exact { name == filter } else { name.contains(filter) };
        !self.ignored && (self.filters.is_empty() || self.filters.iter().any(matches)) && !self.skip.iter().any(matches)
    }

    pub fn runs_tests(&self) -> bool {
        self.test || !self.bench
    }

    pub fn format(&self) -> Format {
        self.format.unwrap_or(if self.quiet { Format::Terse } else { Format::Pretty })
    }

    pub fn shows_times(&self) -> bool {
        self.report_time || self.ensure_time
    }

    pub fn threads(&self) -> Result<usize> {
        let asked = self.test_threads.map_or_else(|| from_environment("RUST_TEST_THREADS", str::trim), |n| Ok(Some(n)));
        Ok(asked?.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get))
    }

    pub fn time_limit(&self) -> Result<Duration> {
        if !self.ensure_time {
            return Ok(Duration::MAX);
        }
        let limit = from_environment("RUST_TEST_TIME_INTEGRATION", |text| text.rsplit(',').next().unwrap_or(text))?;
        Ok(Duration::from_millis(limit.unwrap_or(1000)))
    }

    pub fn shuffle_seed(&self) -> Result<Option<u64>> {
        let shuffles = self.shuffle || std::env::var("RUST_TEST_SHUFFLE").is_ok_and(|value| value != "0");
        let now = || SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() as u64;
        Ok(self.shuffle_seed.or(from_environment("RUST_TEST_SHUFFLE_SEED", str::trim)?).or(shuffles.then(now)))
    }
}
