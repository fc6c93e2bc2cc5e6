//! The STV9212: its environment and scenarios.

mod clamp;
mod env;
pub mod reg;
mod video;

pub use env::{Stv9212, rtl};

use crate::helpers::{any_video, mixed_steps};
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random;

pub(crate) fn register(chip: &mut Scenarios<'_, Stv9212>) {
    chip.testplan("docs/testplans/stv9212.md", include_str!("../../docs/testplans/stv9212.md"));
    chip.testplan("docs/testplans/bus.md", include_str!("../../docs/testplans/bus.md"));
    chip.add(video::smoke, "A write reaches its pin, and a read gets a NACK");
    chip.add(video::register_pins, "Every register field appears on its own pin");
    chip.add(video::extra_bytes, "Extra data bytes overwrite the same register");
    chip.add(video::blanking, "BLKI, FBLK and software blanking, which needs SWBLK and TST1 together");
    chip.add(video::osd_insertion, "OSD colours are inserted under FBLK, and not in retrace");
    chip.add(video::picture_boost, "PictureBooST needs PBGEN, and the PB pin or PBINS");
    chip.add(video::standby, "PASTBY or a low supply stops video processing, and the bus goes on");
    chip.add(video::ampctl_levels, "AMPCTL's three levels");
    chip.add(clamp::input_clamp_table, "Every row of Table 2, with every width and both sync polarities");
    chip.add(clamp::output_clamp_table, "Every row of Table 3");
    chip.add(clamp::polarity_rectification, "The shorter level of HS is the pulse, however close the two are");
    chip.add(clamp::retrigger, "A new trigger restarts a clamp pulse; a new width waits for one");
    chip.add(clamp::reset_in_a_pulse, "Reset ends both clamp pulses and forgets the polarity of HS");
    chip.add_register_suite(reg::MAP);
    chip.add_i2c_suite();
    chip.add_random("random_mixed", "Random traffic, bus faults, resets, pins and video together", 300, || {
        const INPUTS: &[(&str, u64)] =
            &[("hs_i", 1), ("blk_i", 1), ("fblk_i", 1), ("osd_rgb_i", 7), ("pb_i", 1), ("vccp_low_i", 1)];
        let control = prop::sample::select(&[reg::CLAMP, reg::CLAMP, reg::CONTROL, reg::BOOST][..]);
        let own = prop_oneof![
            1 => any_video(),
            3 => random::pins(INPUTS),
            1 => Just("pin vccp_low_i 0".to_owned()),
            3 => control.prop_flat_map(|register| random::write(reg::MAP, register, any::<u8>())),
        ];
        mixed_steps(reg::MAP, INPUTS, own.boxed())
    });
}
