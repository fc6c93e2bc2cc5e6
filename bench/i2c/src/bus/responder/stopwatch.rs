//! Times the master against UM10204's table 10.

use super::rules::{F_SCL, STRETCH_HONOURED, T_BUF, T_HD_STA, T_HIGH, T_LOW, T_SU_DAT, T_SU_STA, T_SU_STO};
use crate::bus::decoder::Symbol;
use crate::bus::limits::{SPEEDS, Speed};
use crate::bus::timing::Timing;
use neckboard_core::check::Rules;
use neckboard_core::sim::Clock;
use neckboard_core::time::{ns, show};
use std::time::Duration;

/// The mode whose limits a master must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Up to 100 kHz.
    Standard,
    /// Up to 400 kHz.
    Fast,
    /// Up to 1 MHz.
    FastPlus,
}

impl Mode {
    pub(super) fn speed(self) -> Speed {
        SPEEDS[self as usize]
    }

    /// The shortest time for each part, and for a whole period of SCL.
    fn least(self) -> (Timing, Duration) {
        match self {
            Self::Standard => (Timing { high: ns(4000), ..Timing::STANDARD }, ns(10_000)),
            Self::Fast => (Timing { high: ns(600), ..Timing::FAST }, ns(2500)),
            Self::FastPlus => {
                let (low, high) = (ns(500), ns(260));
                let (start_hold, start_setup, stop_setup) = (high, high, high);
                (Timing { low, high, start_hold, start_setup, stop_setup, bus_free: low, ..Timing::FAST }, ns(1000))
            }
        }
    }
}

/// The cycles in which things last happened.
#[derive(Default)]
pub struct Stopwatch {
    rise: Option<u64>,
    fall: Option<u64>,
    data: Option<u64>,
    start: Option<u64>,
    stop: Option<u64>,
    /// The latest two rises that ended a stretch.
    stretch_ends: [Option<u64>; 2],
}

impl Stopwatch {
    /// The master changed SDA, other than for a START or STOP.
    pub fn data_changed(&mut self, now: u64) {
        self.data = Some(now);
    }

    /// SCL rises now because the responder lets go of it.
    pub fn stretch_ended(&mut self, now: u64) {
        self.stretch_ends = [self.stretch_ends[1], Some(now)];
    }

    pub fn judge(&mut self, symbol: Symbol, now: u64, mode: Mode, rules: &Rules) {
        let ((least, period), speed, rate) = (mode.least(), mode.speed(), Clock::current().rate());
        let check = |rule: &str, what: &str, since: Option<u64>, least: Duration| {
            if let Some(clocks) = since.map(|since| now - since).filter(|took| *took < rate.cycles_covering(least)) {
                let (took, least) = (show(rate.time(clocks)), show(least));
                rules.broken(rule, format_args!("{what} {took}; {} needs {least}", speed.name));
            }
        };
        // A time from the end of a stretch is short if the master counted from its own release.
        let check_from_rise = |rule: &str, what: &str, least: Duration| {
            if self.stretch_ends.contains(&self.rise) && rules.is_checked(rule) {
                check(STRETCH_HONOURED, &format!("after a stretch, {what}"), self.rise, least);
            }
            check(rule, what, self.rise, least);
        };
        match symbol {
            Symbol::Rise(..) => {
                check(T_LOW, "SCL was low for", self.fall, least.low);
                check(T_SU_DAT, "before SCL rose, SDA was steady for", self.data, speed.setup);
                check_from_rise(F_SCL, "a period of SCL took", period);
                (self.data, self.rise) = (None, Some(now));
            }
            Symbol::Fall(_) => {
                check(T_HD_STA, "a START was held for", self.start, least.start_hold);
                check_from_rise(T_HIGH, "SCL was high for", least.high);
                (self.start, self.fall) = (None, Some(now));
            }
            Symbol::Start => {
                check(T_BUF, "the bus was free for", self.stop.take(), least.bus_free);
                check(T_SU_STA, "before a repeated START, SCL was high for", self.rise.take(), least.start_setup);
                self.start = Some(now);
            }
            Symbol::Stop => {
                check(T_SU_STO, "before a STOP, SCL was high for", self.rise.take(), least.stop_setup);
                (self.start, self.stop) = (None, Some(now));
            }
        }
    }
}
