//! An oscillator's edges cannot be predicted from the datasheet, so they are judged as they come.

use super::formats::Format;
use super::omens::History;
use super::pins::rtl::Pins;
use super::reg;
use super::regression::{Regression, Tick};
use crate::crossing::Omen;
use crate::golden::Observer;
use neckboard_bench::check::fail;
use neckboard_bench::prelude::*;
use neckboard_models::lm1229::{Inputs, Lm1229, Outputs};

pub struct Oscillator {
    pins: Pins,
    hsync: bool,
    hpol: bool,
    regression: Regression,
    history: History,
}

impl Oscillator {
    pub fn new(pins: Pins) -> Self {
        Self {
            pins,
            hsync: false,
            hpol: reg::HPOL.of(reg::SYNCPOL.default) == 1,
            regression: Regression::default(),
            history: History::default(),
        }
    }
}

impl Observer<Lm1229> for Oscillator {
    fn sampled(&mut self, chip: &mut Lm1229, now: u64, inputs: &Inputs, outputs: &Outputs) {
        let (hdrive, hlock) = (self.pins.hdrive_o.get(), self.pins.hlock_o.get());
        let tick = Tick {
            now,
            free_run: Format::selected([inputs.freq1, inputs.freq2]).divider,
            hpos: outputs.hpos.into(),
            edge: std::mem::replace(&mut self.hsync, inputs.hsync) != inputs.hsync && inputs.hsync == self.hpol,
            accepted: chip.line_sync(),
            abort: false,
            enabled: outputs.hdrive.is_none(),
        };
        self.history.note(chip, now, inputs, outputs);
        if let Err(broken) = chip.observe(now, hdrive, hlock) {
            fail(format!("hdrive_o and hlock_o: {broken}"));
        } else if let Err(changed) = self.regression.sample(tick, hdrive, hlock) {
            fail(changed);
        }
    }

    fn written(&mut self, address: u16, byte: u8, outputs: &Outputs) {
        let tick = self.regression.latest();
        tick.abort = address == reg::RESET.address && reg::SRST.of(byte) == 1;
        tick.enabled = outputs.hdrive.is_none();
        if tick.abort || address == reg::SYNCPOL.address {
            self.hpol = reg::HPOL.of(if tick.abort { reg::SYNCPOL.default } else { byte }) == 1;
        }
    }

    fn omens(&self, chip: &Lm1229, now: u64) -> Vec<Omen> {
        let line = Format::selected([self.pins.freq1_i.get(), self.pins.freq2_i.get()]).divider;
        let hsync = ("hsync_i", self.hpol.into());
        [self.history.omens(chip, line, hsync), self.regression.omens(now, hsync)].concat()
    }

    fn status_pins(&self) -> u8 {
        let Pins { vprot_o, xray_o, flyback_bad_o, hlock_o, .. } = self.pins;
        [vprot_o, xray_o, flyback_bad_o, hlock_o].iter().fold(0, |byte, pin| byte << 1 | u8::from(pin.get()))
    }
}
