//! The module that `include_top!` includes: `TOP` and `Pins`.

use super::top::statics;
use crate::build::elaborate::Elaborated;
use crate::build::error::{BuildError, Result};
use crate::build::layout::width;
use crate::build::names::{Fields, is_identifier};
use crate::build::netlist::{Declaration, Element, Range};
use crate::build::{exports, inside};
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

/// `designs` are the builds of its sweep, or the only one.
pub fn rust(name: &str, designs: &[Elaborated]) -> Result<String> {
    let first = &designs[0];
    let suffix = |index: usize| if index == 0 { String::new() } else { format!("_{index}") };
    let sweep: String = (0..designs.len())
        .filter(|_| !first.top.label.is_empty())
        .map(|index| format!("&TOP{}, ", suffix(index)))
        .collect();
    let mut items: String =
        designs.iter().enumerate().map(|(index, design)| statics(design, &suffix(index), &sweep)).collect();

    let mut names = Fields::new(first.netlist.ports.iter().map(|port| &*port.name));
    let (mut pins, bit_inputs) = ports(designs, &mut names)?;
    if !first.netlist.signals.is_empty() {
        let inside = signals(designs);
        items += &inside.definition("/// The signals and memories that `build.rs` names.", "Signals");
        pins.add(
            "/// What is inside.",
            &names.spare("inside".into()),
            "Signals",
            &format!("Signals {{ {}}}", inside.values),
        );
    }
    let exports = exports::parse(&first.fast.dpi_header());
    if !exports.is_empty() {
        items += &export_methods(&exports);
        pins.add("/// What the RTL exports.", &names.spare("export".into()), "Exports", "Exports(\"\")");
    }
    items += &pins.definition(&format!("/// The ports of `{name}`, without its clock."), "Pins");
    items += &bit_inputs.definition("#[doc(hidden)]", "BitInputs");
    Ok(format!(
        "{items}#[allow(unused_variables)]
impl verilator_sys::Pins for Pins {{
    const TOP: &'static verilator_sys::Top = &TOP;

    fn of(top: &verilator_sys::Top) -> Self {{
        Self {{ {} }}
    }}
}}

#[doc(hidden)]
#[allow(dead_code, unused_variables)]
impl BitInputs {{
    pub const HAS_CLOCK: bool = {};

    pub fn of(top: &verilator_sys::Top) -> Self {{
        Self {{ {} }}
    }}
}}
",
        pins.values,
        first.layout.clock().is_some(),
        bit_inputs.values
    ))
}

fn export_methods(exports: &[exports::Export]) -> String {
    let mut methods = Fields::new(exports.iter().map(|export| &*export.name));
    let of = methods.spare("of".into());
    let methods: String = exports.iter().map(|export| export.method(&methods.take(&export.name))).collect();
    format!(
        "/// The functions that the RTL exports through the DPI.
#[derive(Clone, Copy, Debug)]
pub struct Exports(&'static str);

#[allow(non_snake_case, dead_code, unsafe_code, clashing_extern_declarations, clippy::all)]
impl Exports {{
    /// Those of the instance whose path ends in `path`, where several have them.
    pub fn {of}(self, path: &'static str) -> Self {{ Self(path) }}
{methods}}}\n\n"
    )
}

/// The widest of a variable's forms in a sweep, and the width to look it up by, which is 0 if they differ.
fn widest<'a>(forms: &[&'a Declaration]) -> (&'a Element, u32) {
    let elements = || forms.iter().map(|form| &form.data.element);
    let widest = elements().max_by_key(|element| width(element)).expect("there is a build");
    (widest, if elements().all(|element| element == widest) { width(widest) } else { 0 })
}

