//! Runs scripts and the standard scenarios on a design whose type is not known.

use super::{LONGEST_RUN, Script, ScriptLines, Vocabulary};
use crate::stage::Stage;
use anyhow::Result;
use neckboard_core::random::Sequence;
use neckboard_core::regress::{Entry, FileRunner, Scenario, Suite};
use neckboard_core::{Options, Outcome};
use proptest::prelude::*;
use std::path::Path;
use std::pin::Pin;

/// A scenario that needs only a [`Stage`].
pub type Body<'a> = dyn Fn(Stage) -> Pin<Box<dyn Future<Output = Result<()>> + 'a>> + 'a;

/// How to run such a scenario on one design.
#[derive(Clone, Copy)]
pub struct Host {
    /// Simulates the design, and gives the body its stage.
    pub simulate: fn(&Options, &Body<'_>) -> Outcome,
    /// The steps that its other agents add to scripts.
    pub vocabulary: Vocabulary,
}

impl Host {
    /// Lets `design` run scripts, by command and as saved regressions.
    pub fn attach(self, suite: &mut Suite, design: &str) {
        suite.attach(design, self);
        suite.add_file_runner(design, FileRunner { extension: "script", command: "script", run: run_saved });
    }

    pub(crate) fn of(entry: &Entry) -> Self {
        *entry.attachment().expect("a suite with I²C gives every design a host")
    }

    pub(crate) fn run(self, options: &Options, body: impl AsyncFn(&Stage) -> Result<()>) -> Outcome {
        let body = &body;
        (self.simulate)(options, &|stage| Box::pin(async move { body(&stage).await }))
    }

    /// Like `run`, with the time that a script or a capture may take.
    pub(crate) fn run_long(self, mut options: Options, body: impl AsyncFn(&Stage) -> Result<()>) -> Outcome {
        options.time_limit = 2 * LONGEST_RUN;
        self.run(&options, body)
    }

    /// Adds a scenario of `count` random steps, each of which is text in the script language.
    pub fn add_random<'a>(
        self,
        suite: &'a mut Suite,
        design: &str,
        title: (&str, &'static str),
        count: usize,
        strategy: impl Fn() -> BoxedStrategy<String> + Send + Sync + 'static,
    ) -> &'a mut Scenario {
        let play = move |options: &Options, steps: &dyn Fn() -> Sequence<ScriptLines>| {
            self.run(options, async |stage| Script::of_steps(steps(), self.vocabulary)?.run(stage, drop).await)
        };
        suite.add_random(design, title, count, move || strategy().prop_map_into().boxed(), play)
    }
}

fn run_saved(entry: &Entry, path: &Path, out: &Path, name: &str) -> Result<Outcome> {
    let host = Host::of(entry);
    let script = Script::open(path, host.vocabulary)?;
    Ok(host.run_long(entry.options(out, name, script.seed().unwrap_or(1)), async |stage| script.run(stage, drop).await))
}
