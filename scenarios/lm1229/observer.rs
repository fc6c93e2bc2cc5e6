//! An oscillator's edges cannot be predicted from the datasheet, so they are judged as they come.

use super::formats::Format;
use super::omens::History;
use super::reg;
use super::regression::{Regression, Tick};
use crate::crossing::Omen;
use crate::golden::Observer;
use neckboard_bench::check::fail;
use neckboard_bench::prelude::*;
use neckboard_models::lm1229::{Inputs, Lm1229, Outputs};

pub struct Oscillator {
    hdrive: Output<bool>,
    /// The pins of STATUS, from its top bit to HLOCK.
    status: [Output<bool>; 4],
    hsync: bool,
    syncpol: u8,
    regression: Regression,
    history: History,
}

impl Oscillator {
    pub fn new(hdrive: Output<bool>, status: [Output<bool>; 4], history: History) -> Self {
        Self { hdrive, status, hsync: false, syncpol: reg::SYNCPOL.default, regression: Regression::default(), history }
    }
}

impl Observer<Lm1229> for Oscillator {
    fn sampled(&mut self, chip: &mut Lm1229, now: u64, inputs: &Inputs, outputs: &Outputs) {
        let (hdrive, hlock) = (self.hdrive.get(), self.status[3].get());
        let tick = Tick {
            now,
            free_run: Format::selected([inputs.freq1, inputs.freq2]).divider,
            hpos: outputs.hpos.into(),
            edge: std::mem::replace(&mut self.hsync, inputs.hsync) != inputs.hsync
                && u8::from(inputs.hsync) == reg::HPOL.of(self.syncpol),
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
            let new = if tick.abort { reg::SYNCPOL.default } else { byte };
            if tick.abort || reg::VPD.of(self.syncpol | new) == 1 {
                self.history.restart(tick.abort);
            }
            self.syncpol = new;
        }
    }

    fn omens(&self, chip: &Lm1229, now: u64) -> Vec<Omen> {
        if self.history.is_brisk() {
            return self.history.vertical_omens(chip);
        }
        let hsync = ("hsync_i", reg::HPOL.of(self.syncpol).into());
        [self.history.omens(hsync), self.regression.omens(now, hsync)].concat()
    }

    fn status_pins(&self) -> u8 {
        self.status.iter().fold(0, |byte, pin| byte << 1 | u8::from(pin.get()))
    }
}
