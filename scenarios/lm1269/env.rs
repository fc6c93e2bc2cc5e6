//! The LM1269's agents, model, assertions and coverage.

use super::reg;
use crate::cover_points::{cover, cover_combinations, cover_edges};
use crate::golden::{Golden, add_bus_suites, chip_wiring};
use neckboard_bench::check::{Covergroup, Property};
use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;

neckboard_bench::include_top! {
    /// The verilated RTL.
    pub mod rtl = "lm1269"
}

chip_wiring! {
    neckboard_models::lm1269::Lm1269,
    inputs { osd_sel: osd_sel_i, osd_rgb: osd_rgb_i, clamp: clamp_i, hflyback: hflyback_i, vcc_low: vcc_low_i }
    outputs {
        blank: blank_o after 0, clamp: clamp_o after 0, osd_en: osd_en_o after 0, osd_rgb: osd_rgb_o after 0,
        red_gain: red_gain_o, green_gain: green_gain_o, blue_gain: blue_gain_o, contrast: contrast_o,
        dac1: dac1_o, dac2: dac2_o, dac3: dac3_o, dac4: dac4_o, dac_half: dac_half_o, dac_mix: dac_mix_o,
        dc_offset: dc_offset_o, osd_contrast: osd_contrast_o, power_save: power_save_o,
    }
}

design! {
    /// The LM1269, with its golden model checking it.
    pub Lm1269 = rtl,
    clock: clk_i at mhz(12), reset: rst_ni low, connect: connect, suite: add_suites
}

fn connect(pins: rtl::Pins, rig: &Rig) {
    rig.video.connect(|video| (video.hflyback, video.clamp) = (Some(pins.hflyback_i), Some(pins.clamp_i)));
    let golden = Golden::new(pins);
    golden.connect_bus(rig, BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o), reg::MAP);

    Property::when("flyback_blanks", move || pins.hflyback_i.get()).pins_only().holds(move || pins.blank_o.get());
    Property::when("no_colour_without_osd", move || !pins.osd_en_o.get())
        .pins_only()
        .never(move || pins.osd_rgb_o.get() != 0);
    add_coverage(pins, golden);
}

fn add_suites(chip: &mut Scenarios<'_, Lm1269>) {
    chip.testplan("docs/testplans/lm1269.md", include_str!("../../docs/testplans/lm1269.md"));
    add_bus_suites(chip, reg::MAP);
}

fn add_coverage(pins: rtl::Pins, golden: Golden<rtl::Pins>) {
    let group = Covergroup::new("video");
    cover_edges(group, "clamp", pins.clamp_o);
    let sources = [pins.hflyback_i.port(), pins.vcc_low_i.port()];
    cover_combinations(group, "blanking", &sources, ["flyback", "spot", "BV", "PS"], move || {
        [pins.hflyback_i.get(), pins.vcc_low_i.get(), golden.field(reg::BV) == 1, golden.field(reg::PS) == 1]
    });
    let modes = [pins.dac_half_o.port(), pins.dac_mix_o.port()];
    cover_combinations(group, "dac_modes", &modes, ["half", "mix"], move || {
        [pins.dac_half_o.get(), pins.dac_mix_o.get()]
    });

    let select = group.point("osd_select").named(["video", "OSD"]);
    let colour = group.point("osd_colour").each(0..8);
    let osd = group.cross("osd", &[&select, &colour]);
    cover(&[pins.osd_sel_i.port(), pins.osd_rgb_i.port()], move || {
        select.sample(pins.osd_sel_i.get());
        colour.sample(pins.osd_rgb_i.get());
        osd.sample();
    });
}
