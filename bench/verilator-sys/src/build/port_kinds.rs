//! The kinds of port that a top cannot have.

use super::error::{BuildError, Result};
use super::netlist::{Declaration, Element};
use super::refusal::needs_wrapper;

pub fn check_port(module: &str, port: &Declaration) -> Result<()> {
    let is_inout = port.direction == "inout";
    let what = match &port.data.element {
        Element::Unsupported(what) => what,
        _ if port.direction.ends_with("ref") => "passed by ref",
        Element::Real if is_inout => "an inout real",
        _ if is_inout && !port.data.dimensions.is_empty() => "an unpacked array of inouts",
        // The bench could not tell a design that drives 0 from one that lets go, and would miss contention.
        _ if port.pull == Some(false) => {
            let name = &port.name;
            let inside = format!("wire {name} = {name}_enable ? {name}_value : 'z;\n    assign {name}_line = {name};");
            let ports = format!("input logic {name}_enable, {name}_value, output logic {name}_line");
            return Err(needs_wrapper(module, &port.place, name, "an inout with a pull-down inside", &ports, &inside));
        }
        _ => return Ok(()),
    };
    Err(unsupported_port(module, port, what))
}

pub fn unsupported_port(
    module: &str,
    Declaration { name, place, direction, .. }: &Declaration,
    what: &str,
) -> BuildError {
    let part = if what.contains("struct") || what.contains("union") { format!("{name}.PART") } else { name.clone() };
    let (target, source) =
        if direction == "output" { (format!("{name}_PART"), part) } else { (part, format!("{name}_PART")) };
    let ports = format!("{direction} logic {name}_PART /* for each part */");
    needs_wrapper(module, place, name, what, &ports, &format!("ITS_TYPE {name};\n    assign {target} = {source};"))
}
