//! What goes into a simulation, and what comes of it.

use crate::run_record::Coverage;
use crate::time::show;
use crate::waves::WaveFormat;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;
use tracing::level_filters::LevelFilter;
use verilator_sys::Top;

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
    /// The kind of file for those, and for a failure's.
    pub wave_format: WaveFormat,
    /// With `waves`, the simulated time at which recording starts.
    pub waves_from: Duration,
    /// And at which it ends.
    pub waves_to: Option<Duration>,
    /// How much goes into the log, which a pass then leaves too. With `None`, a failure leaves it at `INFO`.
    pub log: Option<LevelFilter>,
    /// Another build of the RTL to use, with at least the same ports.
    pub top: Option<&'static Top>,
    /// Inputs to set before power-up, by name, such as one that only that other build has.
    pub straps: Vec<(&'static str, u64)>,
    /// For the RTL's `$test$plusargs` and `$value$plusargs`: each is `NAME` or `NAME=VALUE`.
    pub plusargs: Vec<String>,
    /// Makes a random scenario search, guided by coverage, for this much real time.
    pub explore: Option<Duration>,
    /// Whether a failure is shrunk, and run again for its waves and log.
    #[doc(hidden)]
    pub follows_up: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            time_limit: Duration::from_secs(1),
            cycle_limit: None,
            files: None,
            waves: false,
            wave_format: WaveFormat::Vcd,
            waves_from: Duration::ZERO,
            waves_to: None,
            log: None,
            top: None,
            straps: Vec::new(),
            plusargs: Vec::new(),
            explore: None,
            follows_up: true,
        }
    }
}

impl Options {
    /// A copy with changes, since other crates cannot write `Options { seed, ..options }`.
    #[doc(hidden)]
    pub fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut copy = self.clone();
        change(&mut copy);
        copy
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
    #[doc(hidden)]
    pub extras: Extras,
}

/// What only the bench's own commands need of an outcome.
#[derive(Debug, Default)]
pub struct Extras {
    pub code_coverage: Coverage,
    /// Those of the warnings that are about the bench or come from the RTL.
    pub advice: Vec<String>,
    /// What a search did.
    pub summary: Option<String>,
    /// What the failure shares with others of the same bug. Shrinking leaves it as it was.
    pub cause: Option<String>,
    pub log_tail: Vec<String>,
    pub end_ps: u64,
    /// The waves themselves, and a failure's timing diagram.
    pub wave_files: Vec<PathBuf>,
}

impl Outcome {
    /// The same, with the value of a scenario that passed.
    pub(super) fn with<T>(self, value: impl FnOnce() -> T) -> Outcome<T> {
        let Self { result, cycles, checks, warnings, waves, artifacts, coverage, printed, extras } = self;
        Outcome {
            result: result.map(|()| value()),
            cycles,
            checks,
            warnings,
            waves,
            artifacts,
            coverage,
            printed,
            extras,
        }
    }
}
