//! Reads a top's ports from its generated header, which every Verilator version writes alike.

use super::{BuildError, Result, Verilate};

pub struct PortDecl {
    /// As Verilator spells it in C++.
    pub member: String,
    pub input: bool,
    pub width: u32,
    pub word: usize,
    pub shift: u32,
}

impl PortDecl {
    /// Undoes Verilator's escapes of double underscores and C++ keywords.
    pub fn name(&self) -> String {
        self.member.trim_start_matches("__SYM__").replace("__05F", "_")
    }
}

pub struct Layout {
    pub clock: String,
    pub ports: Vec<PortDecl>,
    pub input_words: usize,
    pub output_words: usize,
}

impl Layout {
    pub fn parse(header: &str, top: &Verilate) -> Result<Self> {
        let complain = |why: String| BuildError(format!("{}: {why}", top.module));
        let mut ports = header
            .lines()
            .map(str::trim)
            .skip_while(|line| *line != "// PORTS")
            .take_while(|line| *line != "// CELLS")
            .filter(|line| !line.is_empty() && !line.starts_with("//"))
            .map(|line| parse_port(line).map_err(complain))
            .collect::<Result<Vec<_>>>()?;

        let names = top.clock.as_deref().map_or(vec!["clk_i", "clk", "clock"], |name| vec![name]);
        let is_bit_input = |port: &PortDecl| port.input && port.width == 1;
        let found =
            names.iter().find_map(|name| ports.iter().position(|port| is_bit_input(port) && port.name() == *name));
        let Some(clock) = found else {
            let choices: Vec<String> = ports.iter().filter(|port| is_bit_input(port)).map(PortDecl::name).collect();
            return Err(complain(format!(
                "no clock input is called {}; name one of [{}] with .clock(..) in build.rs",
                names.join(" or "),
                choices.join(", ")
            )));
        };
        let clock = ports.remove(clock).member;

        let input_words = place(ports.iter_mut().filter(|port| port.input), 0);
        let output_words = place(ports.iter_mut().filter(|port| !port.input), input_words);
        Ok(Self { clock, ports, input_words, output_words })
    }
}

/// Parses a line such as `VL_OUT8(&gain_o,6,0);`.
fn parse_port(line: &str) -> std::result::Result<PortDecl, String> {
    if line.starts_with("VL_INOUT") {
        return Err(format!("inout ports are not supported ({line}): wrap it as an input, an output and an enable"));
    }
    let parsed = line.split_once("(&").filter(|(kind, _)| kind.starts_with("VL_") && !kind.contains('(')).and_then(
        |(kind, rest)| {
            let mut fields = rest.strip_suffix(");")?.split(',');
            let member = fields.next()?.to_owned();
            let (high, low): (i64, i64) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
            let width = u32::try_from(high.abs_diff(low) + 1).ok()?;
            Some(PortDecl { member, input: kind.starts_with("VL_IN"), width, word: 0, shift: 0 })
        },
    );
    parsed.ok_or_else(|| format!("only packed ports are supported, not {line}: wrap it as a packed vector"))
}

/// Places ports as C++ lays them out, so that the compiler can move neighbours in one load.
/// Returns the count of words used.
fn place<'a>(ports: impl Iterator<Item = &'a mut PortDecl>, first_word: usize) -> usize {
    let mut bit: u32 = 0;
    for port in ports {
        let size =
            if port.width > 64 { port.width.next_multiple_of(64) } else { port.width.next_power_of_two().max(8) };
        bit = bit.next_multiple_of(size.min(64));
        port.word = first_word + (bit / 64) as usize;
        port.shift = bit % 64;
        bit += size;
    }
    bit.div_ceil(64) as usize
}
