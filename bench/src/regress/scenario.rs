//! One registered scenario.

use super::rig_runner::RigRunner;
use super::shrink;
use crate::random::Steps;
use crate::simulate::{Options, Outcome};
use std::time::Duration;
use verilator_sys::Top;

pub(super) enum Kind {
    Directed(Box<dyn Fn(&Options) -> Outcome + Send + Sync>),
    Random { runner: RigRunner, steps: usize, strategy: Box<dyn Fn() -> Steps + Send + Sync> },
}

/// A scenario of a [`Suite`](super::Suite).
pub struct Scenario {
    pub(super) chip: &'static str,
    pub(super) name: String,
    pub(super) description: &'static str,
    pub(super) time_limit: Option<Duration>,
    pub(super) plusargs: Vec<String>,
    pub(super) top: Option<&'static Top>,
    pub(super) kind: Kind,
}

impl Scenario {
    /// Its design's name.
    pub fn chip(&self) -> &'static str {
        self.chip
    }

    /// Its own name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Both, as `chip::name`.
    pub fn full_name(&self) -> String {
        format!("{}::{}", self.chip, self.name)
    }

    /// What it shows.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Lets it run for longer, or less long, than [`Options::time_limit`] before it counts as hung.
    pub fn time_limit(&mut self, limit: Duration) -> &mut Self {
        self.time_limit = Some(limit);
        self
    }

    /// Gives the RTL the plusarg `NAME` or `NAME=VALUE` in this scenario, unless `--plusarg` gives it another value.
    pub fn plusarg(&mut self, plusarg: &str) -> &mut Self {
        self.plusargs.push(plusarg.into());
        self
    }

    /// Runs it. Its own seed comes from `options.seed` and its name, so it does not matter what
    /// else runs. A random scenario that fails is shrunk if `options` names files.
    pub fn run(&self, options: &Options) -> Outcome {
        let options = Options {
            seed: own_seed(options.seed, &self.full_name()),
            time_limit: self.time_limit.unwrap_or(options.time_limit),
            plusargs: [&options.plusargs[..], &self.plusargs].concat(),
            top: options.top.or(self.top),
            ..options.clone()
        };
        match &self.kind {
            Kind::Directed(run) => run(&options),
            Kind::Random { runner, steps, strategy } => shrink::run(*runner, &options, *steps, strategy()),
        }
    }
}

/// FNV-1a. Saved seeds depend on it, so it must never change.
pub(super) fn own_seed(seed: u64, name: &str) -> u64 {
    seed.to_le_bytes()
        .iter()
        .chain(name.as_bytes())
        .fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
