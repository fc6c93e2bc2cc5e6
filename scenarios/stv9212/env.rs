//! The STV9212's agents, model, assertions and coverage.

use super::omens::Watcher;
use super::{counters, reg};
use crate::cover_points::{cover, cover_combinations};
use crate::golden::{Golden, LATENCY, add_bus_suites, chip_wiring};
use neckboard_bench::check::{Covergroup, Property};
use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;

neckboard_bench::include_top! {
    /// The verilated RTL.
    pub mod rtl = "stv9212"
}

chip_wiring! {
    neckboard_models::stv9212::Stv9212,
    inputs { hs: hs_i, blk: blk_i, fblk: fblk_i, osd_rgb: osd_rgb_i, pb: pb_i, vccp_low: vccp_low_i }
    outputs {
        blki: blki_o after 0, icp: icp_o after 0, ocp: ocp_o after 0, blank: blank_o after 0, vip: vip_o after 0,
        osd_rgb: osd_rgb_o after 0, boost: boost_o after 0, vivacity: vivacity_o after 0, ampctl: ampctl_o after 0,
        standby: standby_o,
        contrast: contrast_o, brightness: brightness_o, brightness_range: brightness_range_o,
        drive1: drive1_o, drive2: drive2_o, drive3: drive3_o, osd_contrast: osd_contrast_o, ac_mode: ac_mode_o,
        ibl1: ibl1_o, ibl2: ibl2_o, ibl3: ibl3_o, ibl_narrow: ibl_narrow_o, ib_offset: ib_offset_o,
        bandwidth: bandwidth_o, vip_deep: vip_deep_o, pb_contrast: pb_contrast_o, pb_brightness: pb_brightness_o,
        viv_amplitude: viv_amplitude_o, viv_time: viv_time_o,
    }
}

design! {
    /// The STV9212, with its golden model checking it.
    pub Stv9212 = rtl,
    clock: clk_i at mhz(12), reset: rst_ni low, connect: connect, suite: add_suites
}

fn connect(pins: rtl::Pins, rig: &Rig) {
    rig.video.connect(|video| (video.hsync, video.hflyback) = (Some(pins.hs_i), Some(pins.blk_i)));
    let golden = Golden::observed(pins, &[], Watcher::default);
    golden.connect_bus(rig, BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o), reg::MAP);
    golden.cover_crossing(reg::MAP, counters::MODES, counters::COUNTERS);
    rig.i2c.rate_slave(200_000, ns(300), ns(250));

    Property::when("low_supply_stands_by", move || pins.vccp_low_i.get())
        .pins_only()
        .within(LATENCY, move || pins.standby_o.get());
    Property::when("ampctl_rests_in_standby", move || pins.standby_o.get()).pins_only().stable(pins.ampctl_o);
    // A copy of the input clamp is meant for video with no insertion pulse.
    Property::when("output_clamp_is_inside_the_insertion_pulse", move || pins.ocp_o.get() && !pins.icp_o.get())
        .pins_only()
        .holds(move || pins.vip_o.get());
    Property::when("insertion_blanks", move || pins.vip_o.get() || pins.osd_rgb_o.get() != 0)
        .pins_only()
        .holds(move || pins.blank_o.get());
    Property::when("vivacity_is_part_of_boost", move || pins.vivacity_o.get())
        .pins_only()
        .holds(move || pins.boost_o.get());
    add_clamp_coverage(pins, golden.clone());
    add_video_coverage(pins, golden);
}

fn add_suites(chip: &mut Scenarios<'_, Stv9212>) {
    chip.testplan("docs/testplans/stv9212.md", include_str!("../../docs/testplans/stv9212.md"));
    add_bus_suites(chip, reg::MAP);
}

fn add_clamp_coverage(pins: rtl::Pins, golden: Golden<rtl::Pins>) {
    let group = Covergroup::new("clamp");
    let trigger =
        group.point("trigger").named(["HS trailing", "BLK leading", "HS leading", "BLK trailing"]).bin("HS pulse", 4..);
    let width = group.point("width").named(["4 clocks", "8 clocks", "12 clocks", "16 clocks"]);
    let inversion = group.point("blkpol").each(0..2);
    let input_clamp = group.cross("input", &[&trigger, &width, &inversion]);
    let source = group.point("ocp_source").named(["BLK", "ICP"]);
    let output_clamp = group.cross("output", &[&source, &inversion]);
    cover(&[pins.icp_o.port(), pins.ocp_o.port()], move || {
        inversion.sample(golden.field(reg::BLKPOL));
        if pins.icp_o.get() {
            trigger.sample(golden.field(reg::BCSC1) << 2 | golden.field(reg::BCEDGE) << 1 | golden.field(reg::BCSC0));
            width.sample(golden.field(reg::BCWIDTH));
            input_clamp.sample();
        }
        if pins.ocp_o.get() {
            source.sample(golden.field(reg::OCPSC));
            output_clamp.sample();
        }
    });
}

fn add_video_coverage(pins: rtl::Pins, golden: Golden<rtl::Pins>) {
    let group = Covergroup::new("video");
    let on = move |field| golden.field(field) == 1;
    let (blanking, boost, standby) = (on.clone(), on.clone(), on);
    cover_combinations(
        group,
        "blanking",
        &[pins.blk_i.port(), pins.fblk_i.port()],
        ["BLK", "FBLK", "BLKPOL", "SWBLK", "TST1"],
        move || [pins.blk_i.get(), pins.fblk_i.get(), blanking(reg::BLKPOL), blanking(reg::SWBLK), blanking(reg::TST1)],
    );
    cover_combinations(group, "boost", &[pins.pb_i.port()], ["PB", "PBINS", "PBGEN", "PBVIVEN"], move || {
        [pins.pb_i.get(), boost(reg::PBINS), boost(reg::PBGEN), boost(reg::PBVIVEN)]
    });
    cover_combinations(group, "standby", &[pins.vccp_low_i.port()], ["low supply", "PASTBY", "ASTBY"], move || {
        [pins.vccp_low_i.get(), standby(reg::PASTBY), standby(reg::ASTBY)]
    });
    let ampctl = group.point("ampctl").named(["stand-by", "blanking", "active"]).illegal("no such level", 3..);
    cover(&[pins.ampctl_o.port()], move || ampctl.sample(pins.ampctl_o.get()));
    let colour = group.point("osd_colour").each(0..8);
    cover(&[pins.osd_rgb_o.port()], move || colour.sample(pins.osd_rgb_o.get()));
}
