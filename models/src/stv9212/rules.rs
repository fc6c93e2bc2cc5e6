//! The register values that the datasheet forbids.

use super::map::*;
use crate::registers::{Field, Registers};

/// Each test bit's register, name, and the level that selects test mode. `TST1` has its own rule.
const TEST_BITS: [(u16, Field, &str, u8); 4] =
    [(CLAMP, TST0, "TST0", 1), (CONTROL, TST2, "TST2", 0), (OUTPUT, TST3, "TST3", 1), (OUTPUT, TST4, "TST4", 1)];

/// Warns about what a write has just left in the register at `address`.
pub fn check_write(registers: &mut Registers, address: u16) {
    if matches!(address, CRST | DRIVE1 | DRIVE2 | DRIVE3) {
        let value = registers.get(gain(address));
        if matches!(value, 0x00 | 0x7f) {
            let detail = format!("the gain in {address:#04x} is {value:#04x}, outside 0x01 to 0x7e");
            registers.warn("prohibited-value", detail);
        }
    }

    for (register, bit, name, level) in TEST_BITS {
        if register == address && registers.get(bit) == level {
            registers.warn("test-mode", format!("{name} in {address:#04x} is {level}"));
        }
    }

    // Software blanking is TST1's one proper use.
    if matches!(address, CLAMP | CONTROL) && registers.is_set(TST1) && !registers.is_set(SWBLK) {
        registers.warn("test-mode", "TST1 is 1 while SWBLK is 0".into());
    }
}