/// `Pins`, and the inputs that could be clocks or resets, the fast loop's clock among them.
fn ports(designs: &[Elaborated], names: &mut Fields) -> Result<(Struct, Struct)> {
    let (mut pins, mut bit_inputs) = (Struct::default(), Struct::default());
    for (index, port) in designs[0].netlist.ports.iter().enumerate() {
        let forms: Vec<&Declaration> = designs.iter().map(|design| &design.netlist.ports[index]).collect();
        let ((element, bits), kind, field) = (widest(&forms), &port.direction, names.take(&port.name));
        let pin_type = format!("verilator_sys::{}{}<{}>", kind[..1].to_uppercase(), &kind[1..], value_type(element));
        let shape = |form: &Declaration| {
            form.data.dimensions.iter().map(|range| (range.low(), range.len())).collect::<Vec<_>>()
        };
        let (rust_type, value) = if forms.iter().all(|form| shape(form) == shape(port)) {
            array(&port.name, &port.data.dimensions, &pin_type, &|name| format!("top.{kind}({name:?}, {bits})"))
        } else if forms.iter().all(|form| form.data.dimensions.len() == 1) {
            let most = forms.iter().map(|form| form.data.dimensions[0].len()).fold(0, usize::max);
            (
                format!("verilator_sys::Array<{pin_type}, {most}>"),
                format!("top.array({:?}, |name| top.{kind}(name, {bits}))", port.name),
            )
        } else {
            return Err(BuildError(format!(
                "{}: {} has several dimensions, which a sweep must not change",
                port.place, port.name
            )));
        };
        let doc = format!("#[doc = {:?}]", format!("The {kind} `{}`, {} bit(s).", port.name, width(element)));
        if kind == "input" && bits == 1 {
            bit_inputs.add(&doc, &field, &rust_type, &value);
        }
        if designs[0].layout.clock().is_none_or(|clock| clock.name != port.name) {
            pins.add(&doc, &field, &rust_type, &value);
            if !is_identifier(&port.name) {
                pins.add("#[doc(hidden)]", &names.spare(cpp_spelling(&port.name)), &rust_type, &value);
            }
        }
    }
    Ok((pins, bit_inputs))
}

/// The type of a port's field, and its value. Element 0 is that with the lowest index.
fn array(name: &str, dimensions: &[Range], pin_type: &str, lookup: &dyn Fn(&str) -> String) -> (String, String) {
    let Some((outer, inner)) = dimensions.split_first() else { return (pin_type.into(), lookup(name)) };
    let element = |at: usize| array(&format!("{name}[{}]", outer.low() + at as i64), inner, pin_type, lookup);
    let (types, values): (Vec<String>, Vec<String>) = (0..outer.len()).map(element).unzip();
    (format!("[{}; {}]", types[0], outer.len()), format!("[{}]", values.join(", ")))
}

fn signals(designs: &[Elaborated]) -> Struct {
    let signals = &designs[0].netlist.signals;
    let (mut inside, mut names) = (Struct::default(), Fields::new(signals.iter().map(|signal| &*signal.path)));
    for (index, signal) in signals.iter().enumerate() {
        let forms: Vec<&Declaration> =
            designs.iter().map(|design| &design.netlist.signals[index].declaration).collect();
        let ((element, bits), path) = (widest(&forms), &signal.path);
        let (rust_type, lookup) = match inside::is_memory(signal) {
            true => (format!("Memory<{}>", value_type(element)), "memory"),
            false => (format!("Inside<{}, {}>", value_type(element), inside::is_forceable(signal)), "inside"),
        };
        let doc = format!("#[doc = {:?}]", format!("`{path}`, {} bit(s).", width(element)));
        inside.add(
            &doc,
            &names.take(path),
            &format!("verilator_sys::{rust_type}"),
            &format!("top.{lookup}({path:?}, {bits})"),
        );
    }
    inside
}

fn value_type(element: &Element) -> String {
    match element {
        Element::Bits(1) => "bool".into(),
        Element::Bits(width @ 2..=64) => format!("u{}", width.next_power_of_two().max(8)),
        Element::Bits(width) => format!("[u64; {}]", width.div_ceil(64)),
        _ => "f64".into(),
    }
}
