//! Registering designs and scenarios.

use super::entry::{Entry, FileRunner};
use super::scenario::{Body, Replay, Run, Scenario};
use super::testplan::Testplan;
use super::waivers::Waiver;
use crate::input::quote;
use crate::random::{self, Sequence, Step};
use crate::simulate::{Environment, Options, Outcome, simulate};
use anyhow::{Result, anyhow};
use proptest::strategy::BoxedStrategy;
use std::any::Any;
use std::sync::Arc;
use verilator_sys::Top;

/// Every design and scenario of a project. A design is named by its [`Environment::NAME`].
pub struct Suite {
    pub(crate) program: &'static str,
    pub(crate) entries: Vec<Entry>,
    pub(crate) waivers: Vec<Waiver>,
    scenarios: Vec<Scenario>,
}

impl Suite {
    /// An empty suite. `program` is the command that messages tell users to type. If it is empty,
    /// they name `cargo test`.
    pub fn new(program: &'static str) -> Self {
        Self { program, entries: Vec::new(), waivers: Vec::new(), scenarios: Vec::new() }
    }

    /// The command that messages tell users to type.
    pub fn program(&self) -> &'static str {
        self.program
    }

    /// Adds a design, and says so, unless it is there already.
    pub fn add_design<E: Environment>(&mut self) -> bool {
        self.add_entries(E::NAME, E::TOP, |options| simulate(options, async |_: &E| Ok(())))
    }

    fn add_entries(&mut self, family: &'static str, top: &'static Top, idle: fn(&Options) -> Outcome) -> bool {
        if self.entries.iter().any(|entry| entry.family == family) {
            return false;
        }
        let swept = top
            .description()
            .sweep
            .0
            .iter()
            .map(|top| (&*format!("{family}@{}", top.description().label).leak(), Some(*top)));
        for (name, top) in swept.chain(top.description().sweep.0.is_empty().then_some((family, None))) {
            let (testplan, file_runners, attachments) = (Testplan::default(), Vec::new(), Vec::new());
            self.entries.push(Entry { name, family, top, idle, testplan, file_runners, attachments });
        }
        true
    }

    #[track_caller]
    fn entries_of(&mut self, design: &str) -> impl Iterator<Item = &mut Entry> {
        assert!(self.entries.iter().any(|entry| entry.is_called(design)), "no design is called {design}");
        self.entries.iter_mut().filter(move |entry| entry.family == design || entry.name == design)
    }

    /// Gives a design something that an agent's commands can get from its [`Entry`].
    pub fn attach<T: Any + Clone + Send + Sync>(&mut self, design: &str, attachment: T) {
        self.entries_of(design).for_each(|entry| entry.attachments.push(Box::new(attachment.clone())));
    }

    /// Makes each file of a kind among a design's saved regressions a test.
    pub fn add_file_runner(&mut self, design: &str, runner: FileRunner) {
        self.entries_of(design).for_each(|entry| entry.file_runners.push(runner));
    }

    /// Adds to a design's testplan. `text` is Markdown with a table of statement, source, scenarios and
    /// cover points, and `file` its name in messages.
    pub fn add_testplan(&mut self, design: &str, file: &str, text: &str) {
        self.entries_of(design).for_each(|entry| entry.testplan.add(file, text));
    }

    /// Adds a scenario that `run` simulates.
    ///
    /// # Panics
    /// If the design has one of that name already.
    pub fn add(
        &mut self,
        design: &str,
        name: &str,
        description: &'static str,
        run: impl Fn(&Options) -> Outcome + Send + Sync + 'static,
    ) -> &mut Scenario {
        self.push(design, name, description, Box::new(run), None)
    }

    /// Adds a scenario of `count` random steps, which `play` simulates. It gets a fresh sequence for each run.
    pub fn add_random<S: Step>(
        &mut self,
        design: &str,
        (name, description): (&str, &'static str),
        count: usize,
        strategy: impl Fn() -> BoxedStrategy<S> + Send + Sync + 'static,
        play: impl Fn(&Options, &dyn Fn() -> Sequence<S>) -> Outcome + Clone + Send + Sync + 'static,
    ) -> &mut Scenario {
        let again = play.clone();
        let replay: Box<Replay> = Box::new(move |options, path| random::replay(&again, options, path));
        let run = move |options: &Options| random::run(&play, options, count, &strategy);
        self.push(design, name, description, Box::new(run), Some((S::EXTENSION, replay)))
    }

    fn push(
        &mut self,
        design: &str,
        name: &str,
        description: &'static str,
        run: Box<Run>,
        replay: Option<(&'static str, Box<Replay>)>,
    ) -> &mut Scenario {
        let body = Arc::new(Body { name: name.into(), description, run, replay, settings: Default::default() });
        let builds: Vec<_> = self.entries_of(design).map(|entry| (entry.name, entry.top)).collect();
        for (chip, top) in builds {
            let is_new = !self.scenarios.iter().any(|known| known.chip == chip && known.name() == name);
            assert!(is_new, "{design}::{name} is registered twice");
            self.scenarios.push(Scenario { chip, top, body: Arc::clone(&body) });
        }
        self.scenarios.last_mut().expect("a design has a build")
    }

    /// Runs a design on another build of its RTL, with at least the same ports.
    ///
    /// # Panics
    /// If the suite has no such design.
    pub fn replace_top(&mut self, design: &str, top: &'static Top) {
        self.entries_of(design).for_each(|entry| entry.top = Some(top));
        for scenario in &mut self.scenarios {
            scenario.top = self.entries.iter().find(|entry| entry.name == scenario.chip).and_then(|entry| entry.top);
        }
    }

    /// Excuses coverage holes. `text` is Markdown with a table of chip, metric, hole and reason, and
    /// `file` its name in messages.
    ///
    /// # Panics
    /// If a row is malformed or has no reason.
    pub fn waivers(&mut self, file: &str, text: &str) {
        self.waivers.extend(Waiver::parse(file, text).unwrap_or_else(|error| panic!("{error}")));
    }

    /// The scenarios, in the order that they were added.
    pub fn scenarios(&self) -> &[Scenario] {
        &self.scenarios
    }

    /// The builds called `name`, of which a design with a sweep has several.
    pub(crate) fn entries_called(&self, name: &str) -> Result<Vec<&Entry>> {
        let found: Vec<&Entry> = self.entries.iter().filter(|entry| entry.is_called(name)).collect();
        if found.is_empty() {
            Err(anyhow!("no chip is called {}; choose {}", quote(name), names(&self.entries)))
        } else {
            Ok(found)
        }
    }

    /// The one called `name`, or the only one.
    pub fn entry(&self, name: Option<&str>) -> Result<&Entry> {
        match name.map_or_else(|| Ok(self.entries.iter().collect()), |name| self.entries_called(name))?[..] {
            [only] => Ok(only),
            ref several => Err(anyhow!("say which chip with --chip: {}", names(several.iter().copied()))),
        }
    }
}

fn names<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> String {
    entries.into_iter().map(Entry::name).collect::<Vec<_>>().join(", ")
}
