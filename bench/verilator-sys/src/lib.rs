//! Verilates SystemVerilog from `build.rs` and gives Rust safe, typed ports.
//!
//! With the `build` feature, `Build` runs Verilator, generates a C++ shim and compiles it. For each
//! top it writes `$OUT_DIR/<name>.rs`, which holds a [`Top`] named `TOP` and a struct `Pins` with an
//! [`Input`], [`Output`] or [`Inout`] for each port. A [`Dut`] is one instance of a top.

#[cfg(feature = "build")]
mod build;
mod dut;
mod export;
mod inside;
mod lent;
mod pin;
mod port;
mod shim;
mod top;
mod value;

#[cfg(feature = "build")]
pub use build::{Build, BuildError, Verilate};
pub use dut::{Dut, DutError};
pub use inside::{Inside, Memory};
pub use pin::{Array, Inout, Input, Output, Pin};
pub use port::{Direction, Port};
pub use top::{Pins, Top};
pub use value::Value;

#[cfg(all(fuzzing, feature = "build"))]
pub use build::ip_xact_to_rust;

// For the generated code, the kernel and `cargo neckboard`.
#[cfg(feature = "build")]
#[doc(hidden)]
pub use build::{PortSummary, Summary};
#[doc(hidden)]
pub use {
    dut::fold,
    export::call_export,
    inside::Variable,
    lent::Lent,
    pin::Pad,
    shim::Shim,
    top::{Description, Shape, Sweep},
};
