//! The LM1269: its environment and scenarios.

mod env;
pub mod reg;
mod video;

pub use env::{Lm1269, rtl};

use crate::helpers::{any_video, mixed_steps};
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random;

pub(crate) fn register(chip: &mut Scenarios<'_, Lm1269>) {
    chip.testplan("docs/testplans/lm1269.md", include_str!("../../docs/testplans/lm1269.md"));
    chip.testplan("docs/testplans/bus.md", include_str!("../../docs/testplans/bus.md"));
    chip.add(video::smoke, "A write reaches its pin and reads back");
    chip.add(video::register_pins, "Every register field appears on its own pin");
    chip.add(video::gain_order, "A burst sets the gains in the order red, blue, green");
    chip.add(video::osd_select, "The OSD colour passes only while OSD is selected");
    chip.add(video::blanking, "Flyback, BV and the spot killer each blank; PS does not");
    chip.add(video::clamp, "The clamp follows its pin on every line");
    chip.add(video::must_be_zero_bits, "The must-be-zero bits are stored and do nothing");
    chip.add_register_suite(reg::MAP);
    chip.add_i2c_suite();
    chip.add_random("random_mixed", "Random traffic, bus faults, resets, pins and video together", 200, || {
        const INPUTS: &[(&str, u64)] = &[("osd_sel_i", 1), ("osd_rgb_i", 7), ("clamp_i", 1), ("hflyback_i", 1), ("vcc_low_i", 1)];
        let own = prop_oneof![1 => any_video(), 4 => random::pins(INPUTS), 2 => random::write(reg::MAP, reg::GLOBAL, any::<u8>())];
        mixed_steps(reg::MAP, INPUTS, own.boxed())
    });
}
