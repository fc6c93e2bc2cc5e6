//! Gives every port, and every signal inside, its place among a DUT's words.

use super::error::{BuildError, Result};
use super::model::{Dependencies, Model};
use super::netlist::{Declaration, Element, Found, Range};
use super::verilate::{ClockChoice, Verilate};
use super::{inside, names, port_kinds, wrapper};
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Visible,
    Clock,
    PadInput,
    Inside,
}

/// One packed value: a port, an element of one, or a signal inside.
pub struct Slot {
    pub name: String,
    /// Its variable in the model's root class, and its indices there.
    pub member: String,
    pub indices: String,
    pub role: Role,
    pub input: bool,
    pub width: u32,
    pub is_real: bool,
    pub is_forceable: bool,
    pub word: usize,
    pub shift: u32,
    pub follows: Vec<String>,
}

impl Slot {
    fn new(name: String, member: String, role: Role, input: bool, element: &Element) -> Self {
        let (width, is_real) = (width(element), *element == Element::Real);
        Self {
            name,
            member,
            indices: String::new(),
            role,
            input,
            width,
            is_real,
            is_forceable: false,
            word: 0,
            shift: 0,
            follows: Vec::new(),
        }
    }

    /// The last name in a path into a struct, which is all that [`Dependencies`] keeps of one.
    fn leaf(&self) -> &str {
        self.member.rsplit('.').next().unwrap_or_default()
    }

    pub fn is_bit_input(&self) -> bool {
        self.input && self.width == 1 && self.role <= Role::Clock
    }
}

pub struct Layout {
    /// In the order of their roles.
    pub slots: Vec<Slot>,
    pub input_words: usize,
    pub output_words: usize,
    pub likely_clocks: Vec<String>,
}

impl Layout {
    /// `members` are those of `signals`.
    pub fn new(
        top: &Verilate,
        ports: &[Declaration],
        signals: &[Found],
        members: &[String],
        model: &Model,
    ) -> Result<Self> {
        let mut slots = Vec::new();
        for port in ports {
            slots.extend(slots_of(&top.module, port, &model.root_header)?);
        }
        // As C++ lays them out, so that the compiler can move neighbours in one load.
        slots.sort_by_cached_key(|slot| declaration(&model.root_header, &slot.member).map(|(line, _)| line));
        for (signal, member) in signals.iter().zip(members).filter(|(signal, _)| !inside::is_memory(signal)) {
            let slot =
                Slot::new(signal.path.clone(), member.clone(), Role::Inside, false, &signal.declaration.data.element);
            slots.push(Slot { is_forceable: inside::is_forceable(signal), ..slot });
        }

        let has_edges = |slot: &Slot| model.edge_detectors().any(|(_, signal)| signal == slot.member);
        let likely = slots
            .iter()
            .filter(|slot| slot.is_bit_input() && has_edges(slot) && names::sounds_like_a_clock(&slot.name));
        let likely_clocks: Vec<String> = likely.map(|slot| slot.name.clone()).collect();
        if let Some(clock) = find_clock(top, &slots, &likely_clocks)? {
            slots[clock].role = Role::Clock;
        }
        trace_combinational_paths(&mut slots, model);
        let input_words = place(slots.iter_mut().filter(|slot| slot.input), 0);
        let output_words = place(slots.iter_mut().filter(|slot| !slot.input), input_words);
        slots.sort_by_key(|slot| slot.role);
        Ok(Self { slots, input_words, output_words, likely_clocks })
    }

    pub fn clock(&self) -> Option<&Slot> {
        self.slots.iter().find(|slot| slot.role == Role::Clock)
    }

    pub fn index_of(&self, name: &str) -> usize {
        self.slots.iter().position(|slot| slot.name == name).expect("every port and signal has a slot")
    }
}

pub fn width(element: &Element) -> u32 {
    if let Element::Bits(width) = element { *width } else { 64 }
}

/// The number and the text of the line that declares `member`.
fn declaration<'a>(header: &'a str, member: &str) -> Option<(usize, &'a str)> {
    let forms = [format!("({member},"), format!("({member}["), format!(" {member};")];
    header.lines().enumerate().find(|(_, line)| forms.iter().any(|form| line.contains(form)))
}

fn member_of(module: &str, port: &Declaration, encoded: &str, header: &str) -> Result<String> {
    let member =
        [format!("__SYM__{encoded}"), encoded.into()].into_iter().find(|member| declaration(header, member).is_some());
    member.ok_or_else(|| {
        BuildError(format!("{}: the port {} of {module} is not in Verilator's C++", port.place, port.name))
    })
}

