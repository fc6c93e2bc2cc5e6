//! Coverage waivers: a Markdown table of holes that cannot be filled, each with its reason.

use super::testplan::table_rows;
use anyhow::{Result, bail};
use std::fmt;

pub struct Waiver {
    chip: String,
    metric: String,
    pattern: String,
    pub reason: String,
}

impl Waiver {
    /// The columns are chip, metric, hole and reason. In the chip and the hole, `*` is any text.
    pub fn parse(file: &str, text: &str) -> Result<Vec<Self>> {
        let waiver = |(line, cells): (usize, Vec<&str>)| match cells[..] {
            [_, _, _, ""] => bail!("{file}:{line}: the waiver has no reason"),
            [chip, metric @ ("functional" | "line" | "toggle"), pattern, reason] => {
                let bare = |cell: &str| cell.trim_matches('`').to_owned();
                Ok(Self {
                    chip: bare(chip),
                    metric: metric.into(),
                    pattern: bare(pattern),
                    reason: reason.replace('`', ""),
                })
            }
            _ => bail!("{file}:{line}: expected chip, metric (functional, line or toggle), hole and reason"),
        };
        table_rows(text).into_iter().map(waiver).collect()
    }

    pub fn covers(&self, chip: &str, metric: &str, hole: &str) -> bool {
        self.metric == metric && matches(&self.chip, chip) && matches(&self.pattern, hole)
    }
}

impl fmt::Display for Waiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.chip, self.metric, self.pattern)
    }
}

/// Only `*` is special, since the names of bits are full of brackets.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('*') else { return pattern == text };
    let (middle, last) = tail.rsplit_once('*').unwrap_or(("", tail));
    let between = text.strip_prefix(head).and_then(|rest| rest.strip_suffix(last));
    // The first place for each part leaves the most room for the others.
    between.and_then(|rest| middle.split('*').try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_waiver_covers_only_its_chip_metric_and_pattern() {
        let waivers = Waiver::parse("w.md", "| `timer*` | toggle | `*.mode[3] at *` | Tied low |").unwrap();
        assert!(waivers[0].covers("timer2", "toggle", "top.mode[3] at a.sv:4"));
        assert!(!waivers[0].covers("spi", "toggle", "top.mode[3] at a.sv:4"));
        assert!(!waivers[0].covers("timer", "line", "top.mode[3] at a.sv:4"));
        assert!(!waivers[0].covers("timer", "toggle", "top.mode[2] at a.sv:4"));
    }

    #[test]
    fn one_with_no_reason_is_refused() {
        assert_eq!(
            Waiver::parse("w.md", "\n| timer | line | x | |").err().unwrap().to_string(),
            "w.md:2: the waiver has no reason"
        );
    }
}
