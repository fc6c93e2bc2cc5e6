//! A testplan: a Markdown table that ties each statement of a specification to its evidence.

use std::collections::BTreeSet;

pub struct Statement {
    /// Its file and line.
    place: String,
    pub text: String,
    pub source: String,
    pub scenarios: Vec<String>,
    /// Each as `group/point`.
    pub points: Vec<String>,
}

#[derive(Default)]
pub struct Testplan {
    pub statements: Vec<Statement>,
    malformed: Vec<String>,
}

/// The cells of every table row in `text` that is not a header, each with its line number.
pub(super) fn table_rows(text: &str) -> Vec<(usize, Vec<&str>)> {
    let mut rows = Vec::new();
    let lines = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'));
    for (number, line) in (1..).zip(lines.map(str::trim)).filter(|(_, line)| line.starts_with('|')) {
        if line.chars().all(|c| "|-: ".contains(c)) && line.contains('-') {
            rows.pop();
        } else {
            rows.push((number, line[1..].strip_suffix('|').unwrap_or(&line[1..]).split('|').map(str::trim).collect()));
        }
    }
    rows
}

impl Testplan {
    /// The columns are statement, source, scenarios and cover points. Names are separated by commas.
    pub fn add(&mut self, file: &str, text: &str) {
        let rows = table_rows(text);
        if rows.is_empty() {
            self.malformed.push(format!("{file}: no statement"));
        }
        let names = |cell: &str| {
            cell.split(',')
                .map(|name| name.trim().trim_matches('`').to_owned())
                .filter(|name| !name.is_empty())
                .collect()
        };
        for (line, cells) in rows {
            match cells[..] {
                [text, source, scenarios, points] => {
                    self.statements.push(Statement {
                        place: format!("{file}:{line}"),
                        text: text.replace('`', ""),
                        source: source.replace('`', ""),
                        scenarios: names(scenarios),
                        points: names(points),
                    });
                }
                _ => self.malformed.push(format!(
                    "{file}:{line}: {} columns, not statement, source, scenarios and cover points",
                    cells.len()
                )),
            }
        }
    }

    pub fn is_given(&self) -> bool {
        !self.statements.is_empty() || !self.malformed.is_empty()
    }

    /// What is wrong with it, given the scenarios and cover points that exist.
    pub fn problems(&self, scenarios: &BTreeSet<&str>, points: &BTreeSet<String>) -> Vec<String> {
        let mut problems = self.malformed.clone();
        for statement in &self.statements {
            let lacking = statement.scenarios.is_empty().then(|| "the statement has no scenario".to_owned());
            let unknown_scenarios = statement
                .scenarios
                .iter()
                .filter(|name| !scenarios.contains(name.as_str()))
                .map(|name| format!("no scenario is called {name:?}"));
            let unknown_points = statement
                .points
                .iter()
                .filter(|name| !points.contains(*name))
                .map(|name| format!("no cover point is called {name:?}"));
            problems.extend(
                lacking
                    .into_iter()
                    .chain(unknown_scenarios)
                    .chain(unknown_points)
                    .map(|problem| format!("{}: {problem}", statement.place)),
            );
        }
        problems
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn problems(rows: &str) -> Vec<String> {
        let mut plan = Testplan::default();
        plan.add(
            "plan.md",
            &format!("# Plan\r\n\r\n| Statement | Source | Scenarios | Cover points |\r\n|---|---|---|---|\r\n{rows}"),
        );
        plan.problems(&["smoke", "reset"].into(), &["bus/speed".to_owned()].into())
    }

    #[test]
    fn a_sound_plan_has_no_problems() {
        assert_eq!(
            problems("| It works | p. 1 | `smoke`, reset | `bus/speed` |\n| It resets | p. 2 | reset | |"),
            [""; 0]
        );
    }

    #[test]
    fn a_byte_order_mark_or_a_lone_carriage_return_loses_no_row() {
        assert_eq!(table_rows("\u{feff}| a |\r| b |\r"), [(1, vec!["a"]), (2, vec!["b"])]);
    }

    #[test]
    fn each_problem_gives_its_line() {
        let expected = [
            "plan.md:8: 2 columns, not statement, source, scenarios and cover points",
            "plan.md:5: the statement has no scenario",
            "plan.md:6: no scenario is called \"smok\"",
            "plan.md:7: no cover point is called \"bus/sped\"",
        ];
        assert_eq!(
            problems("| a | b | | bus/speed |\n| a | b | smok | |\n| a | b | smoke | bus/sped |\n| a | b |"),
            expected
        );
        assert_eq!(problems(""), ["plan.md: no statement"]);
    }
}
