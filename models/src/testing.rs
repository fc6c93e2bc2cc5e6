//! Whole bus transfers and readable answers, for the unit tests.

use crate::chip::{BusChip, Timed};

/// Writes `data` from `sub_address` on.
pub(crate) fn write(chip: &mut impl BusChip, address: u8, sub_address: u8, data: &[u8]) {
    assert!(chip.select(address, false));
    assert_eq!(chip.write(sub_address), None);
    for &byte in data {
        assert!(chip.write(byte).is_some());
    }
}

/// Reads `count` bytes from `sub_address` on.
pub(crate) fn read(chip: &mut impl BusChip, address: u8, sub_address: u8, count: usize) -> Vec<u8> {
    write(chip, address, sub_address, &[]);
    assert!(chip.select(address, true));
    (0..count)
        .map(|_| {
            let byte = chip.read();
            chip.read_done();
            byte.value
        })
        .collect()
}

/// The rules broken since the last call.
pub(crate) fn broken_rules(chip: &mut impl BusChip) -> Vec<&'static str> {
    chip.take_warnings().iter().map(|w| w.rule).collect()
}

/// The names of the counters in mid-run.
pub(crate) fn running<C: Timed>(chip: &C) -> Vec<&'static str> {
    (0..32).filter(|bit| chip.running() >> bit & 1 != 0).map(|bit| C::COUNTERS[bit]).collect()
}
