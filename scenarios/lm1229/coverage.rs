//! The LM1229's cover points.

use super::pins::rtl::Pins;
use super::reg;
use crate::cover_points::{cover, cover_combinations, cover_edges};
use crate::golden::Golden;
use crate::pin_checks::whole;
use neckboard_bench::check::Covergroup;
use neckboard_bench::prelude::*;

pub fn add(pins: Pins, golden: &Golden<Pins>) {
    horizontal(pins, golden.clone());
    vertical(pins, golden.clone());
    protection(pins, golden.clone());
    video(pins, golden);
}

fn horizontal(pins: Pins, golden: Golden<Pins>) {
    let group = Covergroup::new("horizontal");
    let [freq1, freq2] = ["freq1", "freq2"].map(|name| group.point(name).named(["low", "high"]).bin("floating", 2..));
    let lock = group.point("hlock").named(["free", "locked"]).transition("locks", 0, 1).transition("unlocks", 1, 0);
    let formats = group.cross("formats", &[&freq1, &freq2, &lock]);
    let (hpol, eqprm) = (group.point("hpol").each(0..2), group.point("eqprm").each(0..2));
    let settings = group.cross("sync_settings", &[&hpol, &eqprm, &lock]);
    cover(&[pins.freq1_i.port(), pins.freq2_i.port(), pins.hlock_o.port()], move || {
        freq1.sample(pins.freq1_i.get());
        freq2.sample(pins.freq2_i.get());
        lock.sample(pins.hlock_o.get());
        hpol.sample(golden.field(reg::HPOL));
        eqprm.sample(golden.field(reg::EQPRM));
        formats.sample();
        settings.sample();
    });
}

fn vertical(pins: Pins, golden: Golden<Pins>) {
    let group = Covergroup::new("vertical");
    let lines = group.point("vblank_lines").each(0..128);
    let flyback = group.point("flyback").named(["between pulses", "in mid-pulse"]);
    let with_sync = group.point("flyback_and_hsync").named(["apart", "both high"]);
    let registers = golden.clone();
    cover(&[pins.vflyback_i.port()], move || {
        if pins.vflyback_i.get() {
            lines.sample(registers.field(whole(reg::VBLANK)));
            flyback.sample(pins.vblank_o.get());
            with_sync.sample(pins.hsync_i.get());
        }
    });

    let rate = group
        .point("field_clocks")
        .bin("120 Hz", 96_000..=110_000)
        .bin("60 Hz", 190_000..=210_000)
        .bin("50 Hz", 230_000..=250_000);
    let rate = rate.bin("free run", 400_000..=400_000).illegal("above 125 Hz", ..96_000);
    let vpol = group.point("vpol").each(0..2);
    let mut last_retrace = None;
    cover(&[pins.vretrace_o.port()], move || {
        if pins.vretrace_o.get() {
            last_retrace.replace(cycle()).into_iter().for_each(|last| rate.sample(cycle() - last));
            vpol.sample(golden.field(reg::VPOL));
        }
    });
    cover_edges(group, "ramp", pins.ramp_en_o);
}

fn protection(pins: Pins, golden: Golden<Pins>) {
    let group = Covergroup::new("protection");
    cover_edges(group, "xray", pins.xray_o);
    cover_edges(group, "fbp", pins.flyback_bad_o);
    cover_edges(group, "vprot", pins.vprot_o);
    cover_edges(group, "low_supply", pins.vcc_low_i);
    cover_combinations(group, "xray_pin", &[pins.xray_i.port()], ["pin", "XRAY_OFF", "HOFF"], move || {
        [pins.xray_i.get(), golden.field(reg::XRAY_OFF) == 1, golden.field(reg::HOFF) == 1]
    });
}

fn video(pins: Pins, golden: &Golden<Pins>) {
    let group = Covergroup::new("video");
    let golden = golden.clone();
    let on = move |field| golden.field(field) == 1;
    let (osd, blanking, clamp) = (on.clone(), on.clone(), on);
    cover_combinations(
        group,
        "osd",
        &[pins.osd_en_i.port(), pins.osd_rgb_i.port()],
        ["enable", "colour", "TRANS", "DA", "AUX", "OOR"],
        move || {
            [
                pins.osd_en_i.get(),
                pins.osd_rgb_i.get() != 0,
                osd(reg::TRANS),
                osd(reg::DA),
                osd(reg::AUX),
                osd(reg::OOR),
            ]
        },
    );
    cover_combinations(
        group,
        "blanking",
        &[pins.vblank_o.port()],
        ["vblank", "flyback", "HB", "VB", "BLANK"],
        move || {
            [pins.vblank_o.get(), pins.hflyback_i.get(), blanking(reg::HB), blanking(reg::VB), blanking(reg::BLANK)]
        },
    );
    cover_combinations(group, "clamp", &[pins.clamp_i.port()], ["pin", "CLAMP"], move || {
        [pins.clamp_i.get(), clamp(reg::CLAMP)]
    });
}
