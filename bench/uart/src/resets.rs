//! Where a cycle lies in a reset.

use neckboard_core::sim::in_reset;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    Running,
    /// A synchronous reset has not acted yet.
    FirstOfReset,
    LaterInReset,
}

impl Phase {
    /// Moves on to the cycle that a monitor is called in.
    pub fn advance(&mut self) -> Self {
        *self = match (in_reset(), *self) {
            (false, _) => Self::Running,
            (true, Self::Running) => Self::FirstOfReset,
            (true, _) => Self::LaterInReset,
        };
        *self
    }
}
