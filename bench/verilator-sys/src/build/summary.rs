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
                follows: slot.map(|slot| slot.follows.clone()).unwrap_or_default(),
            }
        });
        Ok(Self {
            ports: ports.collect(),
            clock: design.layout.clock().map(|slot| slot.name.clone()),
            likely_clocks: design.layout.likely_clocks.clone(),
            warnings: design.fast.warnings.clone(),
            sources: design.fast.sources.iter().filter(|source| !source.starts_with(scratch)).cloned().collect(),
        })
    }
}
