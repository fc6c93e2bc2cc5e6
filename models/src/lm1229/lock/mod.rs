//! When the specification settles HLOCK.
//!
//! It promises 1 after enough good sync, and 0 after enough absent or off-frequency sync. Each
//! promise has its own tracker. Sync that earns neither leaves HLOCK open.

mod bad_sync;
mod good_sync;

use bad_sync::BadSync;
use good_sync::GoodSync;

/// What the leading HSYNC edges so far demand of HLOCK. `free_run` is always a line in clocks.
#[derive(Clone, Debug, Default)]
pub struct Lock {
    good: GoodSync,
    bad: BadSync,
}

impl Lock {
    /// The level that HLOCK must have, if only one is allowed.
    pub fn level(&self) -> Option<bool> {
        if self.good.demands_lock() { Some(true) } else { self.bad.forbids_lock().then_some(false) }
    }

    /// Why HLOCK may not rise now, if it may not.
    pub fn objection_to_rise(&self, now: u64, free_run: u64) -> Option<String> {
        self.bad.objection_to_rise(now, free_run)
    }

    /// Lets time pass. It comes before an edge on the same clock.
    pub fn advance(&mut self, now: u64, free_run: u64) {
        self.good.advance(now);
        self.bad.advance(now, free_run);
    }

    pub fn edge(&mut self, now: u64, free_run: u64) {
        self.good.edge(now, free_run);
        self.bad.edge(now, free_run);
    }

    /// The FREQ pins or `HPOL` changed, so earlier edges prove nothing.
    pub fn sync_changed(&mut self, now: u64) {
        self.good.forget();
        self.bad.sync_changed(now);
    }

    pub fn reset(&mut self, now: u64) {
        self.good.forget();
        self.bad.reset(now);
    }

    pub fn deadlines(&self, free_run: u64) -> [Option<u64>; 3] {
        [self.good.overdue_at(), self.bad.absent_at(free_run), self.bad.proven_at(free_run)]
    }
}
