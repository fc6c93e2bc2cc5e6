//! The LM1279's agents, model, assertions and coverage.

use crate::golden::{Golden, WINDOW, wiring};
use crate::helpers::cover;
use neckboard_bench::check::{Covergroup, Property};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::Probe;
use neckboard_models::lm1279::comparators;

neckboard_bench::include_top! {
    /// The verilated RTL.
    pub mod rtl = "lm1279"
}

wiring! {
    rtl::Pins => Lm1279 in neckboard_models::lm1279,
    inputs { sandcastle: sandcastle_i, osd_rgb: osd_rgb_i }
    outputs { blank: blank_o, clamp: clamp_o, osd_en: osd_en_o, osd_rgb: osd_rgb_o }
}

/// The LM1279, with its golden model checking it.
#[derive(Clone)]
pub struct Lm1279 {
    comparators: Input<u8>,
    volts: Probe,
}

impl Lm1279 {
    /// Puts a voltage on the sandcastle pin.
    pub fn set_sandcastle(&self, volts: f64) {
        self.volts.set_real(volts);
        self.comparators.set(comparators(volts));
    }
}

impl Design for Lm1279 {
    type Pins = rtl::Pins;
    const NAME: &'static str = "lm1279";
    const CLOCK_HZ: u64 = 12_000_000;

    fn connect(pins: rtl::Pins, rig: &Rig) -> Self {
        rig.connect_reset(pins.rst_ni, false);
        Golden::new(pins);
        Property::new("colour_switches_to_osd", &[pins.osd_rgb_i.port(), pins.osd_en_o.port()], move || {
            pins.osd_rgb_i.get() != 0
        })
        .within(WINDOW, move || pins.osd_en_o.get());
        add_coverage(pins);
        Self { comparators: pins.sandcastle_i, volts: Probe::real("analog", "sandcastle") }
    }
}

fn add_coverage(pins: rtl::Pins) {
    let group = Covergroup::new("video");
    let region = group.point("region").named(["idle", "blank", "clamp only", "blank and clamp"]);
    let region = region.transition("idle to clamp only", 0, 2).transition("blank to blank and clamp", 1, 3).transition(
        "back to blank",
        3,
        1,
    );
    let colour = group.point("osd_colour").each(0..8);
    let osd = group.cross("osd", &[&region, &colour]);
    cover(&[pins.blank_o.port(), pins.clamp_o.port(), pins.osd_rgb_o.port()], move || {
        region.sample(u8::from(pins.clamp_o.get()) << 1 | u8::from(pins.blank_o.get()));
        colour.sample(pins.osd_rgb_o.get());
        osd.sample();
    });
    let comparators = group.point("comparators").each(0..8);
    cover(&[pins.sandcastle_i.port()], move || comparators.sample(pins.sandcastle_i.get()));
}
