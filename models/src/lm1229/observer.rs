//! Checks of the real HDRIVE and HLOCK pins.

use super::WINDOW;
use super::drive::Drive;
use super::lock::Lock;
use super::phase::Phase;

#[derive(Clone, Debug, Default)]
pub struct Observer {
    pub drive: Drive,
    pub phase: Phase,
    hlock: bool,
    /// When the HLOCK pin last changed.
    hlock_since: u64,
    demanded: Option<bool>,
    demanded_since: u64,
}

impl Observer {
    /// The HLOCK pin, as last observed.
    pub fn hlock(&self) -> bool {
        self.hlock
    }

    pub fn check_hlock(&mut self, now: u64, hlock: bool, lock: &Lock, free_run: u64) -> Result<(), String> {
        let rose = hlock && !self.hlock;
        if hlock != self.hlock {
            (self.hlock, self.hlock_since) = (hlock, now);
        }
        if lock.level() != self.demanded {
            (self.demanded, self.demanded_since) = (lock.level(), now);
        }

        if rose && let Some(objection) = lock.objection_to_rise(now, free_run) {
            return Err(format!("HLOCK rose after {objection}"));
        }
        if self.hlock_overdue_at().is_some_and(|at| now >= at) {
            let cause = if hlock {
                "a reset, or sync absent or beyond ±6.2 %, demanded 0"
            } else {
                "64 lines of sync inside ±5.8 % demanded 1"
            };
            let (level, late) = (u8::from(hlock), now - self.demanded_since);
            return Err(format!("HLOCK is {level}, {late} clocks after {cause}; allowed {WINDOW}"));
        }
        Ok(())
    }

    /// Comes after [`Self::check_hlock`], because the rules depend on the lock that the chip shows.
    pub fn check_hdrive(&mut self, now: u64, hdrive: bool) -> Result<(), String> {
        let unlocked_since = (!self.hlock).then_some(self.hlock_since);
        let lines = self.drive.check(now, hdrive, unlocked_since);

        if !self.hlock {
            self.phase.forget();
        }
        lines.and(self.phase.check(now, self.drive.last_full_pulse()))
    }

    pub fn deadlines(&self) -> [Option<u64>; 3] {
        [self.hlock_overdue_at(), self.drive.overdue_at(), self.phase.overdue_at()]
    }

    fn hlock_overdue_at(&self) -> Option<u64> {
        (self.demanded == Some(!self.hlock)).then_some(self.demanded_since + WINDOW + 1)
    }
}
