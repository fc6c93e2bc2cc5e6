//! Registering designs and scenarios.

use super::rig_runner::RigRunner;
use super::runner::file_stem;
use super::scenario::{Kind, Scenario};
use super::testplan::Testplan;
use super::waivers::Waiver;
use crate::env::{Design, Env, Rig};
use crate::input::quote;
use crate::random::{self, Steps};
use crate::regs::Map;
use crate::script::LONGEST_RUN;
use crate::simulate::{Options, Outcome, simulate};
use crate::standard::{bus, registers};
use anyhow::{Result, anyhow};
use std::marker::PhantomData;
use std::path::Path;
use std::pin::Pin;
use verilator_sys::Top;

/// A design, as the command line knows it.
pub(crate) struct Chip {
    pub name: &'static str,
    pub runner: RigRunner,
    pub top: Option<&'static Top>,
    pub testplan: Testplan,
}

impl Chip {
    /// How to run a script or a capture, with its files called `name` under `out`.
    pub fn script_options(&self, out: &Path, name: &str, seed: u64) -> Options {
        let files = Some(file_stem(out, self.name, name, seed));
        Options { seed, time_limit: 2 * LONGEST_RUN, files, top: self.top, ..Options::default() }
    }
}

/// Every design and scenario of a project. Hand it to [`Suite::main`] in a program, and to
/// [`Suite::test_main`] in a test.
pub struct Suite {
    pub(crate) program: &'static str,
    pub(crate) chips: Vec<Chip>,
    pub(crate) waivers: Vec<Waiver>,
    scenarios: Vec<Scenario>,
}

impl Suite {
    /// An empty suite. `program` is the command that messages tell users to type.
    pub fn new(program: &'static str) -> Self {
        Self { program, chips: Vec::new(), waivers: Vec::new(), scenarios: Vec::new() }
    }

    /// Adds a design, unless it is there already, and gives the means to add its scenarios.
    pub fn design<D: Design>(&mut self) -> Scenarios<'_, D> {
        if self.chips.iter().all(|chip| chip.name != D::NAME) {
            let runner = RigRunner(|options, body| simulate::<D, ()>(options, async |env| body(env).await));
            self.chips.push(Chip { name: D::NAME, runner, top: None, testplan: Testplan::default() });
        }
        Scenarios { suite: self, design: PhantomData }
    }

    /// Runs a design on another build of its RTL, with at least the same ports.
    ///
    /// # Panics
    /// If the suite has no such design.
    pub fn replace_top(&mut self, chip: &str, top: &'static Top) {
        self.chips
            .iter_mut()
            .find(|known| known.name == chip)
            .unwrap_or_else(|| panic!("no design is called {chip}"))
            .top = Some(top);
        self.scenarios
            .iter_mut()
            .filter(|scenario| scenario.chip == chip)
            .for_each(|scenario| scenario.top = Some(top));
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

    /// The chip called `name`, or the only one.
    pub(crate) fn chip(&self, name: Option<&str>) -> Result<&Chip> {
        let choices = || self.chips.iter().map(|chip| chip.name).collect::<Vec<_>>().join(", ");
        match (name, &self.chips[..]) {
            (None, [only]) => Ok(only),
            (None, _) => Err(anyhow!("say which chip with --chip: {}", choices())),
            (Some(name), chips) => chips
                .iter()
                .find(|chip| chip.name.eq_ignore_ascii_case(name))
                .ok_or_else(|| anyhow!("no chip is called {}; choose {}", quote(name), choices())),
        }
    }
}

/// Adds scenarios for one design.
pub struct Scenarios<'a, D> {
    suite: &'a mut Suite,
    design: PhantomData<D>,
}

type Body<D> = dyn for<'e> Fn(&'e Env<D>) -> Pin<Box<dyn Future<Output = Result<()>> + 'e>> + Send + Sync;

/// The last part of a function's path.
fn name_of<F>() -> &'static str {
    let path = std::any::type_name::<F>();
    let name = path.split('<').next().and_then(|path| path.rsplit("::").next()).unwrap_or(path);
    assert!(!name.contains('{'), "a scenario takes its name from its function, so it cannot be a closure");
    name
}

