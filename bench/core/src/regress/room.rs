//! Whether a plan's waves will fit on the disk, before any is written.

use super::runner::{Plan, in_parallel};
use super::scenario::Scenario;
use crate::rerun::unheard;
use crate::time::from_ps;
use crate::waves::SMALLER;
use std::collections::BTreeMap;

/// The clocks that are recorded to learn a design's bytes for each.
const SAMPLE_CLOCKS: u64 = 16_384;
/// How much busier than its sample a run may be.
const MARGIN: f64 = 3.0;

fn size(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.1} MB", bytes / 1e6) } else { format!("{:.1} GB", bytes / 1e9) }
}

impl Plan<'_> {
    /// A warning if they will not. Unless even runs to their time limits would, it runs each scenario once with no
    /// waves, which is many times faster than with them.
    pub fn lack_of_room(&self) -> Option<String> {
        let disk = rustix::fs::statvfs(self.out).ok()?;
        let free = disk.f_bavail as f64 * disk.f_frsize as f64;
        let needed = unheard(|| (MARGIN * self.most_bytes() > free).then(|| self.bytes_of_waves()))?;
        let out = self.out.display();
        (needed > free).then(|| {
            format!(
                "the waves would take about {}, and {out} has {} free, so only failures leave any; {SMALLER}, as do fewer scenarios",
                size(needed),
                size(free)
            )
        })
    }

    fn most_bytes(&self) -> f64 {
        let mut rates = BTreeMap::new();
        let of_run = |(scenario, seed): (&Scenario, u64)| {
            let sample = || self.sample(scenario, seed).map(|(bytes, _, seconds)| bytes / seconds);
            let rate = rates.entry(scenario.chip()).or_insert_with(sample).unwrap_or(f64::INFINITY);
            rate * scenario.own_options(&self.options).time_limit.as_secs_f64()
        };
        self.mine().map(|index| self.runs[index]).map(of_run).sum()
    }

    fn bytes_of_waves(&self) -> f64 {
        let mut seeds: BTreeMap<String, (&Scenario, u64, f64)> = BTreeMap::new();
        for (scenario, seed) in self.mine().map(|index| self.runs[index]) {
            seeds.entry(scenario.full_name()).or_insert((scenario, seed, 0.0)).2 += 1.0;
        }
        let measure = |&(scenario, seed, count): &(_, u64, f64)| {
            let outcome = Scenario::run(scenario, &self.options.changed(|options| options.seed = seed));
            let end = from_ps(outcome.extras.end_ps);
            let recorded = self.options.waves_to.unwrap_or(end).min(end).saturating_sub(self.options.waves_from);
            (scenario, seed, outcome.cycles as f64 * recorded.as_secs_f64() / end.as_secs_f64().max(1e-12), count)
        };
        let mut lengths: Vec<_> = in_parallel(&Vec::from_iter(seeds.into_values()), self.jobs, measure, Vec::from_iter);
        lengths.sort_by(|one, other| one.0.chip().cmp(other.0.chip()).then(one.2.total_cmp(&other.2)));
        let of_design = |runs: &[(&Scenario, u64, f64, f64)]| {
            let (longest, seed, clocks, _) = runs[runs.len() - 1];
            let all: f64 = runs.iter().map(|(.., clocks, count)| clocks * count).sum();
            // A run that is no longer than the sample tells its size as soon by running.
            if all <= SAMPLE_CLOCKS as f64 || clocks == 0.0 {
                0.0
            } else {
                all * self.sample(longest, seed).map_or(0.0, |(bytes, clocks, _)| bytes / clocks)
            }
        };
        lengths.chunk_by(|one, other| one.0.chip() == other.0.chip()).map(of_design).sum()
    }

    /// The bytes, clocks and seconds of a run's start.
    fn sample(&self, scenario: &Scenario, seed: u64) -> Option<(f64, f64, f64)> {
        let dir = tempfile::tempdir().ok()?;
        let outcome = scenario.run(&self.options.changed(|options| {
            (options.seed, options.cycle_limit) = (seed, Some(SAMPLE_CLOCKS));
            (options.files, options.follows_up) = (Some(dir.path().join("sample")), false);
            (options.waves_from, options.waves_to) = (Default::default(), None);
        }));
        let bytes = outcome.extras.wave_files.first()?.metadata().ok()?.len() as f64;
        Some((bytes, outcome.cycles.max(1) as f64, from_ps(outcome.extras.end_ps).as_secs_f64().max(1e-12)))
    }
}
