//! The RTL that these tests run on.

mod port;

pub use port::Port;

use neckboard_bench::verilator_sys::Top;

macro_rules! designs {
    ($($module:ident = $name:literal, $counted:ident = $counted_name:literal;)*) => {
        $(
            neckboard_bench::include_top!(pub mod $module = $name);
            neckboard_bench::include_top!(mod $counted = $counted_name);
        )*
        /// The build of `top` that counts code coverage.
        pub fn counted(top: &Top) -> &'static Top {
            match top.name() {
                $($name => &$counted::TOP,)*
                other => panic!("{other} is no design of these tests"),
            }
        }
    };
}

designs! {
    mealy = "mealy", mealy_counted = "mealy_counted";
    clock_tree = "clock_tree", clock_tree_counted = "clock_tree_counted";
    two_clocks = "two_clocks", two_clocks_counted = "two_clocks_counted";
    adder = "adder", adder_counted = "adder_counted";
    delays = "delays", delays_counted = "delays_counted";
    ports = "ports", ports_counted = "ports_counted";
    inside = "inside", inside_counted = "inside_counted";
    tasks = "tasks", tasks_counted = "tasks_counted";
    dpi = "dpi", dpi_counted = "dpi_counted";
    slave = "slave", slave_counted = "slave_counted";
}

neckboard_bench::include_top!(pub mod registers = "registers");
neckboard_bench::include_map!(pub mod map = "map");

/// A DPI import of `rtl/dpi.sv`.
#[unsafe(no_mangle)]
extern "C-unwind" fn halve_in_rust(value: i32) -> i32 {
    assert!(value % 2 == 0, "{value} is odd");
    value / 2
}

/// The Rust on these pages of the manual is compiled and run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/clocks.md")]
#[doc = include_str!("../../../docs/rtl.md")]
#[doc = include_str!("../../../docs/registers.md")]
#[doc = include_str!("../../../docs/own-agent.md")]
mod manual {}
