//! What a scenario gets: a design's pins, its own parts, and the standard agents.

use crate::i2c::Master;
use crate::kernel;
use crate::regs::Regs;
use crate::sim::reset;
use crate::video::Video;
use std::ops::Deref;
use verilator_sys::{Input, Pins};

/// Ties a verilated top to its agents, model and checks. It is built afresh for every scenario.
pub trait Design: Sized + 'static {
    /// The top's generated pins; see [`include_top!`](crate::include_top).
    type Pins: Pins;
    /// Its name in reports and after `--chip`.
    const NAME: &'static str;
    /// The frequency of its main clock. In a design with no clock, a cycle is the step in which time passes.
    const CLOCK_HZ: u64;

    /// Connects the agents that it needs, and starts its monitors. Reset follows.
    fn connect(pins: Self::Pins, rig: &Rig) -> Self;
}

/// The standard agents. Each does nothing until [`Design::connect`] connects it.
#[non_exhaustive]
pub struct Rig {
    /// The I²C master and monitor.
    pub i2c: Master,
    /// The register layer.
    pub regs: Regs,
    /// The video timing agent.
    pub video: Video,
}

impl Rig {
    pub(crate) fn new() -> Self {
        let i2c = Master::default();
        Self { regs: Regs::new(&i2c), i2c, video: Video::default() }
    }

    /// Names a reset pin of the current clock, and the level that resets. Every scenario then starts with a reset.
    pub fn connect_reset(&self, pin: Input<bool>, active: bool) {
        reset::connect(pin, active);
    }

    /// Gives the RTL the plusarg `NAME` or `NAME=VALUE`, unless `--plusarg` gives it another value.
    /// `initial` blocks see it if [`Design::connect`] calls this.
    pub fn plusarg(&self, plusarg: &str) {
        kernel::with(|kernel| kernel.dut.add_plusarg(plusarg));
    }

    pub(crate) fn has_reset(&self) -> bool {
        reset::is_connected()
    }

    /// Asserts or releases every reset.
    #[track_caller]
    pub fn set_reset(&self, asserted: bool) {
        reset::set(asserted);
        self.regs.forget_writes();
    }

    /// Holds every reset for 8 cycles of each clock, and waits 8 more.
    pub async fn reset(&self) {
        self.regs.forget_writes();
        reset::pulse().await;
    }
}

/// A scenario's environment. It dereferences to the [`Rig`], as in `env.regs.write(…)`.
#[non_exhaustive]
pub struct Env<D: Design> {
    /// The design's pins.
    pub pins: D::Pins,
    /// What [`Design::connect`] returned.
    pub design: D,
    rig: Rig,
}

impl<D: Design> Env<D> {
    pub(crate) fn new() -> Self {
        let (pins, rig) = (D::Pins::of(kernel::with(|kernel| kernel.dut.top())), Rig::new());
        Self { pins, design: D::connect(pins, &rig), rig }
    }
}

impl<D: Design> Deref for Env<D> {
    type Target = Rig;

    fn deref(&self) -> &Rig {
        &self.rig
    }
}

/// Includes what `verilator_sys::Build` generated for a top, as a module with `Pins` and `TOP`.
///
/// `include_top!(pub mod rtl = "counter");`
#[macro_export]
macro_rules! include_top {
    ($(#[$attribute:meta])* $visibility:vis mod $module:ident = $name:literal) => {
        $(#[$attribute])*
        $visibility mod $module {
            use $crate::verilator_sys;
            include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
        }
    };
}
