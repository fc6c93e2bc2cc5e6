//! The STV9212's video-rate paths and counters.

use super::map::*;
use super::{Inputs, Outputs, Stv9212};
use crate::chip::{Timed, bit_mask};

/// What steers the video-rate paths: see [`Timed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steering {
    pub(super) standby: bool,
    blk_inverted: bool,
    software_blank: bool,
    /// The generator's level, or `None` while HS is passed on.
    input_clamp: Option<bool>,
    /// The generator's level, or `None` while the input clamp is copied.
    output_clamp: Option<bool>,
    boost_enabled: bool,
    boost_everywhere: bool,
    vivacity_enabled: bool,
    amplifier_standby: bool,
    amplifier_blanks: bool,
}

impl Timed for Stv9212 {
    type Steering = Steering;

    const COUNTERS: &'static [&'static str] = &["input clamp", "output clamp", "sync level"];

    fn steering(&self) -> Steering {
        let on = |field| self.registers.is_set(field);
        Steering {
            standby: on(PASTBY) || self.pins.vccp_low,
            blk_inverted: on(BLKPOL),
            software_blank: on(SWBLK) && on(TST1),
            input_clamp: (!on(BCSC1)).then_some(self.input_clamp.is_on(self.now)),
            output_clamp: (!on(OCPSC)).then_some(self.output_clamp.is_on(self.now)),
            boost_enabled: on(PBGEN),
            boost_everywhere: on(PBINS),
            vivacity_enabled: on(PBVIVEN),
            amplifier_standby: on(ASTBY),
            amplifier_blanks: on(ABLEN),
        }
    }

    fn pass_video(steering: Steering, pins: &Inputs, outputs: &mut Outputs) {
        let standby = steering.standby;
        let blki = pins.blk != steering.blk_inverted;
        let infra_black = blki || steering.software_blank;
        let icp = steering.input_clamp.unwrap_or(pins.hs);
        let ocp = steering.output_clamp.map_or(icp, |pulse| pulse && blki);

        outputs.blki = blki;
        outputs.icp = icp && !standby;
        outputs.ocp = ocp && !standby;
        outputs.blank = infra_black || pins.fblk || standby;
        outputs.vip = infra_black && !standby;
        outputs.osd_rgb = if pins.fblk && !infra_black && !standby { pins.osd_rgb } else { 0 };
        outputs.boost = steering.boost_enabled && (pins.pb || steering.boost_everywhere) && !standby;
        outputs.vivacity = outputs.boost && steering.vivacity_enabled;
        outputs.ampctl = match (standby || steering.amplifier_standby, steering.amplifier_blanks && blki) {
            (true, _) => 0,
            (false, true) => 1,
            (false, false) => 2,
        };
    }

    fn running(&self) -> u32 {
        let now = self.now;
        bit_mask([self.input_clamp.is_on(now), self.output_clamp.is_on(now), self.rectifier.is_counting(now)])
    }
}
