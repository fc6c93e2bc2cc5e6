//! Runs one chip's scenarios on its mutants.

use crate::equivalence::{Answer, Miter};
use crate::parallel;
use crate::sample::{Mutant, SELECT};
use anyhow::{Result, anyhow};
use neckboard_bench::verilator_sys::Top;
use neckboard_bench::{Options, Scenario};
use std::cmp::Reverse;
use std::path::PathBuf;
use std::sync::Mutex;

/// A mutant that has lasted this many clocks is worth a quick try at a proof.
const CLOCKS_BEFORE_A_PROOF: u64 = 2_000_000;
/// A scenario has hung once it takes this many times its unmutated clocks.
const HANG_FACTOR: u64 = 3;

pub enum Verdict {
    Killed { by: String, failure: String },
    Equivalent,
    Survived { known_to_differ: bool },
}

pub struct Setup {
    pub top: &'static Top,
    pub netlist: PathBuf,
    pub seed: u64,
    pub proof_seconds: u32,
}

impl Setup {
    fn options(&self, select: u64, cycle_limit: Option<u64>) -> Options {
        let mut options = Options::default();
        (options.seed, options.top, options.cycle_limit) = (self.seed, Some(self.top), cycle_limit);
        options.straps = vec![(SELECT, select)];
        options
    }
}

pub struct Judge<'a> {
    setup: Setup,
    /// Each with the clocks that it takes unmutated.
    scenarios: Vec<(&'a Scenario, u64)>,
    /// The scenario's name and the mutant's source file, for each kill so far.
    kills: Mutex<Vec<(&'a str, &'a str)>>,
}

fn file_of(mutant: &Mutant) -> &str {
    mutant.source.rsplit_once(':').map_or("", |(file, _)| file)
}

impl<'a> Judge<'a> {
    /// Fails unless every scenario passes with no mutant selected.
    pub fn new(setup: Setup, scenarios: &[&'a Scenario], jobs: usize) -> Result<Self> {
        let scenarios = parallel::map(scenarios, jobs, |&scenario| {
            let outcome = scenario.run(&setup.options(0, None));
            let unmutated = |failure| anyhow!("{} fails with no mutant selected, {failure}", scenario.full_name());
            outcome.result.map(|()| (scenario, outcome.cycles)).map_err(unmutated)
        })?;
        Ok(Self { setup, scenarios, kills: Mutex::default() })
    }

    pub fn judge(&self, mutant: &'a Mutant) -> Result<Verdict> {
        let (mut spent, mut miter) = (0, None);
        for (scenario, clocks) in self.likeliest_first(mutant) {
            spent += clocks;
            if spent > CLOCKS_BEFORE_A_PROOF
                && miter.is_none()
                && miter.insert(Miter::new(&self.setup.netlist, mutant)?).glance()? == Answer::Equivalent
            {
                return Ok(Verdict::Equivalent);
            }
            if let Err(failure) = scenario.run(&self.setup.options(mutant.number, Some(HANG_FACTOR * clocks))).result {
                self.kills.lock().expect("nothing panics under the lock").push((scenario.name(), file_of(mutant)));
                return Ok(Verdict::Killed { by: scenario.name().into(), failure: failure.message });
            }
        }
        let miter = miter.map_or_else(|| Miter::new(&self.setup.netlist, mutant), Ok)?;
        Ok(match miter.study(self.setup.proof_seconds)? {
            Answer::Equivalent => Verdict::Equivalent,
            Answer::Undecided if Miter::is_equivalent_locally(&self.setup.netlist, mutant)? => Verdict::Equivalent,
            answer => Verdict::Survived { known_to_differ: answer == Answer::Different },
        })
    }

    /// By kills so far for each clock, where a kill in the mutant's own source file counts most.
    fn likeliest_first(&self, mutant: &Mutant) -> Vec<(&'a Scenario, u64)> {
        let kills = self.kills.lock().expect("nothing panics under the lock");
        let mut order = self.scenarios.clone();
        order.sort_by_cached_key(|(scenario, clocks)| {
            let own = kills.iter().filter(|(by, _)| *by == scenario.name());
            let promise: u64 = own.map(|(_, file)| if *file == file_of(mutant) { 30 } else { 1 }).sum();
            Reverse(((1 + promise) << 32) / clocks.max(&1))
        });
        order
    }
}
