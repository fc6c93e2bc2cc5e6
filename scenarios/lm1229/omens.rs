//! The moments that the LM1229's flyback watch, vertical blank and sync filter have coming.

use super::reg;
use crate::crossing::{Edge, Omen};
use neckboard_models::BusChip;
use neckboard_models::lm1229::{Inputs, Lm1229, Outputs};

const GOOD_FLYBACK: u64 = 11;

/// Times are the model's clocks. It only aims stimulus, so it need not be right after a software reset.
#[derive(Default)]
pub struct History {
    pins: Inputs,
    accepted: u64,
    flyback: u64,
    last_good_flyback: u64,
    blank_lines_left: u8,
    retraced: u64,
    scanned: u64,
}

impl History {
    #[inline]
    pub fn note(&mut self, chip: &Lm1229, now: u64, pins: &Inputs, outputs: &Outputs) {
        let before = std::mem::replace(&mut self.pins, *pins);
        if chip.line_sync() {
            (self.accepted, self.blank_lines_left) = (now, self.blank_lines_left.saturating_sub(1));
        }
        if pins.hflyback && !before.hflyback {
            self.flyback = now;
        } else if pins.hflyback && now >= self.flyback + GOOD_FLYBACK {
            self.last_good_flyback = self.flyback + GOOD_FLYBACK;
        }
        if pins.vflyback && !before.vflyback {
            (self.scanned, self.blank_lines_left) = (now, chip.peek(reg::VBLANK.address).value);
        }
        if outputs.vretrace {
            self.retraced = now;
        }
    }

    pub fn omens(&self, chip: &Lm1229, line: u64, hsync: Edge) -> Vec<Omen> {
        let vsync = ("vsync_i", reg::VPOL.of(chip.peek(reg::SYNCPOL.address).value).into());
        let (flyback, scan) = (("hflyback_i", 1), ("vflyback_i", 1));
        let mut omens = vec![
            Omen::at("the equalising filter opens", self.accepted + 3 * line / 4, &[hsync]),
            Omen::at("the equalising filter's count stops", self.accepted + 1023, &[hsync]),
            Omen::at("a flyback pulse proves good", self.flyback + GOOD_FLYBACK, &[("hflyback_i", 0)]),
            Omen::at("FBP is set", self.last_good_flyback + 4 * line, &[flyback]),
            Omen::at("a flyback pulse must begin", self.last_good_flyback + 4 * line - GOOD_FLYBACK, &[flyback]),
            Omen::at("vertical sync counts again", self.retraced + 96_000, &[vsync]),
            Omen::at("a free-running retrace", self.retraced + 400_000, &[vsync]),
            Omen::at("VPROT is set", self.scanned + 480_000, &[scan]),
            Omen::with("vertical flyback", &[scan]),
            Omen::with("horizontal flyback", &[flyback]),
            Omen::with("a sync edge", &[hsync]),
        ];
        omens.extend((self.blank_lines_left == 1).then(|| Omen::with("the vertical blank ends", &[hsync])));
        omens
    }
}
