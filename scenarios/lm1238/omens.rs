//! The moments that the LM1238 has coming.

use super::counters::FREE_RUN_LINE;
use super::osd_monitor::OsdMonitor;
use super::reg;
use crate::crossing::Omen;
use crate::golden::Observer;
use neckboard_bench::regs::Field;
use neckboard_models::BusChip;
use neckboard_models::lm1238::{Inputs, Lm1238, Outputs};

/// It only aims stimulus, beside the monitor that checks. Times are the model's clocks.
pub struct Watcher {
    osd: OsdMonitor,
    vflyback: bool,
    line_began: u64,
    blank_lines_left: u8,
    /// The fields of this highlight, and of this screen.
    highlighted: u8,
    shown: u8,
}

fn field(chip: &Lm1238, field: Field) -> u8 {
    field.of(chip.peek(field.register.address).value)
}

impl Watcher {
    pub fn new(osd: OsdMonitor) -> Self {
        Self { osd, vflyback: false, line_began: 0, blank_lines_left: 0, highlighted: 0, shown: 0 }
    }
}

impl Observer<Lm1238> for Watcher {
    fn sampled(&mut self, chip: &mut Lm1238, now: u64, inputs: &Inputs, outputs: &Outputs) {
        self.osd.sampled(chip, outputs);
        if outputs.line {
            (self.line_began, self.blank_lines_left) = (now, self.blank_lines_left.saturating_sub(1));
        }
        if !std::mem::replace(&mut self.vflyback, inputs.vflyback) && inputs.vflyback {
            self.blank_lines_left = chip.peek(reg::VBLANK.address).value.max(3);
        }
        if outputs.field {
            self.highlighted = self.highlighted.saturating_add(1);
            let screen = 8 * field(chip, reg::ALT);
            self.shown = if screen == 0 {
                self.shown
            } else if self.shown >= screen {
                1
            } else {
                self.shown + 1
            };
        }
    }

    fn written(&mut self, address: u16, byte: u8, _: &Outputs) {
        if address == reg::BAR_CNTL.address {
            self.highlighted = 0;
        } else if address == reg::RESET.address && reg::SRST.of(byte) == 1 {
            self.shown = 0;
        }
    }

    fn omens(&self, chip: &Lm1238, _: u64) -> Vec<Omen> {
        let (line, flyback) = (("hflyback_i", 1), ("vflyback_i", 1));
        let mut omens = vec![
            Omen::at("the shortest line", self.line_began + 400, &[line]),
            Omen::at("a free-running line", self.line_began + FREE_RUN_LINE, &[line]),
            Omen::at("a free-running field", self.line_began + FREE_RUN_LINE, &[line, flyback]),
            Omen::at("the longest line", self.line_began + 2048, &[line]),
            Omen::with("a line", &[line]),
            Omen::with("vertical flyback", &[flyback]),
            Omen::with("a field", &[flyback, line]),
        ];
        let (is_lit, screen) = (field(chip, reg::CNTL) > 1, 8 * field(chip, reg::ALT));
        let rare = [
            (self.blank_lines_left == 1, Omen::with("the vertical blank ends", &[line])),
            (self.blank_lines_left == 1, Omen::with("the vertical blank ends and starts", &[line, flyback])),
            (is_lit && self.highlighted == 31, Omen::with("a highlight's last field", &[flyback, line])),
            (self.highlighted == 32, Omen::with("the field after a highlight", &[flyback, line])),
            (screen > 0 && self.shown >= screen, Omen::with("a screen's first field", &[flyback, line])),
        ];
        omens.extend(rare.into_iter().filter_map(|(is_next, omen)| is_next.then_some(omen)));
        omens
    }
}
