//! The LM1238's agents, model and assertions.

use super::field::Field;
use super::osd_monitor::OsdMonitor;
use super::pins::rtl;
use super::{coverage, reg};
use crate::golden::{Golden, WINDOW};
use neckboard_bench::check::{Property, warn};
use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;
use neckboard_models::BusChip;

/// The LM1238, with its golden model checking it.
pub struct Lm1238 {
    osd: OsdMonitor,
    golden: Golden<rtl::Pins>,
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

impl Design for Lm1238 {
    type Pins = rtl::Pins;
    const NAME: &'static str = "lm1238";
    const CLOCK_HZ: u64 = 48_000_000;

    fn connect(pins: rtl::Pins, rig: &Rig) -> Self {
        rig.connect_reset(pins.rst_ni, false);
        rig.video.connect(|video| {
            (video.hflyback, video.vflyback, video.clamp) =
                (Some(pins.hflyback_i), Some(pins.vflyback_i), Some(pins.clamp_i));
        });
        let osd = OsdMonitor::new(pins);
        let expected = osd.clone();
        let golden = Golden::observed(pins, &[], move |model, _, outputs| {
            if outputs.line {
                expected.expect(model.scan_line());
                model.take_warnings().into_iter().for_each(warn);
            }
        });
        golden.connect_bus(rig, BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o), reg::MAP);

        Property::new("flyback_blanks", &[pins.hflyback_i.port(), pins.blank_o.port()], move || pins.hflyback_i.get())
            .within(WINDOW, move || pins.blank_o.get());
        Property::new("no_picture_in_power_save", &[pins.power_save_o.port(), pins.blank_o.port()], move || {
            pins.power_save_o.get()
        })
        .never(move || !pins.blank_o.get());
        coverage::add(pins, &golden);
        Self { osd, golden }
    }
}
