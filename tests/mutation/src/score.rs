//! The table of results, and `mutants.json`.

use crate::judge::Verdict;
use crate::sample::Mutant;
use serde_json::{Value, json};
use std::fmt;

/// The share of mutants to kill, of those not proved equivalent.
pub const GOAL_PERCENT: usize = 99;

pub type Judged<'a> = (&'a Mutant, Verdict);

#[derive(Default)]
pub struct Score {
    killed: usize,
    survived: usize,
    equivalent: usize,
}

impl Score {
    pub fn of(judged: &[Judged]) -> Self {
        let mut score = Self::default();
        for (_, verdict) in judged {
            match verdict {
                Verdict::Killed { .. } => score.killed += 1,
                Verdict::Survived { .. } => score.survived += 1,
                Verdict::Equivalent => score.equivalent += 1,
            }
        }
        score
    }

    pub fn meets_goal(&self) -> bool {
        100 * self.killed >= GOAL_PERCENT * (self.killed + self.survived)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { killed, survived, equivalent } = *self;
        // Rounded down, so that a miss never reads as the goal.
        let percent = |of: usize| (1000 * killed).checked_div(of).map_or(100.0, |tenths| tenths as f64 / 10.0);
        let (score, raw) = (percent(killed + survived), percent(killed + survived + equivalent));
        write!(f, "{killed:4} killed {survived:3} survived {equivalent:3} equivalent  {score:5.1} % (raw {raw:5.1} %)")
    }
}

pub fn line((mutant, verdict): &Judged) -> String {
    let Mutant { number, chip, source, change, .. } = mutant;
    let (status, detail) = match verdict {
        Verdict::Killed { by, failure } => ("killed", format!("{by}: {}", failure.lines().next().unwrap_or_default())),
        Verdict::Equivalent => ("equivalent", "proved".into()),
        Verdict::Survived { known_to_differ: true } => ("SURVIVED", "some input shows it".into()),
        Verdict::Survived { known_to_differ: false } => ("SURVIVED", "no proof either way".into()),
    };
    format!("{status} #{number} {chip} {source}: {change} [{detail}]")
}

pub fn to_json(seed: u64, judged: &[Judged]) -> Value {
    let entry = |(mutant, verdict): &Judged| {
        let Mutant { number, chip, source, change, .. } = mutant;
        let mut entry = json!({"number": number, "chip": chip, "source": source, "change": change});
        entry["status"] = json!(match verdict {
            Verdict::Killed { by, .. } => {
                entry["killed_by"] = json!(by);
                "killed"
            }
            Verdict::Equivalent => "equivalent",
            Verdict::Survived { .. } => "survived",
        });
        entry
    };
    json!({"version": 1, "seed": seed, "mutants": judged.iter().map(entry).collect::<Vec<_>>()})
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equivalent_mutants_leave_the_score_but_not_the_raw_figure() {
        let score = Score { killed: 99, survived: 1, equivalent: 10 };
        assert!(score.meets_goal());
        assert!(score.to_string().ends_with(" 99.0 % (raw  90.0 %)"));
    }

    #[test]
    fn a_near_miss_is_not_rounded_up() {
        let score = Score { killed: 9899, survived: 101, equivalent: 0 };
        assert!(!score.meets_goal());
        assert!(score.to_string().contains(" 98.9 % "));
    }
}
