//! The LM1238's video-rate paths and counters.

use super::{Inputs, Lm1238, Outputs, map};
use crate::chip::{Timed, bit_mask};

/// What steers the video-rate paths: see [`Timed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steering {
    blank: bool,
    clamp_inverted: bool,
}

impl Timed for Lm1238 {
    type Steering = Steering;

    const COUNTERS: &'static [&'static str] = &["vertical blank", "highlight", "alternation", "window"];

    fn steering(&self) -> Steering {
        let on = |field| self.registers.is_set(field);
        Steering {
            blank: on(map::BV) || on(map::PS) || self.spot_killed || (self.vblank.is_running() && !on(map::VBL)),
            clamp_inverted: on(map::CLMP),
        }
    }

    fn pass_video(steering: Steering, pins: &Inputs, outputs: &mut Outputs) {
        outputs.blank = steering.blank || pins.hflyback;
        outputs.clamp = pins.clamp != steering.clamp_inverted;
    }

    fn running(&self) -> u32 {
        bit_mask([
            self.vblank.is_running(),
            self.osd.is_highlighting(),
            self.osd.is_alternating(&self.registers),
            self.scan_line.window.is_some(),
        ])
    }
}
