//! The signals and memories that `build.rs` names: opening them up, and finding them in the C++.

use super::error::{BuildError, Result};
use super::names;
use super::netlist::{Element, Found};

pub fn is_memory(signal: &Found) -> bool {
    !signal.declaration.data.dimensions.is_empty()
}

/// Verilator gives a forceable variable's readers a copy, which a `=` in the same block would not reach in time.
pub fn is_forceable(signal: &Found) -> bool {
    !is_memory(signal) && signal.declaration.data.element != Element::Real && !signal.is_blocking_flop
}

pub fn check(signal: &Found) -> Result<()> {
    let declaration = &signal.declaration;
    let why = match &declaration.data.element {
        Element::Unsupported(what) => {
            format!("is {what}, and only packed values, reals and arrays of them can be reached")
        }
        _ if !declaration.direction.is_empty() && !signal.path.contains('.') => "is a port, and in Pins already".into(),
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
pub fn member(signal: &Found, scopes: &[&str], root_header: &str) -> Result<String> {
    let parts: Vec<String> = scopes.iter().copied().chain(signal.path.split('.')).map(names::cpp).collect();
    let member = parts.join("__DOT__");
    if root_header.contains(&format!(" {member};")) {
        return Ok(member);
    }
    Err(BuildError(format!(
        "{}: .signal({:?}): Verilator keeps no variable for it in the top. That is so for a parameter, and in an \
         interface or a module that is not inlined; assign it to a signal of a module and name that",
        signal.declaration.place, signal.path
    )))
}
