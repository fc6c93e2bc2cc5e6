//! Verifies `rtl/eeprom.sv`.

mod model;
mod scenarios;

use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;

neckboard_bench::include_top!(mod rtl = "eeprom");

struct Eeprom;

impl Design for Eeprom {
    type Pins = rtl::Pins;
    const NAME: &'static str = "eeprom";
    const CLOCK_HZ: u64 = 10_000_000;

    fn connect(pins: rtl::Pins, rig: &Rig) -> Self {
        rig.connect_reset(pins.rst_ni, false);
        rig.i2c.connect(BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o));
        rig.i2c.check(model::Model::new(pins.wp_i));
        Self
    }
}

pub fn suite() -> Suite {
    let mut suite = Suite::new("eeprom");
    let mut eeprom = suite.design::<Eeprom>();
    eeprom.add(scenarios::page_wrap, "A write past the end of a page wraps to its start");
    eeprom.add(scenarios::write_protect, "With WP high, data gets a NACK and nothing is stored");
    eeprom.add(scenarios::abandoned_write, "A repeated START in place of the STOP stores nothing");
    eeprom
        .add(scenarios::real_driver, "The eeprom24x driver fills the memory, polling for each page, and reads it back");
    suite
}
