//! A project's designs and scenarios, typed by design.

use crate::env::{Design, Env, simulate};
use anyhow::Result;
use neckboard_core::random::{Sequence, Step};
use neckboard_core::registers::Registers;
use neckboard_core::registers::suite::{BASIC, FURTHER, Standard};
use neckboard_core::regress::{self, Scenario};
use proptest::strategy::BoxedStrategy;
use std::marker::PhantomData;
use std::pin::Pin;
use std::process::ExitCode;
use verilator_sys::Top;

/// Every design and scenario of a project. [`suite!`](crate::suite!) makes it. Hand it to
/// [`Suite::main`] in a program, and to [`Suite::test_main`] in a test.
pub struct Suite(pub(crate) regress::Suite);

impl Suite {
    /// An empty suite. `program` is the command that messages tell users to type.
    pub fn new(program: &'static str) -> Self {
        Self(regress::Suite::new(program))
    }

    /// Adds a design, unless it is there already, and gives the means to add its scenarios.
    pub fn design<D: Design>(&mut self) -> Scenarios<'_, D> {
        if self.0.add_design::<Env<D>>() {
            #[cfg(feature = "i2c")]
            crate::script::host::<D>().attach(&mut self.0, D::NAME);
        }
        Scenarios { suite: &mut self.0, design: PhantomData }
    }

    /// Runs a design on another build of its RTL, with at least the same ports.
    ///
    /// # Panics
    /// If the suite has no such design.
    pub fn replace_top(&mut self, chip: &str, top: &'static Top) {
        self.0.replace_top(chip, top);
    }

    /// Excuses coverage holes. `text` is Markdown with a table of chip, metric, hole and reason, and
    /// `file` its name in messages.
    ///
    /// # Panics
    /// If a row is malformed or has no reason.
    pub fn waivers(&mut self, file: &str, text: &str) {
        self.0.waivers(file, text);
    }

    /// The scenarios, in the order that they were added.
    pub fn scenarios(&self) -> &[Scenario] {
        self.0.scenarios()
    }

    /// The `main` of a test target with `harness = false`.
    ///
    /// Each scenario runs with seed 1, or `NECKBOARD_SEED`. A random one that fails is saved, shrunk,
    /// in `tests/regressions/<chip>/`, and every case there is a test too.
    pub fn test_main(self) -> ExitCode {
        self.0.test_main()
    }
}

/// Adds scenarios for one design.
pub struct Scenarios<'a, D> {
    suite: &'a mut regress::Suite,
    design: PhantomData<D>,
}

/// Scenarios are boxed, so that `simulate` is compiled once for each design and not for each scenario.
type Boxed<'e> = Pin<Box<dyn Future<Output = Result<()>> + 'e>>;
type Body<D> = dyn for<'e> Fn(&'e Env<D>) -> Boxed<'e> + Send + Sync;

/// The last part of a function's path.
fn name_of<F>() -> &'static str {
    let path = std::any::type_name::<F>();
    let name = path.split('<').next().and_then(|path| path.rsplit("::").next()).unwrap_or(path);
    assert!(!name.contains('{'), "a scenario takes its name from its function, so it cannot be a closure");
    name
}

impl<D: Design> Scenarios<'_, D> {
    /// Adds a scenario, named after its function. [`#[scenario]`](macro@crate::scenario) does this in one step.
    ///
    /// # Panics
    /// If the design has one of that name already.
    pub fn add<F>(&mut self, scenario: F, description: &'static str) -> &mut Scenario
    where
        F: AsyncFnOnce(&Env<D>) -> Result<()> + Copy + Send + Sync + 'static,
    {
        self.add_boxed(name_of::<F>(), description, Box::new(move |env| Box::pin(scenario(env))))
    }

    #[doc(hidden)]
    pub fn add_boxed(&mut self, name: &str, description: &'static str, scenario: Box<Body<D>>) -> &mut Scenario {
        self.suite
            .add(D::NAME, name, description, move |options| simulate(options, async |env: &Env<D>| scenario(env).await))
    }

    #[doc(hidden)]
    pub fn add_steps<S: Step>(
        &mut self,
        title: (&str, &'static str),
        count: usize,
        strategy: fn() -> BoxedStrategy<S>,
        scenario: for<'e> fn(&'e Env<D>, Sequence<S>) -> Boxed<'e>,
    ) -> &mut Scenario {
        self.suite.add_random(D::NAME, title, count, strategy, move |options, steps| {
            simulate(options, async |env: &Env<D>| scenario(env, steps()).await)
        })
    }

    /// Adds the standard scenarios, `reg_*`, for the registers that `registers` attaches or finds in the design.
    pub fn add_register_checks(&mut self, registers: fn(&Env<D>) -> Registers) {
        for Standard { name, description, play, .. } in BASIC.into_iter().chain(FURTHER) {
            self.add_boxed(
                name,
                description,
                Box::new(move |env| Box::pin(async move { play(&registers(env)).await })),
            );
        }
    }

    /// Adds to the design's testplan. `text` is Markdown with a table of statement, source, scenarios and
    /// cover points, and `file` its name in messages. The report shows it, and the test
    /// `<chip>::testplan` fails if a statement has no scenario or a name does not exist.
    pub fn testplan(&mut self, file: &str, text: &str) {
        self.suite.add_testplan(D::NAME, file, text);
    }
}

#[cfg(feature = "i2c")]
impl<D: Design> Scenarios<'_, D> {
    /// Adds a scenario of `steps` random lines of a script. If it fails, it is shrunk and saved as a script.
    pub fn add_random(
        &mut self,
        name: &str,
        description: &'static str,
        steps: usize,
        strategy: impl Fn() -> neckboard_i2c::random::Steps + Send + Sync + 'static,
    ) -> &mut Scenario {
        crate::script::host::<D>().add_random(self.suite, D::NAME, (name, description), steps, strategy)
    }

    /// Adds the standard register suite, `reg_*`, for the I²C map that the design connects, with its pointer and
    /// software reset.
    pub fn add_register_suite(&mut self, map: neckboard_i2c::regs::Map) {
        neckboard_i2c::suites::add_register_suite(self.suite, D::NAME, crate::script::host::<D>(), map);
    }

    /// Adds the I²C fault and timing scenarios, `i2c_*`. The design must connect a map and a reset.
    pub fn add_i2c_suite(&mut self) {
        neckboard_i2c::suites::add_i2c_suite(self.suite, D::NAME, crate::script::host::<D>());
    }
}
