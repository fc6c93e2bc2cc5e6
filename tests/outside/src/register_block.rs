//! One SystemRDL file, as PeakRDL generates it for three buses. The standard suite is all that runs on them.

use neckboard_bench::prelude::*;
use neckboard_bench::registers::Registers;

neckboard_bench::include_map!(mod map = "block");

/// Each design has a type of its own for the same signals.
macro_rules! registers {
    ($pins:expr, $bus:expr) => {
        Registers::new(map::MAP, $bus.gaps(0.3))
            .covered("registers")
            .back_door(map::CONTROL_KEY, $pins.inside.u_field_storage_control_key_value)
            .back_door(map::STATUS_DONE, $pins.inside.u_field_storage_status_done_value)
            .back_door(map::STATUS_PENDING, $pins.inside.u_field_storage_status_pending_value)
            .back_door(map::STATUS_EVENTS, $pins.inside.u_field_storage_status_events_value)
            .back_door(map::LINES_ARMED, $pins.inside.u_field_storage_lines_armed_value)
            .back_door(map::LINES_ALLOWED, $pins.inside.u_field_storage_lines_allowed_value)
    };
}

design!(OnApb = "block_apb", clock: clk at mhz(100), reset: rst high, suite: |suite| {
    suite.add_register_checks(|env| registers!(env.pins, apb::Master::new(apb_pins!(env.pins, s_apb_))))
});

design!(OnAxi = "block_axi", clock: clk at mhz(100), reset: rst high, suite: |suite| {
    suite.add_register_checks(|env| {
        registers!(env.pins, axi_lite::Master::new(axi_lite_pins!(env.pins, s_axil_)).stalls(0.3))
    })
});

design!(OnWishbone = "block_wishbone", clock: clk at mhz(100), reset: rst high, suite: |suite| {
    suite.add_register_checks(|env| {
        registers!(env.pins, wishbone::Master::new(wishbone_pins!(env.pins, wb_, dat_w = wb_odat, dat_r = wb_idat)))
    })
});
