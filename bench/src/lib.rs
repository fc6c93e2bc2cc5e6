//! A SystemVerilog-style testbench for Verilator, in Rust. It knows no particular design.
//!
//! Declare a verilated top with [`design!`], and write scenarios as async functions of an [`Env`]
//! marked [`#[scenario]`](macro@scenario). [`prelude`] has what they need, and [`sim`] states when pins are
//! sampled and driven.
//!
//! Each agent is a Cargo feature: `buses`, `i2c`, `stream`, `uart` and `video`. All are on by default.

pub mod cli;
mod env;
mod macros;
#[cfg(any(feature = "buses", feature = "i2c", feature = "stream", feature = "uart"))]
#[doc(hidden)]
pub mod pin_finder;
#[doc(hidden)]
pub mod registry;
#[cfg(feature = "i2c")]
mod script;
mod suite;

pub use env::{Design, Env, PinsOf, Rig, simulate};
pub use neckboard_core::regress::Scenario;
pub use neckboard_core::time::{khz, mhz, ms, ns, us};
pub use neckboard_core::{Failure, Options, Outcome, check, model, rng, sim, time};
pub use neckboard_macros::{design, scenario, step};
pub use suite::{Scenarios, Suite};
/// Runs futures side by side in one task until all are done: `fork … join`.
pub use tokio::join;
#[cfg(feature = "buses")]
pub use {
    neckboard_buses::{apb, axi_lite, wishbone},
    neckboard_macros::{apb_pins, axi_lite_pins, wishbone_pins},
};
#[cfg(feature = "i2c")]
pub use {
    neckboard_i2c::{bus as i2c, registers, regs},
    neckboard_macros::{i2c_pads, i2c_pins},
    script::{Script, cover_bus},
};
#[cfg(feature = "stream")]
pub use {neckboard_macros::stream_pins, neckboard_stream as stream};
#[cfg(feature = "uart")]
pub use {neckboard_macros::uart_pins, neckboard_uart as uart};
pub use {proptest, rand, verilator_sys};

/// A video timing agent: sync, flyback and clamp pulses.
#[cfg(feature = "video")]
pub mod video {
    pub use neckboard_video::{Disturbance, Mode, Video, VideoPins};
}

/// Registers by name, over any bus: a map, a mirror that predicts each read, and a back door.
pub mod registers {
    pub use neckboard_core::registers::{Bus, Field, Map, Mirror, OnRead, OnWrite, Part, Register, Registers};
}

/// Random scenarios: their sequences of steps and, with I²C, strategies whose values are lines of a script.
pub mod random {
    pub use neckboard_core::random::{Sequence, Step, long_tail, swarm};
    #[cfg(feature = "i2c")]
    pub use neckboard_i2c::{random::*, script::ScriptLines};
    #[cfg(feature = "video")]
    pub use neckboard_video::random::video_faults;
}

/// What a scenario needs: `use neckboard_bench::prelude::*;`.
pub mod prelude {
    pub use crate::check::{check_eq, check_range};
    pub use crate::random::Sequence;
    pub use crate::sim::{Bit, Clock, Drive, Signal, clocks, cycle, delay, fork, parameter, settled, timeout};
    pub use crate::sim::{Force as _, Tristate as _, Words as _};
    #[cfg(feature = "video")]
    pub use crate::video::Mode;
    pub use crate::{
        Design, Env, PinsOf, Rig, Scenarios, Suite, design, include_map, join, khz, mhz, ms, ns, rng, scenario, step,
        us, wiring,
    };
    #[cfg(feature = "buses")]
    pub use crate::{apb, apb_pins, axi_lite, axi_lite_pins, wishbone, wishbone_pins};
    #[cfg(feature = "i2c")]
    pub use crate::{i2c, i2c_pads, i2c_pins};
    #[cfg(feature = "stream")]
    pub use crate::{stream, stream_pins};
    #[cfg(feature = "uart")]
    pub use crate::{uart, uart_pins};
    pub use anyhow::{Result, bail, ensure};
    pub use rand::RngExt;
    pub use verilator_sys::{Inout, Input, Output, Pin};
}
