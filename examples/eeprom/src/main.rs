//! Verifies `rtl/eeprom.sv`.

mod model;
mod scenarios;

use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;

design!(Eeprom = "eeprom", clock: clk_i at mhz(10), reset: rst_ni low, connect: connect);

fn connect(pins: PinsOf<Eeprom>, rig: &Rig) {
    rig.i2c.connect(BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o));
    rig.i2c.check(model::Model::new(pins.wp_i));
}

neckboard_bench::main!();