impl<D: Design> Scenarios<'_, D> {
    /// Adds a scenario, named after its function.
    ///
    /// # Panics
    /// If the design has one of that name already.
    pub fn add<F>(&mut self, scenario: F, description: &'static str) -> &mut Scenario
    where
        F: AsyncFnOnce(&Env<D>) -> Result<()> + Copy + Send + Sync + 'static,
    {
        // Boxed, so that `simulate` is compiled once for each design and not for each scenario.
        self.add_boxed(name_of::<F>(), description, Box::new(move |env| Box::pin(scenario(env))))
    }

    fn add_boxed(&mut self, name: &str, description: &'static str, scenario: Box<Body<D>>) -> &mut Scenario {
        let run = move |options: &Options| simulate::<D, ()>(options, async |env| scenario(env).await);
        self.push(name.into(), description, Kind::Directed(Box::new(run)))
    }

    /// Adds a scenario of `steps` random steps. If it fails, it is shrunk and saved as a script.
    pub fn add_random(
        &mut self,
        name: &str,
        description: &'static str,
        steps: usize,
        strategy: impl Fn() -> Steps + Send + Sync + 'static,
    ) -> &mut Scenario {
        let runner = self.chip().runner;
        self.push(name.into(), description, Kind::Random { runner, steps, strategy: Box::new(strategy) })
    }

    /// Adds the standard register suite, `reg_*`, for the map that the design connects.
    pub fn add_register_suite(&mut self, map: Map) {
        self.add_standard(
            "reg",
            registers::reset_values,
            "Every register has its default after power-on and after reset",
        );
        self.add_standard("reg", registers::read_write, "Every register keeps its writable bits and no others");
        self.add_standard("reg", registers::bit_bash, "Every bit sets and clears alone");
        self.add_standard(
            "reg",
            registers::aliasing,
            "No register answers at another address; unmapped ones read zero",
        );
        self.add_standard("reg", registers::pointer, "The pointer steps, holds, wraps and survives a STOP");
        if map.soft_reset.is_some() {
            self.add_standard(
                "reg",
                registers::software_reset,
                "Software reset restores every default and leaves the transfer running",
            );
        }
        self.add_random("random_transfers", "Random writes, bursts and reads", 200, move || random::transfers(map));
    }

    /// Adds the I²C fault and timing scenarios, `i2c_*`. The design must connect a map and a reset.
    pub fn add_i2c_suite(&mut self) {
        self.add_standard("i2c", bus::repeated_start, "A repeated START begins a new transfer, also after a NACK");
        self.add_standard(
            "i2c",
            bus::interrupted_byte,
            "A START or STOP after any number of bits drops the partial byte",
        );
        self.add_standard("i2c", bus::early_data, "SDA changing with SCL's fall, or up to 300 ns before it, is data");
        self.add_standard(
            "i2c",
            bus::clocks_after_nack,
            "After a NACK, SDA stays released however long the master clocks",
        );
        self.add_standard(
            "i2c",
            bus::foreign_address,
            "Other addresses, the general call and 10-bit headers never get SDA pulled",
        );
        self.add_standard("i2c", bus::clocks_after_stop, "After a STOP, clocks with no START are ignored");
        self.add_standard("i2c", bus::reset_on_the_bus, "Reset ending on an idle or busy bus invents no START or STOP");
        self.add_standard("i2c", bus::spikes, "Spikes of 50 ns on either line, at any phase of the clock, are ignored");
        self.add_standard("i2c", bus::abandoned_read, "Nine clocks free a bus that the slave holds");
        self.add_standard("i2c", bus::absent_address, "A write to an absent address gives a typed NACK and a STOP");
        self.add_standard("i2c", bus::timing_corners, "Transfers work at the timing limits of standard and fast mode");
    }

    /// Adds to the design's testplan. `text` is Markdown with a table of statement, source, scenarios and
    /// cover points, and `file` its name in messages. The report shows it, and the test
    /// `<chip>::testplan` fails if a statement has no scenario or a name does not exist.
    pub fn testplan(&mut self, file: &str, text: &str) {
        let chips = self.suite.chips.iter_mut();
        chips.filter(|chip| chip.name == D::NAME).for_each(|chip| chip.testplan.add(file, text));
    }

    fn add_standard<F>(&mut self, prefix: &str, scenario: F, description: &'static str)
    where
        F: AsyncFn(&Rig) -> Result<()> + Copy + Send + Sync + 'static,
    {
        self.push(
            format!("{prefix}_{}", name_of::<F>()),
            description,
            Kind::Directed(on_rig(self.chip().runner, scenario)),
        );
    }

    fn chip(&self) -> &Chip {
        self.suite.chips.iter().find(|chip| chip.name == D::NAME).expect("added by Suite::design")
    }

    fn push(&mut self, name: String, description: &'static str, kind: Kind) -> &mut Scenario {
        let top = self.chip().top;
        let scenarios = &mut self.suite.scenarios;
        assert!(
            !scenarios.iter().any(|known| known.chip == D::NAME && known.name == name),
            "{}::{name} is registered twice",
            D::NAME
        );
        scenarios.push(Scenario {
            chip: D::NAME,
            name,
            description,
            time_limit: None,
            plusargs: Vec::new(),
            top,
            kind,
        });
        scenarios.last_mut().expect("just pushed")
    }
}

/// Not generic over the design, so a standard scenario is compiled once.
fn on_rig(
    runner: RigRunner,
    scenario: impl AsyncFn(&Rig) -> Result<()> + Copy + Send + Sync + 'static,
) -> Box<dyn Fn(&Options) -> Outcome + Send + Sync> {
    Box::new(move |options| runner.run(options, (), async move |rig, ()| scenario(rig).await))
}
