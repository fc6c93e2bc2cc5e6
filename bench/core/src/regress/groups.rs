//! Failures that have one cause.

use super::results::{Results, Run};
use crate::simulate::cause_of;
use std::collections::BTreeMap;

/// A longer list of scenarios is only counted.
const MOST_NAMED: usize = 4;

pub struct Group<'a> {
    /// The shortest first.
    pub runs: Vec<&'a Run>,
}

/// The design, without the parameters of a sweep, and the cause. Results of earlier releases have only the message.
pub(super) fn key(run: &Run) -> Option<(&str, String)> {
    let from_text = || Some(cause_of(run.failure.as_ref()?.lines().nth(1).unwrap_or_default()));
    Some((run.chip.split('@').next()?, run.cause.clone().filter(|_| !run.passed).or_else(from_text)?))
}

/// The largest first.
pub fn groups(results: &Results) -> Vec<Group<'_>> {
    let mut by_key: BTreeMap<_, Vec<&Run>> = BTreeMap::new();
    for (key, run) in results.runs.iter().filter_map(|run| Some((key(run)?, run))) {
        by_key.entry(key).or_default().push(run);
    }
    let mut groups: Vec<Group> = by_key.into_values().map(|runs| Group { runs }).collect();
    groups.iter_mut().for_each(|group| group.runs.sort_by_key(|run| (run.cycles, run.index)));
    groups.sort_by_key(|group| std::cmp::Reverse(group.runs.len()));
    groups
}

impl<'a> Group<'a> {
    /// The shortest run, of those with files if any has them.
    pub fn example(&self) -> &'a Run {
        self.runs.iter().find(|run| !run.files.is_empty()).unwrap_or(&self.runs[0])
    }

    /// The example's message, and the count.
    pub fn describe(&self) -> String {
        let message = self.example().failure.as_deref().unwrap_or_default();
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        self.runs.iter().for_each(|run| *counts.entry(&run.scenario).or_default() += 1);
        let named =
            counts.iter().map(|(name, count)| if *count > 1 { format!("{name} ×{count}") } else { (*name).into() });
        let mut scenarios = named.take(MOST_NAMED).collect::<Vec<_>>().join(", ");
        if counts.len() > MOST_NAMED {
            scenarios += &format!(" and {} more", counts.len() - MOST_NAMED);
        }
        match self.runs.len() {
            1 => message.into(),
            count => format!("{message}\n  the shortest of {count} runs with this cause: {scenarios}"),
        }
    }
}
