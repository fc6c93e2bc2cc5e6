//! What a scenario gets: a design's pins, its own parts, and the standard agents.

use crate::i2c::Master;
use crate::kernel;
use crate::regs::Regs;
use crate::sim::{Drive, clocks};
use crate::video::Video;
use std::cell::Cell;
use std::ops::Deref;
use verilator_sys::{Input, Pin, Pins};

/// Ties a verilated top to its agents, model and checks. It is built afresh for every scenario.
pub trait Design: Sized + 'static {
    /// The top's generated pins; see [`include_top!`](crate::include_top).
    type Pins: Pins;
    /// Its name in reports and after `--chip`.
    const NAME: &'static str;
    /// The frequency of its clock.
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
    reset: Cell<Option<(Input<bool>, bool)>>,
}

/// Long enough for synchronous resets and latency windows.
const RESET_CLOCKS: u64 = 8;

impl Rig {
    pub(crate) fn new() -> Self {
        let i2c = Master::default();
        Self { regs: Regs::new(&i2c), i2c, video: Video::default(), reset: Cell::new(None) }
    }

    /// Names the reset pin, and the level that resets. Every scenario then starts with a reset.
    pub fn connect_reset(&self, pin: Input<bool>, active: bool) {
        self.reset.set(Some((pin, active)));
        kernel::with(|kernel| kernel.reset.set(Some((pin.port(), active))));
    }

    pub(crate) fn has_reset(&self) -> bool {
        self.reset.get().is_some()
    }

    /// Asserts or releases reset.
    #[track_caller]
    pub fn set_reset(&self, asserted: bool) {
        let (pin, active) =
            self.reset.get().expect("this design has no reset: call `connect_reset` in `Design::connect`");
        pin.set(asserted == active);
        self.regs.forget_writes();
    }

    /// Holds reset for 8 clocks, and waits 8 more.
    pub async fn reset(&self) {
        for asserted in [true, false] {
            self.set_reset(asserted);
            clocks(RESET_CLOCKS).await;
        }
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
