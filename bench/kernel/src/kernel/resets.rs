//! Telling checks of resets, also of one that no edge samples.

use super::{Domain, Kernel, Signature};
use crate::run_record::explain_failure;
use crate::time::{from_ps, show};
use verilator_sys::Port;

impl Kernel {
    #[track_caller]
    pub fn add_reset(&self, pin: &'static Port, active: bool) {
        let mut resets = self.domain().resets.borrow_mut();
        resets.retain(|(known, _)| !std::ptr::eq(*known, pin));
        resets.push((pin, active));
        self.reset_bits.set(self.reset_bits.get() | Signature::of_port(pin).inputs);
        self.domains().for_each(|domain| domain.note(Signature::of_port(pin)));
    }

    /// A clock with no reset of its own is in reset while any other is.
    #[inline]
    fn is_held(&self, domain: &Domain) -> bool {
        let words = self.dut.words();
        match domain.resets.borrow().is_empty() {
            true => self.domains().any(|other| other.is_held(words)),
            false => domain.is_held(words),
        }
    }

    /// Just before an edge.
    #[inline]
    pub(super) fn follow_reset(&self, domain: &Domain) {
        let in_reset = self.is_held(domain);
        if in_reset != domain.in_reset.replace(in_reset) {
            let clock = domain.pin.get().map_or("the clock", |pin| pin.name);
            // Every run has the one at power-up.
            if in_reset && domain.now() > 1 {
                tracing::info!(source = "bench", "reset on {clock}");
            }
            domain.monitors.alarm_all();
            if in_reset {
                domain.lanes.borrow_mut().forget();
            }
        }
    }

    /// The RTL has just seen a reset pin change. As for `disable iff`, a reset counts however short it is.
    #[cold]
    pub(super) fn notice_reset(&self) {
        for domain in self.domains().filter(|domain| domain.now() > 0) {
            let is_held = self.is_held(domain);
            if !domain.was_held.replace(is_held) || is_held || domain.in_reset.replace(true) {
                continue;
            }
            domain.lanes.borrow_mut().forget();
            self.within(domain.index, || domain.monitors.run_those_that_mind_reset(domain.now()));
            domain.in_reset.set(false);
            domain.monitors.alarm_all();
            if !domain.has_missed_reset.replace(true) {
                let (time, clock) =
                    (show(from_ps(self.time_ps())), domain.pin.get().map_or("the clock", |pin| pin.name));
                explain_failure(move || {
                    Some(format!("no edge of {clock} sampled the reset that ended at {time}; it counts all the same"))
                });
            }
        }
    }
}
