//! What the generated code says about a verilated top.

use crate::{Array, Direction, Inout, Input, Inside, Memory, Output, Pad, Port, Shim, Variable};

/// A verilated top module.
#[derive(Debug)]
pub struct Top(pub(crate) Description);

/// Refers back to its own top, so it is not printed.
#[doc(hidden)]
pub struct Sweep(pub &'static [&'static Top]);

impl std::fmt::Debug for Sweep {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} builds", self.0.len())
    }
}

/// A width of 0, which the lookups of a sweep give, stands for any.
fn is_as_wide(port: &Port, width: u32) -> bool {
    width == 0 || port.width == width
}

/// An enum or a struct type, and the paths of its variables from the top's name on.
#[derive(Debug)]
#[doc(hidden)]
pub struct Shape {
    pub name: &'static str,
    /// A struct has none.
    pub states: &'static [(u64, &'static str)],
    pub paths: &'static [&'static str],
}

/// All that is known of a top.
#[derive(Debug)]
#[doc(hidden)]
pub struct Description {
    pub name: &'static str,
    /// The ports that users see, then the clock, the pads' inputs and the signals inside.
    pub ports: &'static [Port],
    pub visible_ports: usize,
    pub input_words: usize,
    pub output_words: usize,
    /// The input that the fast loop drives.
    pub clock: Option<&'static Port>,
    /// The inputs that clock some flop, by their edges and their names.
    pub likely_clocks: &'static [&'static str],
    pub pads: &'static [Pad],
    pub variables: &'static [Variable],
    /// The variables that waves show by name or by field.
    pub shapes: &'static [Shape],
    pub has_delays: bool,
    pub has_exports: bool,
    pub coverage: bool,
    pub fast: &'static Shim,
    pub traced: &'static Shim,
    /// With no coverage, where that would change the order of the RTL's random draws.
    pub plain: Option<&'static Shim>,
    pub draws_in_several_places: bool,
    pub parameters: &'static [(&'static str, i128)],
    /// Its place in a sweep, as `Depth=4`, and every build of that sweep. Both are empty with no sweep.
    pub label: &'static str,
    pub sweep: Sweep,
}

impl Top {
    /// # Safety
    /// The shims must be those generated for exactly these ports, variables and word counts.
    #[doc(hidden)]
    pub const unsafe fn new(description: Description) -> Self {
        Self(description)
    }

    /// Its name in `build.rs`.
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// Whether its untraced build counts line and toggle coverage.
    pub fn has_coverage(&self) -> bool {
        self.0.coverage
    }

    /// Its ports, without the clock. Each element of an unpacked array is one.
    pub fn ports(&self) -> &'static [Port] {
        &self.0.ports[..self.0.visible_ports]
    }

    /// The port called `name`.
    pub fn port(&self, name: &str) -> Option<&'static Port> {
        let find = |is_it: &dyn Fn(&str) -> bool| self.ports().iter().find(|port| is_it(port.name));
        find(&|own| own == name).or_else(|| find(&|own| cpp_spelling(own) == name))
    }

    #[doc(hidden)]
    #[inline]
    pub fn description(&self) -> &Description {
        &self.0
    }

    #[doc(hidden)]
    pub fn input<T>(&self, name: &str, width: u32) -> Input<T> {
        Input::new(self.matching(name, Direction::Input, width))
    }

    #[doc(hidden)]
    pub fn output<T>(&self, name: &str, width: u32) -> Output<T> {
        Output::new(self.matching(name, Direction::Output, width))
    }

    #[doc(hidden)]
    pub fn inout<T>(&self, name: &str, width: u32) -> Inout<T> {
        let pad = self.0.pads.iter().find(|pad| pad.line.name == name && is_as_wide(pad.line, width));
        Inout::new(pad.unwrap_or_else(|| panic!("{} has no {width}-bit inout {name}", self.name())))
    }

    #[doc(hidden)]
    pub fn inside<T, const FORCEABLE: bool>(&self, name: &str, width: u32) -> Inside<T, FORCEABLE> {
        Inside::new(self.variable(name, width))
    }

    #[doc(hidden)]
    pub fn memory<T>(&self, name: &str, width: u32) -> Memory<T> {
        Memory::new(self.variable(name, width))
    }

    #[doc(hidden)]
    pub fn array<P: Copy, const MOST: usize>(&self, name: &str, element: impl Fn(&str) -> P) -> Array<P, MOST> {
        let is_element = |port: &&Port| port.name.strip_prefix(name).is_some_and(|rest| rest.starts_with('['));
        Array::new(&self.ports().iter().filter(is_element).map(|port| element(port.name)).collect::<Vec<_>>())
    }

    fn variable(&self, name: &str, width: u32) -> &'static Variable {
        let found = self.0.variables.iter().find(|known| known.port.name == name && is_as_wide(known.port, width));
        found.unwrap_or_else(|| panic!("{} was built with no {width}-bit signal {name}", self.name()))
    }

    fn matching(&self, name: &str, direction: Direction, width: u32) -> &'static Port {
        let found = self.0.ports.iter().find(|port| port.name == name);
        found
            .filter(|port| port.direction == direction && is_as_wide(port, width))
            .unwrap_or_else(|| panic!("{} has no {width}-bit {direction:?} {name}", self.name()))
    }
}

/// An escaped name as Verilator spells it in C++, by which a port can be found too.
pub(crate) fn cpp_spelling(name: &str) -> String {
    let is_plain =
        |at: usize, byte: u8| byte == b'_' || byte.is_ascii_alphabetic() || (byte.is_ascii_digit() && at > 0);
    let spell = |(at, byte)| if is_plain(at, byte) { char::from(byte).to_string() } else { format!("__0{byte:02x}") };
    name.bytes().enumerate().map(spell).collect()
}

/// The generated struct of a top's pins.
pub trait Pins: Copy + 'static {
    /// The top that it was generated from.
    const TOP: &'static Top;

    /// Finds the pins by name in `top`: that same top, or another with at least its ports.
    fn of(top: &Top) -> Self;
}
