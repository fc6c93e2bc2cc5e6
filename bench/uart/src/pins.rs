//! A UART's pins.

use verilator_sys::{Input, Output, Pin};

/// Both of a design's lines, as `uart_pins!` finds them.
#[derive(Clone, Copy, Debug)]
pub struct Pins {
    /// The agents' name in failures, cover bins and waves.
    pub name: &'static str,
    /// The design sends on it.
    pub tx: Output<bool>,
    /// The design listens to it.
    pub rx: Input<bool>,
}

/// The one line that an agent needs. [`Pins`] turn into it, and so does a pin, which gives the agent its own name.
#[derive(Clone, Copy, Debug)]
pub struct Line<P> {
    /// The agent's name in failures, cover bins and waves.
    pub name: &'static str,
    /// It is high when idle.
    pub pin: P,
}

impl<P: Pin<Value = bool>> From<P> for Line<P> {
    fn from(pin: P) -> Self {
        Self { name: pin.port().name, pin }
    }
}

impl From<Pins> for Line<Input<bool>> {
    fn from(pins: Pins) -> Self {
        Self { name: pins.name, pin: pins.rx }
    }
}

impl From<Pins> for Line<Output<bool>> {
    fn from(pins: Pins) -> Self {
        Self { name: pins.name, pin: pins.tx }
    }
}
