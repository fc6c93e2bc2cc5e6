//! A slave whose datasheet allows less than UM10204 does.

use super::master::Master;
use super::timing::Timing;
use neckboard_core::check::warn;
use neckboard_core::sim::{Clock, Signal, in_reset, monitor};
use std::time::Duration;
use verilator_sys::Pin;

impl Master {
    /// Says that the slave is specified only to `hz`, with at least this data hold and set-up. The master keeps
    /// within that until it is given another timing, and traffic beyond it gives the warning `bus-timing`.
    pub fn rate_slave(&self, hz: u32, data_hold: Duration, data_setup: Duration) {
        let (pins, clock, period) = (self.pins(), Clock::current(), Duration::from_secs(1) / hz.max(1));
        // The master's edges fall on clocks, which can take one from a time.
        self.set_timing(Timing { data_hold: data_hold + clock.rate().time(1), ..Timing::at_hz(hz) });

        let mut rules = [
            (period, Some(format!("SCL is faster than {} kHz", f64::from(hz) / 1e3))),
            (data_hold, Some(format!("the data hold time is under {data_hold:?}"))),
            (data_setup, Some(format!("the data set-up time is under {data_setup:?}"))),
        ];
        let (mut was, mut rose, mut fell, mut moved) = ([true, true, false], None, None, None);
        monitor(&[pins.scl.port(), pins.sda.port(), pins.sda_pull.port()], move |now| {
            let [scl, sda, pulled] = [pins.scl.get(), pins.sda.get(), pins.slave_pulls_sda()];
            let [old_scl, old_sda, old_pulled] = std::mem::replace(&mut was, [scl, sda, pulled]);
            let [period, hold, setup] = &mut rules;
            let check = |(least, rule): &mut (Duration, Option<String>), since: Option<u64>| {
                // A time is rounded to whole nanoseconds.
                let is_short = |since| clock.rate().time(now - since) + Duration::from_nanos(1) < *least;
                if let Some(rule) = rule.take_if(|_| since.is_some_and(is_short) && !in_reset()) {
                    warn(format!("bus-timing: {rule}"));
                }
            };
            if old_scl && !scl {
                fell = Some(now);
            }
            if sda != old_sda && old_scl && scl {
                // A repeated START has no whole high time.
                rose = None;
            } else if sda != old_sda && pulled == old_pulled {
                check(hold, fell);
                moved = Some(now);
            }
            if scl && !old_scl {
                check(period, rose.replace(now));
                check(setup, moved.take());
            }
            None
        });
    }
}
