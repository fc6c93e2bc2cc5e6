//! The LM1279's agents, model, assertions and coverage.

use crate::cover_points::cover;
use crate::golden::{Golden, chip_wiring};
use neckboard_bench::check::{Covergroup, Property};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::Probe;
use neckboard_models::lm1279::comparators;

neckboard_bench::include_top! {
    /// The verilated RTL.
    pub mod rtl = "lm1279"
}

chip_wiring! {
    neckboard_models::lm1279::Lm1279,
    inputs { sandcastle: sandcastle_i, osd_rgb: osd_rgb_i }
    outputs { blank: blank_o after 0, clamp: clamp_o after 0, osd_en: osd_en_o after 0, osd_rgb: osd_rgb_o after 0 }
}

design! {
    /// The LM1279, with its golden model checking it.
    #[derive(Clone)]
    pub Lm1279 {
        comparators: Input<u8>,
        volts: Probe,
    } = rtl,
    clock: clk_i at mhz(12), reset: rst_ni low, connect: connect, suite: add_suites
}

impl Lm1279 {
    /// Puts a voltage on the sandcastle pin.
    pub fn set_sandcastle(&self, volts: f64) {
        self.volts.set_real(volts);
        self.comparators.set(comparators(volts));
    }
}

fn connect(pins: rtl::Pins, _: &Rig) -> Lm1279 {
    Golden::new(pins);
    Property::when("colour_switches_to_osd", move || pins.osd_rgb_i.get() != 0)
        .pins_only()
        .holds(move || pins.osd_en_o.get());
    add_coverage(pins);
    Lm1279 { comparators: pins.sandcastle_i, volts: Probe::real("analog", "sandcastle") }
}

fn add_suites(chip: &mut Scenarios<'_, Lm1279>) {
    chip.testplan("docs/testplans/lm1279.md", include_str!("../../docs/testplans/lm1279.md"));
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
