//! The master's timing.

use neckboard_core::time::ns;
use std::time::Duration;

/// How long the master takes over each part of a transfer. The names are NXP UM10204's.
///
/// Start from a constant and change what you need. The master rounds each time to whole clocks, on the side that
/// UM10204 allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// tLOW.
    pub low: Duration,
    /// tHIGH.
    pub high: Duration,
    /// tHD;DAT: SDA changes this long after SCL falls. What is left of `low` is tSU;DAT.
    pub data_hold: Duration,
    /// If not zero, SDA changes this long *before* SCL falls, as a slow SCL edge makes it seem.
    pub data_lead: Duration,
    /// tHD;STA.
    pub start_hold: Duration,
    /// tSU;STA.
    pub start_setup: Duration,
    /// tSU;STO.
    pub stop_setup: Duration,
    /// tBUF.
    pub bus_free: Duration,
}

impl Timing {
    /// Standard mode, 100 kHz, with the shortest legal low time, STARTs and STOPs.
    pub const STANDARD: Self = Self {
        low: ns(4700),
        high: ns(5300),
        data_hold: ns(300),
        data_lead: Duration::ZERO,
        start_hold: ns(4000),
        start_setup: ns(4700),
        stop_setup: ns(4000),
        bus_free: ns(4700),
    };

    /// Fast mode, 400 kHz, likewise. This is the default.
    pub const FAST: Self = Self {
        low: ns(1300),
        high: ns(1200),
        data_hold: ns(300),
        data_lead: Duration::ZERO,
        start_hold: ns(600),
        start_setup: ns(600),
        stop_setup: ns(600),
        bus_free: ns(1300),
    };

    /// The timing of the mode that `hz` falls in, with the clock slowed or hurried to `hz`.
    pub fn at_hz(hz: u32) -> Self {
        let mode = if hz <= 100_000 { Self::STANDARD } else { Self::FAST };
        let scale = 1.0 / f64::from(hz.max(1)) / (mode.low + mode.high).as_secs_f64();
        Self { low: mode.low.mul_f64(scale), high: mode.high.mul_f64(scale), ..mode }
    }

    /// The least tHIGH of the slowest mode whose minimum it keeps.
    pub(super) fn least_high(&self) -> Duration {
        [ns(4000), ns(600), ns(260)].into_iter().find(|least| *least <= self.high).unwrap_or(self.high)
    }
}
