//! Scenarios and coverage that suit any I²C slave with a register map.

mod bus;
mod coverage;
mod registers;

pub use coverage::cover_bus;

use crate::random;
use crate::regs::Map;
use crate::script::Host;
use crate::stage::Stage;
use anyhow::Result;
use neckboard_core::registers::suite::{BASIC, Standard};
use neckboard_core::regress::Suite;

struct Adder<'a> {
    suite: &'a mut Suite,
    design: &'a str,
    host: Host,
    prefix: &'a str,
}

impl Adder<'_> {
    /// It is named after its function.
    fn add<F: AsyncFn(&Stage) -> Result<()> + Copy + Send + Sync + 'static>(
        &mut self,
        scenario: F,
        description: &'static str,
    ) {
        let (host, name) = (self.host, std::any::type_name::<F>().rsplit("::").next().unwrap_or_default());
        self.suite.add(self.design, &format!("{}_{name}", self.prefix), description, move |options| {
            host.run(options, scenario)
        });
    }
}

/// Adds the standard register suite, `reg_*`, for the map that the design connects.
pub fn add_register_suite(suite: &mut Suite, design: &str, host: Host, map: Map) {
    for Standard { name, description, play, .. } in BASIC {
        suite.add(design, name, description, move |options| {
            host.run(options, async move |stage: &Stage| play(&stage.regs.layer()).await)
        });
    }
    let mut adder = Adder { suite, design, host, prefix: "reg" };
    adder.add(registers::pointer, "The pointer steps, holds, wraps and survives a STOP");
    if map.soft_reset.is_some() {
        adder.add(registers::software_reset, "Software reset restores every default and leaves the transfer running");
    }
    host.add_random(suite, design, ("random_transfers", "Random writes, bursts and reads"), 200, move || {
        random::transfers(map)
    });
}

/// Adds the fault and timing scenarios, `i2c_*`. The design must connect a map and a reset.
pub fn add_i2c_suite(suite: &mut Suite, design: &str, host: Host) {
    let mut adder = Adder { suite, design, host, prefix: "i2c" };
    adder.add(bus::repeated_start, "A repeated START begins a new transfer, also after a NACK");
    adder.add(bus::interrupted_byte, "A START or STOP after any number of bits drops the partial byte");
    adder.add(bus::early_data, "SDA changing with SCL's fall, or up to 300 ns before it, is data");
    adder.add(bus::clocks_after_nack, "After a NACK, SDA stays released however long the master clocks");
    adder.add(bus::foreign_address, "Other addresses, the general call and 10-bit headers never get SDA pulled");
    adder.add(bus::clocks_after_stop, "After a STOP, clocks with no START are ignored");
    adder.add(bus::reset_on_the_bus, "Reset ending on an idle or busy bus invents no START or STOP");
    adder.add(bus::spikes, "Spikes of 50 ns on either line, at any phase of the clock, are ignored");
    adder.add(bus::abandoned_read, "Nine clocks free a bus that the slave holds");
    adder.add(bus::absent_address, "A write to an absent address gives a typed NACK and a STOP");
    adder.add(bus::timing_corners, "Transfers work at the timing limits of standard and fast mode");
}
