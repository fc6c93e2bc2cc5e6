//! One registered scenario.

use crate::paths::fingerprint;
use crate::simulate::{Options, Outcome};
use anyhow::Result;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use verilator_sys::Top;

pub(super) type Run = dyn Fn(&Options) -> Outcome + Send + Sync;
pub(super) type Replay = dyn Fn(&Options, &Path) -> Result<Outcome> + Send + Sync;

/// What all the builds of a sweep have in common.
pub(super) struct Body {
    pub name: String,
    pub description: &'static str,
    pub run: Box<Run>,
    /// For a random scenario: the extension of its saved cases, and how to run one.
    pub replay: Option<(&'static str, Box<Replay>)>,
    pub settings: Mutex<Settings>,
}

#[derive(Clone, Default)]
pub(super) struct Settings {
    time_limit: Option<Duration>,
    plusargs: Vec<String>,
}

/// A scenario of a suite.
pub struct Scenario {
    pub(super) chip: &'static str,
    pub(super) top: Option<&'static Top>,
    pub(super) body: Arc<Body>,
}

impl Scenario {
    /// Its design's name.
    pub fn chip(&self) -> &'static str {
        self.chip
    }

    /// Its own name.
    pub fn name(&self) -> &str {
        &self.body.name
    }

    /// Both, as `chip::name`.
    pub fn full_name(&self) -> String {
        format!("{}::{}", self.chip, self.name())
    }

    /// What it shows.
    pub fn description(&self) -> &'static str {
        self.body.description
    }

    fn settings(&self) -> impl std::ops::DerefMut<Target = Settings> {
        self.body.settings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Lets it run for longer, or less long, than [`Options::time_limit`] before it counts as hung.
    pub fn time_limit(&mut self, limit: Duration) -> &mut Self {
        self.settings().time_limit = Some(limit);
        self
    }

    /// Gives the RTL the plusarg `NAME` or `NAME=VALUE` in this scenario, unless `--plusarg` gives it another value.
    pub fn plusarg(&mut self, plusarg: &str) -> &mut Self {
        self.settings().plusargs.push(plusarg.into());
        self
    }

    /// Runs it. Its own seed comes from `options.seed` and its name, so it does not matter what
    /// else runs. A random scenario that fails is shrunk if `options` names files.
    pub fn run(&self, options: &Options) -> Outcome {
        (self.body.run)(&self.own_options(options))
    }

    pub(super) fn own_options(&self, options: &Options) -> Options {
        let Settings { time_limit, plusargs } = self.settings().clone();
        options.changed(|own| {
            own.seed = fingerprint(options.seed, self.full_name().as_bytes());
            own.time_limit = time_limit.unwrap_or(options.time_limit);
            own.plusargs.extend(plusargs);
            own.top = options.top.or(self.top);
        })
    }

    pub(crate) fn is_random(&self) -> bool {
        self.body.replay.is_some()
    }

    /// Whether a file is, by its extension, a saved case of this scenario's kind of step.
    pub(super) fn saves_as(&self, path: &Path) -> bool {
        self.body
            .replay
            .as_ref()
            .is_some_and(|(extension, _)| path.extension().is_some_and(|found| found == *extension))
    }
}
