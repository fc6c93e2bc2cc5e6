//! The horizontal section: frequency selection, sync and the line oscillator's rules.

use super::frequency::{self, FREE_RUN};
use super::lock::Lock;
use super::observer::Observer;

#[derive(Clone, Debug)]
pub struct Horizontal {
    freq_pins: (u8, u8),
    free_run: u64,
    last_edge: Option<u64>,
    last_accepted: Option<u64>,
    lock: Lock,
    observer: Observer,
}

impl Default for Horizontal {
    fn default() -> Self {
        Self {
            freq_pins: (0, 0),
            free_run: FREE_RUN[frequency::row(0, 0)],
            last_edge: None,
            last_accepted: None,
            lock: Lock::default(),
            observer: Observer::default(),
        }
    }
}

impl Horizontal {
    /// The free-run line in clocks.
    pub fn free_run(&self) -> u64 {
        self.free_run
    }

    pub fn hlock(&self) -> Option<bool> {
        self.lock.level()
    }

    pub fn is_soft_starting(&self) -> bool {
        self.observer.drive.is_soft_starting()
    }

    /// Whether HSYNC has come within two lines, and the HLOCK pin is still 0.
    pub fn is_locking(&self, now: u64) -> bool {
        !self.observer.hlock() && self.last_edge.is_some_and(|last| now - last <= 2 * self.free_run)
    }

    /// Whether an edge now would be taken for an equalising pulse.
    pub fn is_too_early(&self, now: u64) -> bool {
        self.last_accepted.is_some_and(|last| now - last < 3 * self.free_run / 4)
    }

    /// Takes the FREQ pins.
    pub fn select(&mut self, now: u64, freq1: u8, freq2: u8) {
        if self.freq_pins != (freq1, freq2) {
            self.freq_pins = (freq1, freq2);
            let row = frequency::row(freq1, freq2);
            self.free_run = FREE_RUN[row];
            self.observer.drive.select(now, row);
            self.sync_changed(now);
        }
    }

    pub fn advance(&mut self, now: u64) {
        self.lock.advance(now, self.free_run);
    }

    /// Takes a leading HSYNC edge. Returns whether it is accepted as the start of a line.
    pub fn sync_edge(&mut self, now: u64, remove_equalising: bool, hpos: u8) -> bool {
        self.lock.edge(now, self.free_run);
        self.last_edge = Some(now);

        if self.is_too_early(now) && remove_equalising {
            // Only the pulses of a proper vertical interval leave sync unbroken.
            if self.lock.level() != Some(true) {
                self.observer.phase.forget();
            }
            return false;
        }
        self.last_accepted = Some(now);
        self.observer.phase.sync_edge(now, self.free_run, hpos);
        true
    }

    pub fn sync_changed(&mut self, now: u64) {
        self.lock.sync_changed(now);
        self.observer.phase.forget();
    }

    pub fn position_changed(&mut self) {
        self.observer.phase.forget();
    }

    pub fn enable_drive(&mut self, now: u64, enabled: bool) {
        self.observer.drive.enable(now, enabled);
    }

    pub fn reset(&mut self, now: u64) {
        self.last_accepted = None;
        self.lock.reset(now);
        self.observer.phase.forget();
    }

    pub fn observe(&mut self, now: u64, hdrive: bool, hlock: bool) -> Result<(), String> {
        let lock = self.observer.check_hlock(now, hlock, &self.lock, self.free_run);
        let drive = self.observer.check_hdrive(now, hdrive);
        lock.and(drive)
    }

    pub fn next_change(&self, now: u64) -> Option<u64> {
        let deadlines = self.lock.deadlines(self.free_run).into_iter().chain(self.observer.deadlines());
        // The observer's deadlines go stale if nobody observes.
        deadlines.flatten().filter(|&at| at > now).min()
    }
}
