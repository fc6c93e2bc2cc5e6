//! What a scenario gets: a design's pins, its own parts, and the standard agents.

use anyhow::Result;
use neckboard_core::sim::{self, reset};
use neckboard_core::{Environment, Options, Outcome};
use std::ops::Deref;
use verilator_sys::{Input, Pins, Top};

/// Ties a verilated top to its agents, model and checks. It is built afresh for every scenario.
/// [`design!`](crate::design) implements it.
pub trait Design: Sized + 'static {
    /// The top's generated pins.
    type Pins: Pins;
    /// Its name in reports and after `--design`.
    const NAME: &'static str;
    /// The frequency of its main clock. In a design with no clock, a cycle is the step in which time passes.
    const CLOCK_HZ: u64;

    /// Connects the agents that it needs, and starts its monitors. Reset follows.
    fn connect(pins: Self::Pins, rig: &Rig) -> Self;
}

/// The struct of a design's pins.
pub type PinsOf<D> = <D as Design>::Pins;

/// The resets and the standard agents. Each agent does nothing until the design connects it.
#[non_exhaustive]
pub struct Rig {
    /// The I²C master and monitor.
    #[cfg(feature = "i2c")]
    pub i2c: neckboard_i2c::bus::Master,
    /// The registers behind it.
    #[cfg(feature = "i2c")]
    pub regs: neckboard_i2c::regs::Regs,
    /// The video timing agent.
    #[cfg(feature = "video")]
    pub video: neckboard_video::Video,
    top: &'static Top,
}

impl Rig {
    fn new(top: &'static Top) -> Self {
        #[cfg(feature = "i2c")]
        let i2c = neckboard_i2c::bus::Master::default();
        Self {
            #[cfg(feature = "i2c")]
            regs: neckboard_i2c::regs::Regs::new(&i2c),
            #[cfg(feature = "i2c")]
            i2c,
            #[cfg(feature = "video")]
            video: neckboard_video::Video::default(),
            top,
        }
    }

    #[doc(hidden)]
    pub fn top(&self) -> &'static Top {
        self.top
    }

    /// Names a reset pin of the current clock, and the level that resets. Every scenario then starts with a reset.
    pub fn connect_reset(&self, pin: Input<bool>, active: bool) {
        reset::connect(pin, active);
    }

    /// Gives the RTL the plusarg `NAME` or `NAME=VALUE`, unless `--plusarg` gives it another value.
    /// `initial` blocks see it if this is called while the design is being connected.
    pub fn plusarg(&self, plusarg: &str) {
        sim::plusarg(plusarg);
    }

    /// Asserts or releases every reset.
    #[track_caller]
    pub fn set_reset(&self, asserted: bool) {
        reset::set(asserted);
    }

    /// Holds every reset for 8 cycles of each clock, and waits 8 more.
    pub async fn reset(&self) {
        reset::pulse().await;
    }
}

/// A scenario's environment. It dereferences to the [`Rig`], as in `env.reset()`.
#[non_exhaustive]
pub struct Env<D: Design> {
    /// The design's pins.
    pub pins: D::Pins,
    /// What [`Design::connect`] returned.
    pub design: D,
    rig: Rig,
}

impl<D: Design> Environment for Env<D> {
    const NAME: &'static str = D::NAME;
    const CLOCK_HZ: u64 = D::CLOCK_HZ;
    const TOP: &'static Top = D::Pins::TOP;

    fn connect(top: &'static Top) -> Self {
        let (pins, rig) = (D::Pins::of(top), Rig::new(top));
        Self { pins, design: D::connect(pins, &rig), rig }
    }
}

impl<D: Design> Deref for Env<D> {
    type Target = Rig;

    fn deref(&self) -> &Rig {
        &self.rig
    }
}

/// Runs `scenario` on a fresh DUT.
///
/// If it fails and `options` names files, it is run again, traced and with its prints discarded, to leave
/// waves. So it must do the same each time.
pub fn simulate<D: Design, T>(options: &Options, scenario: impl AsyncFn(&Env<D>) -> Result<T>) -> Outcome<T> {
    neckboard_core::simulate(options, scenario)
}
