//! What happens just before a rising edge: monitors, the scoreboard, and the search for contention.

use super::lanes::show_value;
use super::{Domain, Kernel};
use std::cell::Cell;
use verilator_sys::{Pad, Port};

impl Kernel {
    #[inline(always)]
    pub(super) fn observe(&self, domain: &Domain) {
        let (now, words, changed) = (domain.now(), self.dut.words(), domain.unobserved.take());
        domain.observed.set(now);
        domain.lanes.borrow_mut().begin_cycle(changed.inputs);
        if changed.inputs & self.reset_bits.get() != 0 {
            self.follow_reset(domain);
        }
        if self.has_pads {
            self.find_contention(domain);
        }
        domain.monitors.run(now, changed);
        if domain.has_streams.get() {
            domain.streams.borrow_mut().feed_settled(now, words[self.dut.input_words()..].iter().map(Cell::get));
        }

        if domain.has_model.get() {
            let mut lanes = domain.lanes.borrow_mut();
            if lanes.wants(now, changed.outputs != 0)
                && let Err(mismatch) = lanes.compare(now, words, &domain.schedule)
            {
                self.fail(mismatch);
            }
        }
    }

    /// Has the current clock's edges look for contention on `pad`, since that is the clock that drives it.
    pub fn claim_pad(&self, pad: &'static Pad) {
        self.domains().for_each(|domain| domain.pads.borrow_mut().retain(|other| !std::ptr::eq(*other, pad)));
        self.domain().pads.borrow_mut().push(pad);
    }

    fn find_contention(&self, domain: &Domain) {
        for pad in domain.pads.borrow().iter().filter(|_| !self.awaits_reset.get()) {
            for piece in 0..pad.line.word_count() {
                let bits = |port: &Port| (self.dut.words()[port.word + piece].get() & port.mask()) >> port.shift;
                let [value, enable, line] = [pad.value, pad.enable, pad.line].map(bits);
                if (line ^ value) & enable != 0 {
                    let [ours, theirs] = [value & enable, line & enable].map(|bits| show_value(pad.line, bits));
                    self.fail(format!(
                        "contention on {}: the bench drives {ours} while the RTL drives {theirs}",
                        pad.line.name
                    ));
                }
            }
        }
    }
}
