//! The LM1279: its environment and scenarios.

mod env;
mod video;

pub use env::{Lm1279, rtl};

use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random;

pub(crate) fn register(chip: &mut Scenarios<'_, Lm1279>) {
    chip.testplan("docs/testplans/lm1279.md", include_str!("../../docs/testplans/lm1279.md"));
    chip.add(video::smoke, "A sandcastle pulse blanks, then clamps, on every line");
    chip.add(video::sandcastle_regions, "Each voltage that the datasheet guarantees gives its region");
    chip.add(video::sandcastle_thresholds, "A slow ramp switches at 1.4, 3.2 and 6.2 V, both ways");
    chip.add(video::comparator_disagreement, "The highest comparator that is set decides");
    chip.add(video::osd_switching, "Any high OSD input switches all three channels, in every region");
    chip.add_random("random_mixed", "Random sandcastle levels, OSD colours and resets", 2000, || {
        prop_oneof![60 => random::pins(&[("sandcastle_i", 7), ("osd_rgb_i", 7)]), 20 => random::wait(1), 1 => random::reset()].boxed()
    });
}
