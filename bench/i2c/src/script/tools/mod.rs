//! The arguments of `i2ctransfer`, `i2cset` and `i2cget`, as i2c-tools 4.4 takes them.
//!
//! What the tools refuse but has a plain meaning is carried out, with a warning.

mod i2ctransfer;
mod invocation;
mod smbus;

pub use i2ctransfer::{is_descriptor, messages};
pub use invocation::{VERSION_FLAG, asks_for_version};

use super::step::Transfer;
use anyhow::Result;
use invocation::Invocation;

type Parser = fn(&mut Invocation<'_>) -> Result<Vec<Transfer>>;

/// Each with its flags.
const TOOLS: [(&str, &str, Parser); 3] = [
    ("i2ctransfer", "abfvy", i2ctransfer::parse),
    ("i2cset", "afmry", smbus::i2cset),
    ("i2cget", "afy", smbus::i2cget),
];

/// The transfers that a command makes, if it is one of the tools.
pub fn parse(command: &str, arguments: &[&str], warnings: &mut Vec<String>) -> Option<Result<Vec<Transfer>>> {
    let name = command.rsplit('/').next().unwrap_or(command);
    let (tool, flags, parse) = TOOLS.into_iter().find(|(tool, ..)| *tool == name)?;
    let invocation = Invocation::new(tool, flags, arguments, warnings);
    Some(invocation.and_then(|invocation| invocation.map_or(Ok(Vec::new()), |mut invocation| parse(&mut invocation))))
}
