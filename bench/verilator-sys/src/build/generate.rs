//! Writes the C++ and the Rust that are particular to one top.

use super::falling_edge::rise_detector;
use super::ports::{Layout, PortDecl};
use super::{BuildError, Result};

/// Each function of `cpp/shim.h`: result, name, parameters, arguments.
const FUNCTIONS: [[&str; 4]; 8] = [
    ["void*", "create", "uint64_t seed", "seed"],
    ["void", "destroy", "void* dut", "dut"],
    [
        "uint64_t",
        "run",
        "void* dut, uint64_t* words, const uint64_t* watched, uint64_t* log, uint64_t clocks",
        "dut, words, watched, log, clocks",
    ],
    [
        "uint64_t",
        "run_timed",
        "void* dut, uint64_t* words, uint64_t fall_ps, uint64_t rise_ps",
        "dut, words, fall_ps, rise_ps",
    ],
    ["bool", "open_trace", "void* dut, const char* path", "dut, path"],
    ["bool", "write_coverage", "void* dut, const char* path", "dut, path"],
    ["void", "clear_coverage", "void* dut", "dut"],
    ["const char*", "printed", "void* dut", "dut"],
];

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The C++ that follows `model`, Verilator's own for the class `prefix`.
pub fn shim(prefix: &str, model: &str, traced: bool, layout: &Layout) -> String {
    // The public `eval` wraps this in bookkeeping for threads and traces.
    let inner_eval = format!("{prefix}___024root___eval(");
    let eval = if !traced && model.contains(&format!("void {inner_eval}")) {
        format!("{inner_eval}&root)")
    } else {
        "model.eval()".into()
    };
    let fall = match rise_detector(model, &layout.clock).filter(|_| !traced) {
        Some(detector) => format!("root.{detector} = 0"),
        None => "clock(root) = 0, eval(model, root), clock(root) = 1".into(),
    };
    let Layout { clock, input_words, output_words, ports } = layout;
    let drive: String = ports.iter().filter(|port| port.input).map(drive_port).collect();
    let sample: String = (0..*output_words)
        .map(|index| {
            let parts: Vec<String> = ports
                .iter()
                .filter(|port| !port.input)
                .flat_map(|port| word_parts(port, input_words + index))
                .collect();
            format!("        words[{index}] = {};\n", parts.join(" | "))
        })
        .collect();
    let exports: String = FUNCTIONS
        .iter()
        .map(|[result, name, parameters, arguments]| {
            format!("extern \"C\" {result} {prefix}_{name}({parameters}) {{ return vsys::Shim<Ports>::{name}({arguments}); }}\n")
        })
        .collect();
    format!(
        r#"
#include "shim.h"
namespace {{
struct Ports {{
    using Model = {prefix};
    using Root = {prefix}___024root;
    static constexpr int kInputWords = {input_words};
    static constexpr int kOutputWords = {output_words};
    static CData& clock(Root& root) {{ return root.{clock}; }}
    static void eval(Model& model, Root& root) {{ {eval}; }}
    static void fall_again(Model& model, Root& root) {{ {fall}; }}
    static void drive(Root& root, const uint64_t* words) {{
{drive}    }}
    static __attribute__((always_inline)) void sample(const Root& root, uint64_t* words) {{
{sample}    }}
}};
}}
{exports}"#
    )
}

fn drive_port(port: &PortDecl) -> String {
    let PortDecl { member, word, shift, width, .. } = port;
    if *width <= 64 {
        return format!("        root.{member} = words[{word}] >> {shift};\n");
    }
    (0..width.div_ceil(32) as usize)
        .map(|half| format!("        root.{member}[{half}] = words[{}] >> {};\n", word + half / 2, half % 2 * 32))
        .collect()
}

/// The terms that `port` adds to a word.
fn word_parts(port: &PortDecl, word: usize) -> Vec<String> {
    let member = &port.member;
    if port.width <= 64 {
        return (port.word == word)
            .then(|| format!("uint64_t{{root.{member}}} << {}", port.shift))
            .into_iter()
            .collect();
    }
    (0..port.width.div_ceil(32) as usize)
        .filter(|half| port.word + half / 2 == word)
        .map(|half| format!("uint64_t{{root.{member}[{half}]}} << {}", half % 2 * 32))
        .collect()
}

/// The Rust for a top: bindgen's bindings, `TOP` and `Pins`.
pub fn rust(name: &str, coverage: bool, layout: &Layout) -> Result<String> {
    let prefixes = ["fast", "traced"].map(|variant| format!("V{name}_{variant}"));
    let bindings = bind(&prefixes)?;
    let [fast, traced] = prefixes.map(|prefix| {
        let fields: String = FUNCTIONS.iter().map(|[_, name, ..]| format!("{name}: ffi::{prefix}_{name}, ")).collect();
        format!("verilator_sys::Shim {{ {fields}}}")
    });

    let (mut table, mut fields, mut lookups) = (String::new(), String::new(), String::new());
    for port in &layout.ports {
        let (port_name, value) = (port.name(), value_type(port.width));
        let PortDecl { width, word, shift, .. } = port;
        let kind = if port.input { "Input" } else { "Output" };
        let field = field_name(&port_name);
        table += &format!(
            "    verilator_sys::Port::new({port_name:?}, verilator_sys::Direction::{kind}, {width}, {word}, {shift}),\n"
        );
        fields += &format!("    /// {kind}, {width} bit(s).\n    pub {field}: verilator_sys::{kind}<{value}>,\n");
        lookups += &format!("            {field}: top.{}({port_name:?}, {width}),\n", kind.to_lowercase());
    }
    let words = (layout.input_words, layout.output_words);
    Ok(format!(
        "#[allow(non_snake_case, unsafe_code)]
mod ffi {{ {bindings} }}

static PORTS: &[verilator_sys::Port] = &[
{table}];

/// The verilated `{name}`.
#[allow(unsafe_code)]
pub static TOP: verilator_sys::Top = unsafe {{ verilator_sys::Top::new({name:?}, PORTS, {words:?}, {coverage}, {fast}, {traced}) }};

/// The ports of `{name}`, without its clock.
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case, dead_code)]
pub struct Pins {{
{fields}}}

impl verilator_sys::Pins for Pins {{
    const TOP: &'static verilator_sys::Top = &TOP;

    fn of(top: &verilator_sys::Top) -> Self {{
        Self {{
{lookups}        }}
    }}
}}
"
    ))
}

fn bind(prefixes: &[String]) -> Result<String> {
    let mut header = String::from("#include <stdint.h>\n#define bool _Bool\n");
    for prefix in prefixes {
        for [result, name, parameters, _] in FUNCTIONS {
            header += &format!("{result} {prefix}_{name}({parameters});\n");
        }
    }
    let bindings = bindgen::Builder::default()
        .header_contents("shim.h", &header)
        .allowlist_function("V.*")
        .formatter(bindgen::Formatter::None)
        .generate()
        .map_err(|error| BuildError(format!("bindgen failed: {error}\n  is libclang-dev installed?")))?;
    Ok(bindings.to_string())
}

fn value_type(width: u32) -> String {
    match width {
        1 => "bool".into(),
        2..=64 => format!("u{}", width.next_power_of_two().max(8)),
        _ => format!("[u64; {}]", width.div_ceil(64)),
    }
}

/// A port may be called `in` or `type`; a few keywords cannot even be raw identifiers.
fn field_name(port: &str) -> String {
    match port {
        "self" | "Self" | "super" | "crate" | "_" => format!("{port}_"),
        _ => format!("r#{port}"),
    }
}
