//! What the build script samples and the program judges.

use serde::{Deserialize, Serialize};

/// The input that a mutated top has besides the chip's: a mutant's number, or 0 for none.
pub const SELECT: &str = "mutant_i";

#[derive(Default, Deserialize, Serialize)]
pub struct Sample {
    pub seed: u64,
    pub mutants: Vec<Mutant>,
}

#[derive(Deserialize, Serialize)]
pub struct Mutant {
    /// From 1, across all chips.
    pub number: u64,
    pub chip: String,
    /// `file:line`.
    pub source: String,
    pub change: String,
    /// The Yosys command that makes it from the chip's netlist.
    pub command: String,
}
