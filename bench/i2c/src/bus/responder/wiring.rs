//! The two ways in which a master's lines reach the bench.

use neckboard_core::sim::{Drive, Signal, Tristate};
use verilator_sys::{Inout, Input, Output, Pin, Port};

/// A master's split pins, as `i2c_pins!` finds them. The responder resolves the wired-AND.
#[derive(Clone, Copy, Debug)]
pub struct Pins {
    /// The agent's name in failures, cover bins and waves.
    pub name: &'static str,
    /// Pulls SCL low.
    pub scl_oe: Output<bool>,
    /// Pulls SDA low.
    pub sda_oe: Output<bool>,
    /// What SCL shows.
    pub scl: Input<bool>,
    /// What SDA shows.
    pub sda: Input<bool>,
    /// The outputs pull when they are 0.
    pub is_active_low: bool,
}

impl Pins {
    /// Says that the outputs pull when they are 0, as an `sda_oe_n` or `sda_t` does.
    pub fn active_low(self) -> Self {
        Self { is_active_low: true, ..self }
    }
}

/// A master's `inout` pins, as `i2c_pads!` finds them. The responder pulls them up.
#[derive(Clone, Copy, Debug)]
pub struct Pads {
    /// The agent's name in failures, cover bins and waves.
    pub name: &'static str,
    /// The clock.
    pub scl: Inout<bool>,
    /// The data.
    pub sda: Inout<bool>,
}

/// What a responder attaches to. [`Pins`] and [`Pads`] turn into it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Wiring {
    /// Inputs, and outputs that pull.
    Split(Pins),
    /// `inout`s.
    Pads(Pads),
}

impl From<Pins> for Wiring {
    fn from(pins: Pins) -> Self {
        Self::Split(pins)
    }
}

impl From<Pads> for Wiring {
    fn from(pads: Pads) -> Self {
        Self::Pads(pads)
    }
}

/// The lines that one side pulls low.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Pulls {
    pub scl: bool,
    pub sda: bool,
}

impl Wiring {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Split(Pins { name, .. }) | Self::Pads(Pads { name, .. }) => name,
        }
    }

    /// Where the master's doings show.
    pub(super) fn outputs(self) -> [&'static Port; 2] {
        match self {
            Self::Split(pins) => [pins.scl_oe.port(), pins.sda_oe.port()],
            Self::Pads(pads) => [pads.scl.port(), pads.sda.port()],
        }
    }

    pub(super) fn pull_up(self) {
        if let Self::Pads(pads) = self {
            [pads.scl, pads.sda].into_iter().for_each(Tristate::pull_up);
        }
    }

    /// What the master is known to pull. On a pad, the responder's own pull hides that.
    pub(super) fn master(self, own: Pulls) -> Pulls {
        match self {
            Self::Split(pins) => {
                Pulls { scl: pins.scl_oe.get() != pins.is_active_low, sda: pins.sda_oe.get() != pins.is_active_low }
            }
            Self::Pads(pads) => Pulls { scl: !own.scl && !pads.scl.get(), sda: !own.sda && !pads.sda.get() },
        }
    }

    pub(super) fn drive(self, own: Pulls) {
        match self {
            Self::Split(pins) => {
                let master = self.master(own);
                pins.scl.set(!own.scl && !master.scl);
                pins.sda.set(!own.sda && !master.sda);
            }
            Self::Pads(pads) => {
                pads.scl.set_bits(false, own.scl);
                pads.sda.set_bits(false, own.sda);
            }
        }
    }
}
