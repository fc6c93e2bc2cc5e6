//! What can be asked of the running design by name.

use crate::kernel;
use verilator_sys::{Direction, Input, Output, Port, Top};

/// A parameter of the top that is a whole number, as this build has it.
///
/// # Panics
/// If there is none of that name, or its value does not fit `T`. That fails the scenario.
#[track_caller]
pub fn parameter<T: TryFrom<i128>>(name: &str) -> T {
    let known = kernel::with(|kernel| kernel.dut.top().description().parameters);
    let Some(&(_, value)) = known.iter().find(|(known, _)| *known == name) else {
        let names: Vec<&str> = known.iter().map(|(name, _)| *name).collect();
        panic!("the top has no parameter {name} that is a whole number; it has [{}]", names.join(", "))
    };
    let Ok(value) = value.try_into() else {
        panic!("{name} is {value}, which does not fit a {}", std::any::type_name::<T>())
    };
    value
}

/// Gives the RTL the plusarg `NAME` or `NAME=VALUE`, unless `--plusarg` gives it another value.
/// `initial` blocks see it if this is called while the design is being connected.
pub fn plusarg(plusarg: &str) {
    kernel::with(|kernel| kernel.dut.add_plusarg(plusarg));
}

/// The design's ports, for an agent that finds them by name.
pub fn ports() -> &'static [Port] {
    kernel::with(|kernel| kernel.dut.top().ports())
}

/// The input called `name`, if the design has one of at most 64 bits.
pub fn input(name: &str) -> Option<Input<u64>> {
    find(name, Direction::Input).map(|(top, port)| top.input(port.name, port.width))
}

/// The output called `name`, likewise.
pub fn output(name: &str) -> Option<Output<u64>> {
    find(name, Direction::Output).map(|(top, port)| top.output(port.name, port.width))
}

fn find(name: &str, direction: Direction) -> Option<(&'static Top, &'static Port)> {
    let top = kernel::with(|kernel| kernel.dut.top());
    top.port(name).filter(|port| port.direction == direction && port.width <= 64).map(|port| (top, port))
}
