//! The moments that the LM1229's flyback watch, sync filter and vertical timers have coming.

use super::formats::Format;
use super::reg;
use crate::crossing::{Edge, Omen};
use neckboard_models::BusChip;
use neckboard_models::lm1229::{Inputs, Lm1229, Outputs};

const GOOD_FLYBACK: u64 = 11;

/// Times are the model's clocks. It only aims stimulus, so it need not always be right.
#[derive(Default)]
pub struct History {
    vertical_speed_up: u64,
    now: u64,
    pins: Inputs,
    accepted: u64,
    flyback: u64,
    last_good_flyback: u64,
    blank_lines_left: u8,
    retraced: u64,
    scanned: u64,
}

impl History {
    pub fn new(vertical_speed_up: u64) -> Self {
        Self { vertical_speed_up, ..Self::default() }
    }

    #[inline]
    pub fn note(&mut self, chip: &Lm1229, now: u64, pins: &Inputs, outputs: &Outputs) {
        let before = std::mem::replace(&mut self.pins, *pins);
        self.now = now;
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

    /// Software reset restarts both vertical timers, and VPD one.
    pub fn restart(&mut self, is_reset: bool) {
        (self.scanned, self.retraced) = (self.now, if is_reset { self.now } else { self.retraced });
    }

    pub fn is_brisk(&self) -> bool {
        self.vertical_speed_up > 1
    }

    pub fn omens(&self, hsync: Edge) -> Vec<Omen> {
        let (line, flyback) = (Format::selected([self.pins.freq1, self.pins.freq2]).divider, ("hflyback_i", 1));
        let mut omens = vec![
            Omen::at("the equalising filter opens", self.accepted + 3 * line / 4, &[hsync]),
            Omen::at("the equalising filter's count stops", self.accepted + 1023, &[hsync]),
            Omen::at("a flyback pulse proves good", self.flyback + GOOD_FLYBACK, &[("hflyback_i", 0)]),
            Omen::at("FBP is set", self.last_good_flyback + 4 * line, &[flyback]),
            Omen::at("a flyback pulse must begin", self.last_good_flyback + 4 * line - GOOD_FLYBACK, &[flyback]),
            Omen::with("vertical flyback", &[("vflyback_i", 1)]),
            Omen::with("horizontal flyback", &[flyback]),
            Omen::with("a sync edge", &[hsync]),
        ];
        omens.extend((self.blank_lines_left == 1).then(|| Omen::with("the vertical blank ends", &[hsync])));
        let borrows = self.blank_lines_left > 1 && self.blank_lines_left.is_power_of_two();
        omens.extend(borrows.then(|| Omen::with("the vertical blank's count borrows", &[hsync])));
        omens
    }

    pub fn vertical_omens(&self, chip: &Lm1229) -> Vec<Omen> {
        let (sync, scan) = (("vsync_i", reg::VPOL.of(chip.peek(reg::SYNCPOL.address).value).into()), ("vflyback_i", 1));
        let [hold_off, free_run, loss] = [96_000, 400_000, 480_000].map(|clocks| clocks / self.vertical_speed_up);
        let (ripe, retrace, lost) = (self.retraced + hold_off, self.retraced + free_run, self.scanned + loss);
        vec![
            Omen::at("vertical sync counts again", ripe, &[sync, scan]),
            Omen::at("a free-running retrace", retrace, &[sync, scan]),
            Omen::at("VPROT is set", lost, &[sync, scan]),
            Omen::at("both timers would end together", lost - free_run, &[sync]),
            Omen::at("the hold-off would end with the scan's timer", lost - hold_off, &[sync]),
            Omen::with("vertical sync", &[sync, scan]),
            Omen::with("vertical flyback", &[scan, sync]),
        ]
    }
}
