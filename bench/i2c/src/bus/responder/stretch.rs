//! When the responder pulls each line: its answers, and its seeded stretches.

use super::rules::STRETCH_HONOURED;
use super::wiring::Pulls;
use neckboard_core::check::Rules;
use neckboard_core::sim::Clock;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

/// How often and how long to stretch.
#[derive(Clone, Copy, Default)]
pub struct Habit {
    chance: f64,
    longest: Duration,
}

impl Habit {
    #[track_caller]
    pub fn new(chance: f64, longest: Duration) -> Self {
        assert!((0.0..=1.0).contains(&chance), "the chance of a stretch is from 0 to 1, not {chance}");
        Self { chance, longest }
    }

    /// For how many clocks to hold SCL this time, if at all.
    pub fn draw(self, rng: &mut ChaCha8Rng) -> Option<u64> {
        rng.random_bool(self.chance).then(|| rng.random_range(0..=Clock::current().rate().cycles_within(self.longest)))
    }
}

/// What the responder does until SCL next falls.
#[derive(Clone, Copy, Default)]
pub struct Plan {
    /// Whether to pull SDA, and from which cycle.
    sda: Option<(bool, u64)>,
    /// SCL is held until this cycle.
    release: u64,
    /// The master has let go of SCL during the stretch.
    master_waits: bool,
}

impl Plan {
    /// In a stretch, SDA may be wrong until `setup` clocks before its end, which catches a master that samples early.
    pub fn new(fell: u64, pull_sda: bool, stretch: Option<u64>, setup: u64, rng: &mut ChaCha8Rng) -> Self {
        let release = stretch.map(|clocks| fell + clocks.max(1 + setup));
        let answer = release.map_or(fell + 1, |release| rng.random_range(fell + 1..=release - setup));
        Self { sda: Some((pull_sda, answer)), release: release.unwrap_or(0), master_waits: false }
    }

    /// Brings `own` up to date, and returns the cycle of its next change.
    pub fn play(&mut self, now: u64, own: &mut Pulls) -> Option<u64> {
        own.scl = now < self.release;
        own.sda = self.sda.take_if(|(_, from)| *from <= now).map_or(own.sda, |(pull, _)| pull);
        self.sda.map(|(_, from)| from).or(own.scl.then_some(self.release))
    }

    /// Takes the master's outputs in a cycle in which only the stretch can be keeping SCL low.
    pub fn judge_waiting(&mut self, before: Pulls, master: Pulls, rules: &Rules) {
        if self.master_waits && master != before {
            let deed = if master.scl { "pulled SCL again" } else { "changed SDA" };
            rules.broken(STRETCH_HONOURED, format_args!("the master let go of SCL, and {deed} before it had risen"));
        }
        self.master_waits = !master.scl;
    }
}
