//! What the macros expand to: a list, made by the linker, of a package's designs and scenarios.

pub use {linkme, serde};

use crate::suite::Suite;
use std::ops::Range;

/// What messages tell users to type in a package that has `main!`.
pub const CARGO_RUN: &str = "cargo run --";

/// One `design!` or `#[scenario]`.
pub struct Registration {
    pub package: &'static str,
    /// The path of its item.
    pub id: &'static str,
    /// The file and line, which give the order.
    pub place: (&'static str, u32),
    pub design: &'static str,
    pub is_design: bool,
    pub add: fn(&mut Suite),
}

#[linkme::distributed_slice]
pub static REGISTRATIONS: [Registration];

/// The suite, and the indices of the scenarios that each registration added.
fn gather(package: &str, program: &'static str) -> (Suite, Vec<(&'static Registration, Range<usize>)>) {
    let mut all: Vec<&Registration> = REGISTRATIONS.iter().filter(|found| found.package == package).collect();
    all.sort_by_key(|found| (found.design, found.is_design, found.place));
    let mut suite = Suite::new(program);
    let add = |found: &'static Registration| {
        let first = suite.scenarios().len();
        (found.add)(&mut suite);
        (found, first..suite.scenarios().len())
    };
    let added = all.into_iter().map(add).collect();
    (suite, added)
}

pub fn suite(package: &str, program: &'static str) -> Suite {
    gather(package, program).0
}

/// Which of a registration's tests a `#[test]` runs.
#[derive(Clone, Copy)]
pub enum Part {
    Scenario(&'static str),
    SavedCases,
    /// A design's standard suites, testplan, and saved cases of no scenario.
    Suite,
}

/// The body of a generated `#[test]`. `binary` is the name of the program that it is part of, if any.
pub fn test(package: &str, binary: Option<&str>, id: &str, part: Part) -> std::process::ExitCode {
    let (Suite(suite), added) = gather(package, if binary.is_some() { CARGO_RUN } else { "" });
    let own: Vec<_> = added.iter().filter(|(found, _)| found.id == id).collect();
    let tests = suite.tests().into_iter().filter(|test| {
        let is_own = |index: usize| own.iter().any(|(_, scenarios)| scenarios.contains(&index));
        match (part, test.scenario) {
            (Part::Scenario(name), Some(index)) => {
                is_own(index) && !test.is_saved && suite.scenarios()[index].name() == name
            }
            (Part::SavedCases, Some(index)) => is_own(index) && test.is_saved,
            (Part::Suite, Some(index)) => is_own(index),
            (Part::Suite, None) => own.iter().any(|(found, _)| test.design.split('@').next() == Some(found.design)),
            _ => false,
        }
    });
    let verdicts: Vec<Result<(), String>> = tests.map(|test| test.run(&suite)).collect();
    assert!(!verdicts.is_empty() || !matches!(part, Part::Scenario(_)), "the linker has left out {id}");
    // A panic would add its own place, which is nowhere in the user's code.
    verdicts.iter().filter_map(|verdict| verdict.as_ref().err()).for_each(|failure| println!("{failure}\n"));
    u8::from(verdicts.iter().any(Result::is_err)).into()
}
