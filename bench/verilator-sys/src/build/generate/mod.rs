//! Writes the C++ and the Rust that are particular to one top.

mod cpp;
mod rust;
mod top;

pub use cpp::cpp;
pub use rust::rust;

/// A variable has three numbers for the shim: its own, and those of a force's enable and value.
const VARIABLE_PARTS: [&str; 3] = ["", "__VforceEn", "__VforceVal"];
