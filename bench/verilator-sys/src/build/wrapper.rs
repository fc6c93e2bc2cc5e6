//! The module that goes around a top with `inout` ports.
//!
//! Each is a net with a pull-up, which the bench can only pull low. Verilator lets a 1 win over a 0, so the net
//! shows the design's value wherever that drives it, and otherwise the level that the bench asks for.

use super::names::verilog;
use super::netlist::{Declaration, Element};

/// The inputs that each `inout` gets, by what follows its name.
pub const PAD_INPUTS: [&str; 3] = ["$value", "$enable", "$pull"];

pub fn module_name(module: &str) -> String {
    format!("{module}_pads")
}

/// `parameters` are Verilator's `-G` arguments, which reach only a top.
pub fn source(module: &str, ports: &[Declaration], parameters: &[&str]) -> String {
    let (mut header, mut body, mut connections) = (Vec::new(), String::new(), Vec::new());
    for port in ports {
        let name = verilog(&port.name);
        let (range, width) = match port.data.element {
            Element::Bits(1) => (String::new(), 1),
            Element::Bits(width) => (format!("[{}:0] ", width - 1), width),
            _ => ("real ".into(), 64),
        };
        if port.direction != "inout" {
            let dimensions: String =
                port.data.dimensions.iter().map(|range| format!("[{}:{}]", range.left, range.right)).collect();
            let kind = if port.data.element == Element::Real { "" } else { "logic " };
            header.push(format!("{} var {kind}{range}{name}{dimensions}", port.direction));
            connections.push(format!(".{name}({name})"));
            continue;
        }
        let [value, enable, pull] = PAD_INPUTS.map(|suffix| verilog(&format!("{}{suffix}", port.name)));
        let [net, level, drivers] =
            ["$net", "$level", "$drivers"].map(|suffix| verilog(&format!("{}{suffix}", port.name)));
        header.push(format!("output wire {range}{name}"));
        header.extend([&value, &enable, &pull].map(|input| format!("input wire {range}{input}")));
        body += &format!(
            "  tri1 {range}{net};\n  wire {range}{level} = {enable}& {value}| ~{enable}& {pull};\n  \
             bufif0 {drivers}{range}({net}, {width}'b0, {level});\n  assign {name} = {net};\n"
        );
        connections.push(format!(".{name}({net})"));
    }
    let assignments = parameters.iter().filter_map(|parameter| parameter.split_once('='));
    let assignments: Vec<String> = assignments.map(|(name, value)| format!(".{name}({value})")).collect();
    let parameters = if assignments.is_empty() { String::new() } else { format!("#({}) ", assignments.join(", ")) };
    format!(
        "/* verilator coverage_off */\nmodule {} (\n  {}\n);\n{body}  {module} {parameters}{module} ({});\nendmodule\n",
        module_name(module),
        header.join(",\n  "),
        connections.join(", ")
    )
}