/// Older Verilators make one bit of an unpacked struct, and then write C++ that does not compile.
pub fn check_width(module: &str, port: &Declaration, header: &str) -> Result<()> {
    let line = declaration(header, &member_of(module, port, &port.encoded, header)?).map_or("", |(_, line)| line);
    let is_one_bit = line.ends_with(",0,0);") && line.contains("8(");
    if is_one_bit && width(&port.data.element) > 1 {
        return Err(port_kinds::unsupported_port(module, port, "an unpacked struct"));
    }
    Ok(())
}

fn slots_of(module: &str, port: &Declaration, header: &str) -> Result<Vec<Slot>> {
    let (element, member) = (&port.data.element, member_of(module, port, &port.encoded, header)?);
    let whole = |(suffix, indices): (String, String)| Slot {
        indices,
        ..Slot::new(format!("{}{suffix}", port.name), member.clone(), Role::Visible, port.direction == "input", element)
    };
    let mut slots: Vec<Slot> = elements(&port.data.dimensions).into_iter().map(whole).collect();
    for suffix in wrapper::PAD_INPUTS.iter().filter(|_| port.direction == "inout") {
        let member = member_of(module, port, &format!("{}__024{}", port.encoded, &suffix[1..]), header)?;
        slots.push(Slot::new(format!("{}{suffix}", port.name), member, Role::PadInput, true, element));
    }
    Ok(slots)
}

/// The indices of each element, in Verilog and in C++, where every dimension starts at 0.
fn elements(dimensions: &[Range]) -> Vec<(String, String)> {
    let Some((outer, inner)) = dimensions.split_first() else { return vec![Default::default()] };
    let with = |at: usize| {
        elements(inner)
            .into_iter()
            .map(move |(verilog, cpp)| (format!("[{}]{verilog}", outer.low() + at as i64), format!("[{at}]{cpp}")))
    };
    (0..outer.len()).flat_map(with).collect()
}

fn find_clock(top: &Verilate, slots: &[Slot], likely: &[String]) -> Result<Option<usize>> {
    let find = |name: &str| slots.iter().position(|slot| slot.is_bit_input() && slot.name == name);
    match (&top.clock, likely) {
        (ClockChoice::None, _) => Ok(None),
        (ClockChoice::Find, [only]) => Ok(["clk_i", "clk", "clock", only].into_iter().find_map(find)),
        (ClockChoice::Find, _) => Ok(["clk_i", "clk", "clock"].into_iter().find_map(find)),
        (ClockChoice::Named(name), _) => find(name).map(Some).ok_or_else(|| {
            let choices: Vec<&str> = slots.iter().filter(|slot| slot.is_bit_input()).map(|slot| &*slot.name).collect();
            BuildError(format!(
                "{}: no clock input is called {name}; name one of [{}] with .clock(..) in build.rs",
                top.module,
                choices.join(", ")
            ))
        }),
    }
}

fn trace_combinational_paths(slots: &mut [Slot], model: &Model) {
    let dependencies = Dependencies::new(&model.code);
    let inputs: HashSet<&str> = slots.iter().filter(|slot| slot.input).map(|slot| &*slot.member).collect();
    let sources = slots.iter().filter(|slot| slot.input || slot.role == Role::Inside);
    let reached: Vec<(String, HashSet<&str>)> =
        sources.map(|slot| (slot.name.clone(), dependencies.reached_from(slot.leaf(), &inputs))).collect();
    for slot in slots.iter_mut().filter(|slot| !slot.input) {
        let causes = reached.iter().filter(|(name, reached)| *name != slot.name && reached.contains(slot.leaf()));
        slot.follows = causes.map(|(name, _)| name.clone()).collect();
    }
}

/// Returns the count of words used.
fn place<'a>(slots: impl Iterator<Item = &'a mut Slot>, first_word: usize) -> usize {
    let mut bit: u32 = 0;
    for slot in slots {
        let size =
            if slot.width > 64 { slot.width.next_multiple_of(64) } else { slot.width.next_power_of_two().max(8) };
        bit = bit.next_multiple_of(size.min(64));
        slot.word = first_word + (bit / 64) as usize;
        slot.shift = bit % 64;
        bit += size;
    }
    bit.div_ceil(64) as usize
}
