//! The signals and memories that `build.rs` names: opening them up, and finding them in the C++.

use super::error::{BuildError, Result};
use super::model::Model;
use super::names;
use super::netlist::{Element, Found};

pub fn is_memory(signal: &Found) -> bool {
    !signal.declaration.data.dimensions.is_empty()
}

/// Verilator gives a forceable variable's readers a copy, which a `=` in the same block would not reach in time.
pub fn is_forceable(signal: &Found) -> bool {
    let is_whole = !is_memory(signal) && signal.within.is_empty();
    is_whole && signal.declaration.data.element != Element::Real && !signal.is_blocking_flop
}

pub fn check(signal: &Found) -> Result<()> {
    let declaration = &signal.declaration;
    let why = match &declaration.data.element {
        Element::Unsupported(what) => {
            format!("is {what}, and only packed values, reals and arrays of them can be reached")
        }
        _ if !declaration.direction.is_empty() && signal.path.split('.').count() == signal.within.len() + 1 => {
            "is a port, and in Pins already".into()
        }
        _ if declaration.data.dimensions.iter().any(|range| range.low() < 0) => "has negative indices".into(),
        _ => return Ok(()),
    };
    Err(BuildError(format!("{}: .signal({:?}): it {why}", declaration.place, signal.path)))
}

/// The lines for Verilator's configuration file. Only these are opened up, since each slows the model.
pub fn configuration(signals: &[Found]) -> String {
    let lines = signals.iter().flat_map(|signal| {
        let commands = ["public_flat_rw"].into_iter().chain(is_forceable(signal).then_some("forceable"));
        commands.map(|command| format!("{command} -module {:?} -var {:?}\n", signal.module, signal.declaration.encoded))
    });
    lines.collect()
}

/// Its member in the model's root class. `scopes` are the instances from the real top down to the user's.
pub fn member(signal: &Found, scopes: &[&str], model: &Model) -> Result<String> {
    let mut parts: Vec<String> = scopes.iter().copied().chain(signal.path.split('.')).map(names::cpp).collect();
    let within = parts.split_off(parts.len() - signal.within.len());
    let member = parts.join("__DOT__");
    if let Some(line) = model.root_header.lines().find(|line| line.ends_with(&format!(" {member};"))) {
        if !within.is_empty() && !line.split_whitespace().next().is_some_and(|kind| kind.contains("__struct")) {
            let (place, path) = (&signal.declaration.place, &signal.path);
            return Err(BuildError(format!("{place}: .signal({path:?}): the struct is packed, so name all of it")));
        }
        let private = if model.code.contains(&format!("{member}.__PVT__")) { "__PVT__" } else { "" };
        return Ok(within.iter().fold(member, |path, part| format!("{path}.{private}{part}")));
    }
    Err(BuildError(format!(
        "{}: .signal({:?}): Verilator keeps no variable for it in the top. That is so for a parameter, and in an \
         interface or a module that is not inlined; assign it to a signal of a module and name that",
        signal.declaration.place, signal.path
    )))
}
