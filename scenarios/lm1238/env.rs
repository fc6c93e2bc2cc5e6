//! The LM1238's agents, model and assertions.

use super::field::Field;
use super::omens::Watcher;
use super::osd_monitor::OsdMonitor;
use super::pins::rtl;
use super::{counters, coverage, reg};
use crate::crossing::Sight;
use crate::golden::{Golden, add_bus_suites};
use neckboard_bench::check::Property;
use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;
use std::rc::Rc;

design! {
    /// The LM1238, with its golden model checking it.
    pub Lm1238 {
        osd: OsdMonitor,
        golden: Golden<rtl::Pins>,
    } = rtl,
    clock: clk_i at mhz(48), reset: rst_ni low, connect: connect, suite: add_suites
}

impl Lm1238 {
    /// The next field to start, as the RTL draws it.
    pub async fn field(&self) -> Field {
        self.osd.capture(1).await.remove(0)
    }

    /// The next `count` fields to start.
    pub async fn fields(&self, count: usize) -> Vec<Field> {
        self.osd.capture(count).await
    }

    /// Gives the clocks that the line which has just begun needs to pass the window, if it crosses it.
    pub(super) fn sight(&self) -> Sight {
        let golden = self.golden.clone();
        Rc::new(move || {
            let line = golden.chip(|chip| chip.scan_line());
            let last = (0..line.pixel_count()).step_by(8).rfind(|pixel| line.place(*pixel).is_some())?;
            line.pixel_clocks().take(last + 14).last().map(|clock| u64::from(clock) + 2)
        })
    }

    /// Whether `FRE` is set. Reading it over the bus would break a datasheet rule while the OSD is on.
    pub(crate) fn is_free_running(&self) -> bool {
        self.golden.field(reg::FRE) == 1
    }
}

/// Does what a monitor's firmware would to show the OSD in `mode`: starts the video, locks the
/// pixel clock to it and turns the window on. It returns once the chip has measured a field.
pub async fn show_osd(env: &Env<Lm1238>, mode: Mode) -> Result<()> {
    let range = 1 + u8::from(mode.line_hz() > 41e3) + u8::from(mode.line_hz() > 82e3);
    env.regs.write(reg::PLL, reg::PFR.with(reg::FRE.with(env.regs.mirror(reg::PLL), 0), range)).await?;
    env.regs.set(reg::CNTL, 1).await?;
    env.video.start(mode);
    env.pins.field_o.rising().await;
    env.video.lines(1).await;
    Ok(())
}

fn connect(pins: rtl::Pins, rig: &Rig) -> Lm1238 {
    rig.video.connect(|video| {
        (video.hflyback, video.vflyback, video.clamp) =
            (Some(pins.hflyback_i), Some(pins.vflyback_i), Some(pins.clamp_i));
    });
    let osd = OsdMonitor::new(pins);
    let expected = osd.clone();
    let golden = Golden::observed(pins, &[], move || Watcher::new(expected.clone()));
    golden.cover_crossing(reg::MAP, counters::MODES, counters::COUNTERS);
    golden.connect_bus(rig, BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o), reg::MAP);

    Property::when("flyback_blanks", move || pins.hflyback_i.get()).pins_only().holds(move || pins.blank_o.get());
    Property::when("no_picture_in_power_save", move || pins.power_save_o.get())
        .pins_only()
        .never(move || !pins.blank_o.get());
    Property::when("a_field_starts_with_a_line", move || pins.field_o.get())
        .pins_only()
        .holds(move || pins.line_o.get());
    coverage::add(pins, &golden);
    Lm1238 { osd, golden }
}

fn add_suites(chip: &mut Scenarios<'_, Lm1238>) {
    chip.testplan("docs/testplans/lm1238.md", include_str!("../../docs/testplans/lm1238.md"));
    add_bus_suites(chip, reg::MAP);
}
