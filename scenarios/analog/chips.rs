//! How each chip differs.

use super::{Analog, Controls, GainPin, Outputs, deflection};
use crate::{lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::prelude::*;
use neckboard_models::analog::Lm1238Controls;
use std::time::Duration;

const fn abl(low: f64, high: f64) -> GainPin {
    GainPin { name: "ABL", volts: low..=high, channels: [true; 3], set: |pins, volts| pins.abl = volts }
}

const fn drive<const CHANNEL: usize>(name: &'static str) -> GainPin {
    let channels = [CHANNEL == 0, CHANNEL == 1, CHANNEL == 2];
    GainPin { name, volts: 0.0..=4.0, channels, set: |pins, volts| pins.drive[CHANNEL] = volts }
}

impl Analog for lm1229::Lm1229 {
    // Horizontal blanking is off until `HB` is set.
    const LEVELS: [f64; 3] = [0.69, 0.69, 2.67];
    const GAIN_PINS: &'static [GainPin] = &[abl(2.5, 4.5)];

    async fn start_video(env: &Env<Self>, mode: Mode) -> Result<()> {
        lm1229::tune(env, mode).await
    }

    fn geometry(outputs: Outputs<Self>) -> Option<Outputs<Self>> {
        Some(outputs)
    }

    async fn check_deflection(env: &Env<Self>, mode: Mode) -> Result<()> {
        deflection::check_field(env, mode).await
    }
}

impl Analog for Lm1238 {
    const LEVELS: [f64; 3] = [0.1, 1.1, 2.975];
    const GAIN_PINS: &'static [GainPin] = &[abl(2.0, 4.8)];

    fn with_osd(outputs: Outputs<Self>, pixel: u8) -> Controls<Self> {
        Lm1238Controls { outputs, pixel }
    }
}

impl Analog for Lm1269 {
    const LEVELS: [f64; 3] = [0.2, 1.25, 2.455];
    const GAIN_PINS: &'static [GainPin] = &[abl(2.0, 5.0)];
}

impl Analog for Lm1279 {
    const LEVELS: [f64; 3] = [0.1, 1.35, 6.11];
    const GAIN_PINS: &'static [GainPin] = &[
        GainPin { name: "contrast", volts: 0.0..=4.0, channels: [true; 3], set: |pins, volts| pins.contrast = volts },
        drive::<0>("red drive"),
        drive::<1>("green drive"),
        drive::<2>("blue drive"),
    ];

    /// The video agent has no sandcastle output, so here it only keeps time.
    async fn start_video(env: &Env<Self>, mode: Mode) -> Result<()> {
        /// Blank, clamp and blank again: volts, and for what share of a line.
        const PULSE: [(f64, f64); 3] = [(2.0, 0.11), (4.0, 0.05), (2.0, 0.02)];
        env.video.connect(|_| {});
        env.video.start(mode);
        let (video, chip) = (env.video.clone(), env.design.clone());
        fork::<()>(async move {
            loop {
                video.lines(1).await;
                for (volts, share) in PULSE {
                    chip.set_sandcastle(volts);
                    delay(Duration::from_secs_f64(share / mode.line_hz())).await;
                }
                chip.set_sandcastle(0.0);
            }
        });
        Ok(())
    }
}

impl Analog for Stv9212 {
    const LEVELS: [f64; 3] = [2.119, 2.519, 3.416];
    const GAIN_PINS: &'static [GainPin] = &[abl(1.0, 3.0)];
}
