//! A top's ports, for a tool that writes a bench.

use super::elaborate::Elaborated;
use super::error::Result;
use super::layout::width;
use super::names::Fields;
use super::netlist::Element;
use super::tools::Verilator;
use super::verilate::Verilate;
use std::path::Path;

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct PortSummary {
    pub name: String,
    /// In the generated `Pins`.
    pub field: String,
    /// `input`, `output` or `inout`.
    pub direction: String,
    pub width: u32,
    pub is_real: bool,
    /// The length of each unpacked dimension.
    pub dimensions: Vec<usize>,
    /// Some block waits for its edges, as for a clock or an asynchronous reset.
    pub has_edges: bool,
    /// The level at which it resets flops asynchronously, if the RTL shows just one.
    pub reset_level: Option<bool>,
    /// The inputs that reach it through combinational logic.
    pub follows: Vec<String>,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Summary {
    pub ports: Vec<PortSummary>,
    /// The port that the fast loop would clock, which is not in `Pins`.
    pub clock: Option<String>,
    pub likely_clocks: Vec<String>,
    /// The first line of each lint warning.
    pub warnings: Vec<String>,
    /// Every file that Verilator read.
    pub sources: Vec<std::path::PathBuf>,
    /// The RTL can end the simulation, as a failed assertion does.
    pub can_stop: bool,
    /// Only an edge of a port sets anything off: it has no delay, derived clock or reset, combinational loop or
    /// assertion, randomness, or foreign code.
    pub is_plain: bool,
}

impl Summary {
    /// Verilates `top` in `scratch`, and compiles nothing.
    pub fn of(top: &Verilate, scratch: &Path) -> Result<Self> {
        let design = Elaborated::new(&Verilator::find()?, top, scratch)?;
        let mut fields = Fields::new(design.netlist.ports.iter().map(|port| &*port.name));
        let ports = design.netlist.ports.iter().map(|port| {
            let slot =
                design.layout.slots.iter().find(|slot| slot.member.trim_start_matches("__SYM__") == port.encoded);
            PortSummary {
                name: port.name.clone(),
                field: fields.take(&port.name),
                direction: port.direction.clone(),
                width: width(&port.data.element),
                is_real: port.data.element == Element::Real,
                dimensions: port.data.dimensions.iter().map(|range| range.len()).collect(),
                has_edges: slot
                    .is_some_and(|slot| design.fast.edge_detectors().any(|(_, signal)| signal == slot.member)),
                reset_level: reset_level(&design.fast.code, &port.name),
                follows: slot.map(|slot| slot.follows.clone()).unwrap_or_default(),
            }
        });
        Ok(Self {
            ports: ports.collect(),
            clock: design.layout.clock().map(|slot| slot.name.clone()),
            likely_clocks: design.layout.likely_clocks.clone(),
            warnings: design.fast.warnings.clone(),
            sources: design.fast.sources.iter().filter(|source| !source.starts_with(scratch)).cloned().collect(),
            can_stop: can_stop(&design.fast.code),
            is_plain: is_plain(&design),
        })
    }
}

/// Each event that the model waits for, as its debug messages spell it: `posedge clk or negedge rst_n`.
fn events(code: &str) -> impl Iterator<Item = &str> {
    code.split(" is active: @(").skip(1).filter_map(|rest| Some(rest.split_once(")\\n")?.0))
}

fn reset_level(code: &str, port: &str) -> Option<bool> {
    // A block that waits for this port alone may be waiting for the reset's end.
    let edges: Vec<&str> =
        events(code).filter(|event| event.contains(" or ")).flat_map(|event| event.split(" or ")).collect();
    let [rises, falls] = ["posedge", "negedge"].map(|edge| edges.contains(&&*format!("{edge} {port}")));
    (rises != falls).then_some(rises)
}

fn can_stop(code: &str) -> bool {
    ["VL_STOP_MT", "VL_FINISH_MT"].iter().any(|call| code.contains(call))
}

fn is_plain(design: &Elaborated) -> bool {
    let code = &design.fast.code;
    let is_input = |name: &str| design.layout.slots.iter().any(|slot| slot.is_bit_input() && slot.name == name);
    let is_edge_of_input =
        |term: &str| term.strip_prefix("posedge ").or(term.strip_prefix("negedge ")).is_some_and(is_input);
    let is_combinational = |head: &str| head.rsplit('\n').next().is_some_and(|name| name.contains("_ico"));
    let mut functions = code.split("\n}\n").filter_map(|function| function.split_once(") {\n"));
    // Another Verilator may word its messages otherwise.
    let are_events_known = events(code).next().is_some() || design.fast.edge_detectors().next().is_none();
    are_events_known
        && !design.fast.has_coroutines()
        && events(code).flat_map(|event| event.split(" or ")).all(is_edge_of_input)
        && !functions.any(|(head, body)| is_combinational(head) && (can_stop(body) || body.contains("VL_TIME")))
        && !["RANDOM_", "__Vdpiimwrap"].iter().any(|call| code.contains(call))
}
