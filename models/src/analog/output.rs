//! The output stage: finite speed, then clipping.

use super::{Rgb, channels};

/// A damping ratio that overshoots by about 0.1 %.
pub(super) const WELL_DAMPED: f64 = 0.91;

/// The part of the signal that takes the fast way. The rest is a tail that lengthens an edge but
/// costs little bandwidth. One pair of poles alone falls 8 to 38 % short of the datasheets' bandwidths.
const FAST_SHARE: f64 = 0.8;

/// How a pair of poles answers a step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Response {
    /// 10 to 90 %, in seconds.
    pub rise: f64,
    pub fall: f64,
    pub damping: f64,
}

/// How an output stage answers a step, and how high it can go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    fast: Response,
    tail: Response,
    /// In volts. The floor is ground.
    ceiling: f64,
}

impl Stage {
    /// For a datasheet that gives only edge times.
    pub const fn plain(rise: f64, fall: f64, ceiling: f64) -> Self {
        let response = Response { rise, fall, damping: WELL_DAMPED };
        Self { fast: response, tail: response, ceiling }
    }

    /// `fast_edge` is fitted to the bandwidth, and `tail` to the edge times and the overshoot.
    pub const fn with_tail(fast_edge: f64, tail: Response, ceiling: f64) -> Self {
        Self { tail, ..Self::plain(fast_edge, fast_edge, ceiling) }
    }
}

/// Three output pins, each behind two pairs of poles side by side.
#[derive(Clone, Debug, Default)]
pub(super) struct Output {
    fast: [Poles; 3],
    tail: [Poles; 3],
}

impl Output {
    pub fn step(&mut self, stage: &Stage, target: Rgb, seconds: f64) -> Rgb {
        channels(|c| {
            let fast = self.fast[c].step(&stage.fast, target[c], seconds);
            let tail = self.tail[c].step(&stage.tail, target[c], seconds);
            (tail + FAST_SHARE * (fast - tail)).clamp(0.0, stage.ceiling)
        })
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
    fn step(&mut self, response: &Response, target: f64, seconds: f64) -> f64 {
        let zeta = response.damping;
        if target != self.target {
            self.target = target;
            let rising = target > self.volts;
            // A cubic fit of a second-order system's rise time, good to 0.5 %.
            let radians = ((1.76 * zeta - 0.417) * zeta + 1.039) * zeta + 1.0;
            self.omega = radians / if rising { response.rise } else { response.fall };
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
