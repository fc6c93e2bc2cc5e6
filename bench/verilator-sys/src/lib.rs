//! Verilates SystemVerilog from `build.rs` and gives Rust safe, typed ports.
//!
//! With the `build` feature, `Build` runs Verilator, generates a C++ shim, compiles it and binds it.
//! For each top it writes `$OUT_DIR/<name>.rs`, which holds a [`Top`] named `TOP` and a struct
//! `Pins` with one [`Input`] or [`Output`] for each port. A [`Dut`] is one instance of a top.

#[cfg(feature = "build")]
mod build;
mod dut;
mod port;
mod top;

#[cfg(feature = "build")]
pub use build::{Build, BuildError, Verilate};
pub use dut::{Dut, DutError};
pub use port::{Direction, Input, Output, Pin, Port, Value};
pub use top::{Pins, Shim, Top};
