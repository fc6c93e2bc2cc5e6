//! The module that `include_top!` includes: `TOP` and `Pins`.

use super::VARIABLE_PARTS;
use crate::build::elaborate::Elaborated;
use crate::build::layout::{Role, Slot, width};
use crate::build::names::{Fields, is_identifier};
use crate::build::netlist::{Element, Range};
use crate::build::{exports, inside, wrapper};
use crate::top::cpp_spelling;

/// A generated struct, with the expression that finds each field in `top`.
#[derive(Default)]
struct Struct {
    fields: String,
    values: String,
}

impl Struct {
    fn add(&mut self, attribute: &str, field: &str, rust_type: &str, value: &str) {
        self.fields += &format!("    {attribute}\n    pub {field}: {rust_type},\n");
        self.values += &format!("{field}: {value}, ");
    }

    fn definition(&self, attribute: &str, name: &str) -> String {
        format!(
            "{attribute}\n#[derive(Clone, Copy, Debug)]\n#[allow(non_snake_case, dead_code)]\npub struct {name} {{\n{}}}\n\n",
            self.fields
        )
    }
}

pub fn rust(design: &Elaborated<'_>) -> String {
    let name = &design.top.name;
    let mut names = Fields::new(design.netlist.ports.iter().map(|port| &*port.name));
    let (mut pins, clocks) = ports(design, &mut names);
    let exports = exports::parse(&design.fast.dpi_header());
    let mut items = top(design, !exports.is_empty());
    if !design.netlist.signals.is_empty() {
        let inside = signals(design);
        items += &inside.definition("/// The signals and memories that `build.rs` names.", "Signals");
        pins.add(
            "/// What is inside.",
            &names.spare("inside".into()),
            "Signals",
            &format!("Signals {{ {}}}", inside.values),
        );
    }
    if !exports.is_empty() {
        let mut methods = Fields::new(exports.iter().map(|export| &*export.name));
        let of = methods.spare("of".into());
        let methods: String = exports.iter().map(|export| export.method(&methods.take(&export.name))).collect();
        items += &format!(
            "/// The functions that the RTL exports through the DPI.
#[derive(Clone, Copy, Debug)]
pub struct Exports(&'static str);

#[allow(non_snake_case, dead_code, unsafe_code, clashing_extern_declarations, clippy::all)]
impl Exports {{
    /// Those of the instance whose path ends in `path`, where several have them.
    pub fn {of}(self, path: &'static str) -> Self {{ Self(path) }}
{methods}}}\n\n"
        );
        pins.add("/// What the RTL exports.", &names.spare("export".into()), "Exports", "Exports(\"\")");
    }
    items += &pins.definition(&format!("/// The ports of `{name}`, without its clock."), "Pins");
    items += &clocks.definition("#[doc(hidden)]", "BitInputs");
    format!(
        "{items}#[allow(unused_variables)]
impl verilator_sys::Pins for Pins {{
    const TOP: &'static verilator_sys::Top = &TOP;

    fn of(top: &verilator_sys::Top) -> Self {{
        Self {{ {} }}
    }}
}}

#[allow(dead_code, unused_variables)]
impl BitInputs {{
    #[doc(hidden)]
    pub fn of(top: &verilator_sys::Top) -> Self {{
        Self {{ {} }}
    }}
}}
",
        pins.values, clocks.values
    )
}

/// `Pins`, and the inputs that could be clocks or resets, the fast loop's clock among them.
fn ports(design: &Elaborated<'_>, names: &mut Fields) -> (Struct, Struct) {
    let (mut pins, mut bit_inputs) = (Struct::default(), Struct::default());
    for port in &design.netlist.ports {
        let (kind, bits, field) = (&port.direction, width(&port.data.element), names.take(&port.name));
        let pin_type =
            format!("verilator_sys::{}{}<{}>", kind[..1].to_uppercase(), &kind[1..], value_type(&port.data.element));
        let lookup = |name: &str| format!("top.{kind}({name:?}, {bits})");
        let (rust_type, value) = array(&port.name, &port.data.dimensions, &pin_type, &lookup);
        let doc = format!("#[doc = {:?}]", format!("The {kind} `{}`, {bits} bit(s).", port.name));
        if kind == "input" && bits == 1 {
            bit_inputs.add(&doc, &field, &rust_type, &value);
        }
        if design.layout.clock().is_none_or(|clock| clock.name != port.name) {
            pins.add(&doc, &field, &rust_type, &value);
            if !is_identifier(&port.name) {
                pins.add("#[doc(hidden)]", &names.spare(cpp_spelling(&port.name)), &rust_type, &value);
            }
        }
    }
    (pins, bit_inputs)
}

/// The type of a port's field, and its value. Element 0 is that with the lowest index.
fn array(name: &str, dimensions: &[Range], pin_type: &str, lookup: &dyn Fn(&str) -> String) -> (String, String) {
    let Some((outer, inner)) = dimensions.split_first() else { return (pin_type.into(), lookup(name)) };
    let element = |at: usize| array(&format!("{name}[{}]", outer.low() + at as i64), inner, pin_type, lookup);
    let (types, values): (Vec<String>, Vec<String>) = (0..outer.len()).map(element).unzip();
    (format!("[{}; {}]", types[0], outer.len()), format!("[{}]", values.join(", ")))
}

fn signals(design: &Elaborated<'_>) -> Struct {
    let (mut inside, mut names) =
        (Struct::default(), Fields::new(design.netlist.signals.iter().map(|signal| &*signal.path)));
    for signal in &design.netlist.signals {
        let (path, element) = (&signal.path, &signal.declaration.data.element);
        let (bits, value) = (width(element), value_type(element));
        let (rust_type, lookup) = match inside::is_memory(signal) {
            true => (format!("Memory<{value}>"), "memory"),
            false => (format!("Inside<{value}, {}>", inside::is_forceable(signal)), "inside"),
        };
        let doc = format!("#[doc = {:?}]", format!("`{path}`, {bits} bit(s)."));
        inside.add(
            &doc,
            &names.take(path),
            &format!("verilator_sys::{rust_type}"),
            &format!("top.{lookup}({path:?}, {bits})"),
        );
    }
    inside
}

fn port(slot: &Slot) -> String {
    let Slot { name, width, word, shift, follows, .. } = slot;
    let (direction, real) = (if slot.input { "Input" } else { "Output" }, if slot.is_real { ".real()" } else { "" });
    format!(
        "    verilator_sys::Port::new({name:?}, verilator_sys::Direction::{direction}, {width}, {word}, {shift}).following(&{follows:?}){real},\n"
    )
}

fn top(design: &Elaborated<'_>, has_exports: bool) -> String {
    let (name, layout) = (&design.top.name, &design.layout);
    let reference = |name: &str| format!("&PORTS[{}]", layout.index_of(name));
    let mut pads = String::new();
    for port in design.netlist.ports.iter().filter(|port| port.direction == "inout") {
        let [value, enable, pull] = wrapper::PAD_INPUTS.map(|suffix| reference(&format!("{}{suffix}", port.name)));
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
    format!(
        "#[allow(non_upper_case_globals, unsafe_code, improper_ctypes)]
unsafe extern \"C\" {{
    static V{name}_fast_shim: verilator_sys::Shim;
    static V{name}_traced_shim: verilator_sys::Shim;
}}

static PORTS: [verilator_sys::Port; {count}] = [
{table}];

/// The verilated `{name}`.
#[allow(unsafe_code)]
pub static TOP: verilator_sys::Top = unsafe {{
    verilator_sys::Top::new(verilator_sys::Description {{
        name: {name:?},
        ports: &PORTS,
        visible_ports: {visible},
        input_words: {input_words},
        output_words: {output_words},
        clock: {clock},
        likely_clocks: &{likely_clocks:?},
        pads: &[{pads}],
        variables: &[{variables}],
        has_delays: {has_delays},
        has_exports: {has_exports},
        coverage: {coverage},
        fast: &V{name}_fast_shim,
        traced: &V{name}_traced_shim,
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
        coverage = design.top.coverage,
    )
}

fn value_type(element: &Element) -> String {
    match element {
        Element::Bits(1) => "bool".into(),
        Element::Bits(width @ 2..=64) => format!("u{}", width.next_power_of_two().max(8)),
        Element::Bits(width) => format!("[u64; {}]", width.div_ceil(64)),
        _ => "f64".into(),
    }
}
