//! Which variables follow which through combinational logic.
//!
//! Verilator puts all logic that hangs on an input into its "ico" region. Every name that a statement there
//! reads, or that decides whether it runs, counts as a cause of what it writes.

use std::collections::{HashMap, HashSet};

const NOT_VARIABLES: [&str; 14] = [
    "vlSelf",
    "vlSelfRef",
    "vlSymsp",
    "CData",
    "SData",
    "IData",
    "QData",
    "VlWide",
    "VlUnpacked",
    "if",
    "else",
    "do",
    "return",
    "const",
];

pub struct Dependencies<'a>(HashMap<&'a str, Vec<&'a str>>);

impl<'a> Dependencies<'a> {
    pub fn new(code: &'a str) -> Self {
        let mut graph = Self(HashMap::new());
        for function in code.split("\n}\n") {
            let Some((head, body)) = function.split_once(") {\n") else { continue };
            let name = head.rsplit('\n').next().and_then(|line| line.split('(').next()).unwrap_or_default();
            if name.contains("__ico_") || name.ends_with("_eval_ico") {
                graph.add(body);
            }
        }
        graph
    }

    fn add(&mut self, body: &'a str) {
        let (mut conditions, mut closed): (Vec<Vec<&str>>, Vec<&str>) = (Vec::new(), Vec::new());
        for piece in body.split_inclusive([';', '{', '}']) {
            let mut piece = piece.trim_start();
            while piece.starts_with("//") || piece.starts_with('#') {
                piece = piece.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
            }
            let mut read = variables(piece);
            if piece.ends_with('{') {
                read.extend(closed.iter().filter(|_| piece.starts_with("else")));
                conditions.push(read);
            } else if piece.ends_with('}') {
                closed = conditions.pop().unwrap_or_default();
            } else if !piece.contains("__Vcoverage") {
                // A wide operation is a call, and any of its arguments may be the result.
                let target = piece.split_once(" = ").or(piece.split_once(" =\n")).map(|(target, _)| variables(target));
                let written = target.map_or(read.clone(), |target| target.into_iter().take(1).collect());
                for cause in read.iter().chain(conditions.iter().flatten()) {
                    self.0.entry(cause).or_default().extend(&written);
                }
            }
        }
    }

    /// All that follows `source`. Nothing is traced through `inputs`, which no logic writes.
    pub fn reached_from(&self, source: &str, inputs: &HashSet<&str>) -> HashSet<&'a str> {
        let (mut reached, mut next) = (HashSet::new(), self.0.get(source).cloned().unwrap_or_default());
        while let Some(name) = next.pop() {
            if !inputs.contains(name) && reached.insert(name) {
                next.extend(self.0.get(name).into_iter().flatten());
            }
        }
        reached
    }
}

/// The names in `code` that are no number, function, type or object on the way to a member.
fn variables(code: &str) -> Vec<&str> {
    let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let words = code.split_inclusive(|c: char| !is_name(c)).filter(|word| !word.ends_with(['(', '.', '-']));
    let names = words.map(|word| word.trim_end_matches(|c: char| !is_name(c)));
    names
        .filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && !NOT_VARIABLES.contains(name))
        .collect()
}
