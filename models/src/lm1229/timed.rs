//! The LM1229's video-rate paths and counters.

use super::map::*;
use super::{Inputs, Lm1229, Outputs};
use crate::chip::{Timed, bit_mask};

/// What steers the video-rate paths: see [`Timed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steering {
    blank: bool,
    flyback_blanks: bool,
    clamp_inverted: bool,
    osd_only: bool,
    osd_analog: bool,
    osd_transparent: bool,
}

impl Timed for Lm1229 {
    type Steering = Steering;

    const COUNTERS: &'static [&'static str] = &[
        "soft start",
        "lock",
        "equalising filter",
        "vertical blank",
        "flyback width",
        "flyback timeout",
        "scan loss",
        "vertical oscillator",
    ];

    fn steering(&self) -> Steering {
        let on = |field| self.registers.is_set(field);
        Steering {
            blank: on(BLANK) || self.spot_killed || self.scan.has_tripped() || (self.vblank.is_running() && on(VB)),
            flyback_blanks: on(HB),
            clamp_inverted: on(CLAMP),
            osd_only: on(OOR),
            osd_analog: on(DA),
            osd_transparent: on(TRANS),
        }
    }

    fn pass_video(steering: Steering, pins: &Inputs, outputs: &mut Outputs) {
        let digital_osd = pins.osd_en && !steering.osd_analog;
        outputs.blank = steering.blank || (pins.hflyback && steering.flyback_blanks);
        outputs.clamp = pins.clamp != steering.clamp_inverted;
        outputs.video_en = !pins.osd_en && !steering.osd_only;
        // Any lit colour is foreground, which hides the video on all three channels.
        outputs.video_trans = digital_osd && steering.osd_transparent && pins.osd_rgb == 0 && !steering.osd_only;
        outputs.osd_rgb = if digital_osd { pins.osd_rgb } else { 0 };
        outputs.osd_analog = pins.osd_en && steering.osd_analog;
    }

    fn running(&self) -> u32 {
        bit_mask([
            self.horizontal.is_soft_starting(),
            self.horizontal.is_locking(self.now),
            self.horizontal.is_too_early(self.now),
            self.vblank.is_running(),
            self.flyback.is_measuring(),
            !self.flyback.is_bad(),
            !self.registers.is_set(VPD) && !self.scan.has_tripped(),
            self.vertical.ignores_sync(self.now),
        ])
    }
}
