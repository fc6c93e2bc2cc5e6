//! The moments that the STV9212 has coming.

use super::reg;
use crate::crossing::Omen;
use crate::golden::Observer;
use neckboard_models::BusChip;
use neckboard_models::stv9212::{Inputs, Outputs, Stv9212};

/// It only aims stimulus. Times are the model's clocks.
#[derive(Default)]
pub struct Watcher {
    pins: Inputs,
    /// The last two edges of HS, and the last of BLK.
    hs: [u64; 2],
    blk: u64,
}

impl Observer<Stv9212> for Watcher {
    fn sampled(&mut self, _: &mut Stv9212, now: u64, pins: &Inputs, _: &Outputs) {
        let before = std::mem::replace(&mut self.pins, *pins);
        if pins.hs != before.hs {
            self.hs = [self.hs[1], now];
        }
        if pins.blk != before.blk {
            self.blk = now;
        }
    }

    fn omens(&self, chip: &Stv9212, _: u64) -> Vec<Omen> {
        let (hs, blk) = (("hs_i", u64::from(!self.pins.hs)), ("blk_i", u64::from(!self.pins.blk)));
        let width = 4 + 4 * u64::from(reg::BCWIDTH.of(chip.peek(reg::CLAMP.address).value));
        vec![
            Omen::at("a pulse from HS ends", self.hs[1] + width, &[hs]),
            Omen::at("a pulse from BLK ends", self.blk + width, &[blk]),
            Omen::at("both levels of HS are as long", 2 * self.hs[1] - self.hs[0], &[hs]),
            Omen::at("a level's count stops", self.hs[1] + 1023, &[hs]),
            Omen::with("an edge of HS", &[hs]),
            Omen::with("an edge of BLK", &[blk]),
        ]
    }
}
