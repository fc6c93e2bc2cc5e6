//! The LM1238's cover points.

use super::pins::rtl::Pins;
use super::reg;
use crate::cover_points::{cover, cover_combinations, cover_edges};
use crate::golden::Golden;
use crate::pin_checks::whole;
use neckboard_bench::check::Covergroup;
use neckboard_bench::prelude::*;

pub fn add(pins: Pins, golden: &Golden<Pins>) {
    osd(pins, golden.clone());
    raster(pins, golden.clone());
    video(pins, golden.clone());
}

/// Sampled as each field starts.
fn osd(pins: Pins, golden: Golden<Pins>) {
    let group = Covergroup::new("osd");
    let control = group.point("control").each(0..8);
    let control = [2, 3, 4, 5, 6, 7]
        .into_iter()
        .fold(control, |point, code| point.transition(format!("{code} times out"), code, 1));
    let fields = [
        ("icon", reg::ICON),
        ("aso", reg::ASO),
        ("ppl", reg::PPL),
        ("ht", reg::HT),
        ("bar", reg::BAR),
        ("index", reg::INDEX),
        ("alt", reg::ALT),
    ];
    let points = fields.map(|(name, field)| (group.point(name).each(0..=field.of(0xff).into()), field));
    let screens = group.cross("screens", &[&points[0].0, &points[1].0]).ignore(|bins| bins[1] == "0");
    let sizes = group.cross("sizes", &[&points[2].0, &points[3].0]);
    let [across, down] =
        ["across", "down"].map(|name| group.point(name).named(["at the start", "inside", "clipped", "off the raster"]));
    cover(&[pins.field_o.port()], move || {
        if !pins.field_o.get() {
            return;
        }
        control.sample(golden.field(reg::CNTL));
        if golden.field(reg::CNTL) != 0 {
            points.iter().for_each(|(point, field)| point.sample(golden.field(*field)));
            screens.sample();
            sizes.sample();
            let place = |position, size: usize, raster: usize| {
                let start = 8 * usize::from(golden.field(position));
                u8::from(start > 0) + u8::from(start + size > raster) + u8::from(start >= raster)
            };
            across.sample(place(reg::HPOS, 96, reg::PIXELS[usize::from(golden.field(reg::PPL))]));
            down.sample(place(reg::VPOS, 64, reg::OSD_LINES[usize::from(golden.field(reg::HT))]));
        }
    });
}

fn raster(pins: Pins, golden: Golden<Pins>) {
    let group = Covergroup::new("raster");
    let rates = [("25 kHz", 1920), ("31.469 kHz", 1525), ("free run", 1143), ("68.677 kHz", 699), ("110 kHz", 436)];
    let rate = rates
        .into_iter()
        .fold(group.point("line_clocks"), |point, (name, clocks)| point.bin(name, clocks - 1..=clocks + 1));
    let pixels = group.point("pixels").named(reg::PIXELS);
    let pll = group.cross("pll", &[&rate, &pixels]);
    let beyond = group.point("beyond_the_pll").bin("too fast", ..400).bin("too slow", 2048..);
    let height = group
        .point("field_lines")
        .bin("fewer than the OSD's", ..95)
        .each([525, 628, 808])
        .bin("more than it counts", 2048..);
    let interlace = group.point("interlace").each(0..2);
    let (mut last_line, mut lines, mut last_length) = (0, 0_u64, 0);
    cover(&[pins.line_o.port()], move || {
        if !pins.line_o.get() {
            return;
        }
        let length = cycle() - std::mem::replace(&mut last_line, cycle());
        lines += 1;
        // Once a field is plenty, unless the rate changes.
        if pins.field_o.get() || std::mem::replace(&mut last_length, length).abs_diff(length) > 1 {
            rate.sample(length);
            beyond.sample(length);
            pixels.sample(golden.field(reg::PPL));
            pll.sample();
        }
        if pins.field_o.get() {
            height.sample(std::mem::take(&mut lines));
            interlace.sample(golden.field(reg::INT));
        }
    });
}

fn video(pins: Pins, golden: Golden<Pins>) {
    let group = Covergroup::new("video");
    cover_edges(group, "low_supply", pins.vcc_low_i);
    let lines = group.point("vblank_lines").each(0..128);
    let registers = golden.clone();
    cover(&[pins.vblank_o.port()], move || lines.sample(registers.field(whole(reg::VBLANK))));

    let on = move |field| golden.field(field) == 1;
    let (blanking, source) = (on.clone(), on);
    cover_combinations(group, "blanking", &[pins.vblank_o.port()], ["vblank", "VBL", "BV", "PS"], move || {
        [pins.vblank_o.get(), blanking(reg::VBL), blanking(reg::BV), blanking(reg::PS)]
    });
    cover_combinations(group, "source_and_clamp", &[pins.clamp_i.port()], ["clamp", "CLMP", "OOR", "BIS"], move || {
        [pins.clamp_i.get(), source(reg::CLMP), source(reg::OOR), source(reg::BIS)]
    });
}
