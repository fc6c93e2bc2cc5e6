//! The output stage: finite speed, then clipping.

use super::{Rgb, channels};

/// Damping ratios, named for the overshoot that they give.
pub(super) const OVERSHOOT_2_PERCENT: f64 = 0.7797;
pub(super) const OVERSHOOT_1_PERCENT: f64 = 0.8261;
/// For a chip with no overshoot figure. It gives about 0.1 %.
pub(super) const WELL_DAMPED: f64 = 0.91;

/// How an output stage answers a step, and how high it can go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    /// 10 to 90 %, in seconds.
    pub rise: f64,
    pub fall: f64,
    pub damping: f64,
    /// In volts. The floor is ground.
    pub ceiling: f64,
}

/// Three output pins, each behind a pair of poles.
#[derive(Clone, Debug, Default)]
pub(super) struct Output([Poles; 3]);

impl Output {
    pub fn step(&mut self, stage: &Stage, target: Rgb, seconds: f64) -> Rgb {
        channels(|c| self.0[c].step(stage, target[c], seconds).clamp(0.0, stage.ceiling))
    }
}

#[derive(Clone, Debug, Default)]
struct Poles {
    target: f64,
    volts: f64,
    /// In volts per second.
    slope: f64,
    /// The natural frequency of the edge in progress, in radians per second.
    omega: f64,
}

impl Poles {
    /// The exact solution for a constant target, so a step may have any length.
    fn step(&mut self, stage: &Stage, target: f64, seconds: f64) -> f64 {
        let zeta = stage.damping;
        if target != self.target {
            self.target = target;
            let rising = target > self.volts;
            // A cubic fit of a second-order system's rise time, good to 0.5 %.
            let radians = ((1.76 * zeta - 0.417) * zeta + 1.039) * zeta + 1.0;
            self.omega = radians / if rising { stage.rise } else { stage.fall };
        }

        let error = self.volts - target;
        let angle = self.omega * seconds;
        // Most pixels repeat the last or outlast the edge, and need no arithmetic.
        if zeta * angle > 20.0 || error.abs() + self.slope.abs() * 1e-9 < 1e-9 {
            (self.volts, self.slope) = (target, 0.0);
            return target;
        }

        let ringing = (1.0 - zeta * zeta).sqrt();
        let (sin, cos) = (ringing * angle).sin_cos();
        let decay = (-zeta * angle).exp();
        let rate = self.slope / self.omega;
        self.volts = target + decay * (error * cos + (rate + zeta * error) * sin / ringing);
        self.slope = self.omega * decay * (rate * cos - (error + zeta * rate) * sin / ringing);
        self.volts
    }
}
