//! The statics that describe one build of a top.

use super::VARIABLE_PARTS;
use crate::build::elaborate::Elaborated;
use crate::build::layout::{Role, Slot, width};
use crate::build::{exports, inside, wrapper};

fn port(slot: &Slot) -> String {
    let Slot { name, width, word, shift, follows, .. } = slot;
    let (direction, real) = (if slot.input { "Input" } else { "Output" }, if slot.is_real { ".real()" } else { "" });
    format!(
        "    verilator_sys::Port::new({name:?}, verilator_sys::Direction::{direction}, {width}, {word}, {shift}).following(&{follows:?}){real},\n"
    )
}

/// `TOP` and `PORTS`, each with `suffix`. `sweep` lists the tops of its sweep.
pub fn statics(design: &Elaborated, suffix: &str, sweep: &str) -> String {
    let (name, layout) = (&design.top.name, &design.layout);
    let reference = |name: &str| format!("&PORTS{suffix}[{}]", layout.index_of(name));
    let mut pads = String::new();
    for port in design.netlist.ports.iter().filter(|port| port.direction == "inout") {
        let [value, enable, pull] = wrapper::PAD_INPUTS.map(|input| reference(&format!("{}{input}", port.name)));
        let (line, pulled_up) = (reference(&port.name), port.pull == Some(true));
        pads += &format!(
            "verilator_sys::Pad {{ line: {line}, value: {value}, enable: {enable}, pull: {pull}, pulled_up: {pulled_up} }}, "
        );
    }
    let mut variables = String::new();
    for (index, signal) in design.netlist.signals.iter().enumerate() {
        let (path, data) = (&signal.path, &signal.declaration.data);
        let port = match inside::is_memory(signal) {
            true => format!(
                "&verilator_sys::Port::new({path:?}, verilator_sys::Direction::Output, {}, 0, 0)",
                width(&data.element)
            ),
            false => reference(path),
        };
        let first = if let [only] = data.dimensions[..] { only.low() } else { 0 };
        let (slot, len) =
            (index * VARIABLE_PARTS.len(), data.dimensions.iter().map(|range| range.len()).product::<usize>());
        variables += &format!(
            "verilator_sys::Variable {{ port: {port}, slot: {slot}, first: {first}, len: {len}, is_flop: {} }}, ",
            signal.is_flop
        );
    }
    let shapes = design.netlist.shapes.iter().map(|((name, states), paths)| {
        format!("verilator_sys::Shape {{ name: {name:?}, states: &{states:?}, paths: &{paths:?} }}, ")
    });
    let shapes: String = shapes.collect();
    format!(
        "#[allow(non_upper_case_globals, unsafe_code, improper_ctypes, dead_code)]
unsafe extern \"C\" {{
    static V{name}_fast_shim: verilator_sys::Shim;
    static V{name}_traced_shim: verilator_sys::Shim;
    static V{name}_plain_shim: verilator_sys::Shim;
}}

static PORTS{suffix}: [verilator_sys::Port; {count}] = [
{table}];

/// The verilated `{name}`.
#[allow(unsafe_code)]
pub static TOP{suffix}: verilator_sys::Top = unsafe {{
    verilator_sys::Top::new(verilator_sys::Description {{
        name: {name:?},
        ports: &PORTS{suffix},
        visible_ports: {visible},
        input_words: {input_words},
        output_words: {output_words},
        clock: {clock},
        likely_clocks: &{likely_clocks:?},
        pads: &[{pads}],
        variables: &[{variables}],
        shapes: &[{shapes}],
        has_delays: {has_delays},
        has_exports: {has_exports},
        coverage: {coverage},
        fast: &V{name}_fast_shim,
        traced: &V{name}_{traced}_shim,
        plain: {plain},
        draws_in_several_places: {draws},
        parameters: &{parameters:?},
        label: {label:?},
        sweep: verilator_sys::Sweep(&[{sweep}]),
    }})
}};

",
        count = layout.slots.len(),
        table = layout.slots.iter().map(port).collect::<String>(),
        visible = layout.slots.iter().filter(|slot| slot.role == Role::Visible).count(),
        input_words = layout.input_words,
        output_words = layout.output_words,
        clock = layout.clock().map_or("None".into(), |clock| format!("Some({})", reference(&clock.name))),
        likely_clocks = layout.likely_clocks,
        has_delays = design.fast.has_delays(),
        has_exports = !exports::parse(&design.fast.dpi_header()).is_empty(),
        coverage = design.top.coverage,
        traced = if design.top.is_untraced { "fast" } else { "traced" },
        plain = if design.needs_plain_build() { format!("Some(&V{name}_plain_shim)") } else { "None".into() },
        draws = design.fast.draws_in_several_places(),
        parameters = design.netlist.parameters,
        label = design.top.label,
    )
}
