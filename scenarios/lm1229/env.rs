//! The LM1229's agents, model and assertions.

use super::formats::{FORMATS, Format};
use super::observer::Oscillator;
use super::omens::History;
use super::pins::rtl;
use super::{counters, coverage, reg};
use crate::golden::{Golden, LATENCY, add_bus_suites};
use neckboard_bench::check::Property;
use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;

/// Does what a TV's firmware would for `mode`: selects the nearest format and the sync polarities,
/// and starts the video.
pub async fn tune(env: &Env<Lm1229>, mode: Mode) -> Result<()> {
    let distance = |format: &Format| (format.mode.line_hz() - mode.line_hz()).abs() as u64;
    FORMATS.iter().min_by_key(|format| distance(format)).expect("the table has rows").select(env.pins);
    let (hsync, vsync) = mode.is_positive();
    let others = env.regs.mirror(reg::SYNCPOL);
    env.regs.write(reg::SYNCPOL, reg::HPOL.with(reg::VPOL.with(others, vsync.into()), hsync.into())).await?;
    env.video.start(mode);
    Ok(())
}

design! {
    /// The LM1229, with its golden model checking it.
    pub Lm1229 = rtl,
    clock: clk_i at mhz(12), reset: rst_ni low, connect: connect, suite: add_suites
}

fn connect(pins: rtl::Pins, rig: &Rig) {
    rig.video.connect(|video| {
        (video.hsync, video.vsync, video.clamp) = (Some(pins.hsync_i), Some(pins.vsync_i), Some(pins.clamp_i));
        (video.hflyback, video.vflyback) = (Some(pins.hflyback_i), Some(pins.vflyback_i));
    });
    let status = [pins.vprot_o, pins.xray_o, pins.flyback_bad_o, pins.hlock_o];
    let observer = move || Oscillator::new(pins.hdrive_o, status, History::new(1));
    let golden = Golden::observed(pins, &[pins.hdrive_o.port(), pins.hlock_o.port()], observer);
    golden.cover_crossing(reg::MAP, counters::MODES, counters::COUNTERS);
    golden.connect_bus(rig, BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o), reg::MAP);

    Property::when("xray_stops_hdrive", move || pins.xray_o.get()).pins_only().within(1, move || pins.hdrive_o.get());
    Property::when("low_supply_blanks", move || pins.vcc_low_i.get())
        .pins_only()
        .within(LATENCY, move || pins.blank_o.get());
    Property::when("no_picture_without_scan", move || pins.vprot_o.get())
        .pins_only()
        .never(move || !pins.blank_o.get());
    Property::when("osd_replaces_the_video", move || pins.video_en_o.get())
        .pins_only()
        .never(move || pins.video_trans_o.get() || pins.osd_analog_o.get() || pins.osd_rgb_o.get() != 0);
    Property::when("no_retrace_without_a_ramp", move || pins.vretrace_o.get())
        .pins_only()
        .holds(move || pins.ramp_en_o.get());
    coverage::add(pins, &golden);
}

fn add_suites(chip: &mut Scenarios<'_, Lm1229>) {
    chip.testplan("docs/testplans/lm1229.md", include_str!("../../docs/testplans/lm1229.md"));
    add_bus_suites(chip, reg::MAP);
}
