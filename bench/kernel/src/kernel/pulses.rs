//! Inputs that went and came back between two edges. The RTL may act on such a pulse, and no model sees it.

use super::Kernel;
use crate::run_record::explain_failure;
use crate::time::{from_ps, show};
use verilator_sys::{Direction, Port};

impl Kernel {
    /// The inputs are about to be applied a second time in one cycle.
    #[inline(never)]
    pub(super) fn notice_pulses(&self) {
        let (main, words, driven) = (&self.main, self.dut.words(), self.dut.driven());
        if main.now() == 0 || main.observed.get() == main.now() {
            return;
        }
        let sampled = main.history.at(main.now() - 1);
        let is_back = |port: &&Port| {
            let [now, between, before] = [words, driven, sampled].map(|words| words[port.word].get() & port.mask());
            now != between && now == before && main.resets.borrow().iter().all(|(reset, _)| reset != port)
        };
        let mut inputs = self.dut.top().ports().iter().filter(|port| port.direction == Direction::Input);
        if let Some(port) = inputs.find(is_back)
            && self.last_pulse.replace(Some((port, self.time_ps()))).is_none()
        {
            explain_failure(|| {
                let (port, ps) = super::with(|kernel| kernel.last_pulse.get())?;
                let (name, time) = (port.name, show(from_ps(ps)));
                Some(format!("{name} changed and changed back at {time}; no edge sampled that, so only the RTL saw it"))
            });
        }
    }
}
