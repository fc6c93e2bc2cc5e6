//! The datasheets' figures and the chips' analog controls, as data that any bench can run.
//!
//! To run a [`Figure`] or a [`Control`], start from power-on reset. For each of its [`Setting`]s in
//! turn, make the writes, hold the inputs for [`HOLD_CLOCKS`] and note the digital outputs. Then
//! give all of those to its `check`.

mod control;
mod figure;
mod golden;
mod lm1229;
mod lm1238;
mod lm1269;
mod lm1279;
mod meter;
mod national;
mod probe;
mod stv9212;
mod table;
#[cfg(test)]
mod tests;

pub use control::{Control, Direction, Field};
pub use figure::{Basis, Figure, Spec};
pub use meter::Setting;
pub use table::table;

use super::tube::Board;
use crate::chip::Chip;

/// How long to hold a setting's inputs before noting the outputs. It outlasts the latency windows.
pub const HOLD_CLOCKS: u64 = 16;

/// What a chip's datasheet says of its analog half. The golden models implement it.
pub trait Datasheet: Chip<Outputs: Copy> + 'static {
    /// Its video path.
    type Path: Board<Controls: From<Self::Outputs>>;

    /// Its part number.
    const NAME: &'static str;

    /// Every transfer figure of its electrical tables, and those in its text.
    fn figures() -> Vec<Figure<Self>>;

    /// Every register field that sets an analog quantity.
    fn controls() -> Vec<Control<Self>>;
}

/// What this module alone needs to know of a chip.
trait Fixture: Datasheet {
    /// `setting` with the clamps on.
    fn clamping(setting: Setting<Self>) -> Setting<Self>;

    /// Writes a register of the golden model.
    fn write_register(&mut self, sub_address: u16, byte: u8);
}
