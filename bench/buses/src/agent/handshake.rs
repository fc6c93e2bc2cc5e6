//! Checking an offer that must stand until it is taken.

use super::findings::Findings;
use super::rules::{PAYLOAD_STABLE, VALID_HELD};
use neckboard_core::check::count;
use std::fmt::Debug;
use verilator_sys::Port;

/// Each payload comes with the cycle of its first offer.
pub struct Handshake<T> {
    valid: &'static Port,
    /// What the latest edge saw and did not take.
    pub stalled: Option<(T, u64)>,
    /// What it took.
    pub taken: Option<(T, u64)>,
}

impl<T: Copy + PartialEq + Debug> Handshake<T> {
    pub fn new(valid: &'static Port) -> Self {
        Self { valid, stalled: None, taken: None }
    }

    #[inline]
    pub fn step(&mut self, offer: Option<T>, is_ready: impl FnOnce() -> bool, now: u64, findings: &Findings) {
        let (valid, stalled) = (self.valid.name, self.stalled.take());
        if let Some((old, _)) = stalled {
            count(1);
            match offer {
                None => findings.broken(VALID_HELD, format_args!("{valid} fell before {old:x?} (hex) was taken")),
                Some(new) if new != old => findings
                    .broken(PAYLOAD_STABLE, format_args!("while {valid} waited, {old:x?} became {new:x?} (hex)")),
                Some(_) => {}
            }
        }
        let offer = offer.map(|payload| (payload, stalled.map_or(now, |(_, since)| since)));
        (self.taken, self.stalled) = if offer.is_some() && is_ready() { (offer, None) } else { (None, offer) };
    }

    /// What the latest edge saw, taken or not.
    #[inline]
    pub fn offered(&self) -> Option<(T, u64)> {
        self.taken.or(self.stalled)
    }

    /// What it saw for the first time in cycle `now`.
    #[inline]
    pub fn new_offer(&self, now: u64) -> Option<T> {
        self.offered().filter(|(_, since)| *since == now).map(|(payload, _)| payload)
    }

    pub fn forget(&mut self) {
        (self.stalled, self.taken) = (None, None);
    }
}
