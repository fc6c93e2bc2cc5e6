//! Running settings through a golden model.

use super::{Fixture, HOLD_CLOCKS, Setting};
use crate::chip::BusChip;

/// The model after all of `settings`, and its outputs after each.
pub(super) fn run<C: Fixture>(settings: &[Setting<C>]) -> (C, Vec<C::Outputs>) {
    let mut chip = C::default();
    chip.sample(0, &C::Inputs::default());
    let mut clocks = 1..;
    let mut outputs = Vec::new();
    for setting in settings {
        for &(sub_address, byte) in &setting.writes {
            chip.write_register(sub_address, byte);
        }
        for now in clocks.by_ref().take(HOLD_CLOCKS as usize) {
            chip.sample(now, &setting.inputs);
        }
        outputs.push(chip.outputs());
    }
    (chip, outputs)
}

/// One write transfer.
pub(super) fn send(chip: &mut impl BusChip, address: u8, bytes: &[u8]) {
    assert!(chip.select(address, false));
    for &byte in bytes {
        chip.write(byte);
    }
}
