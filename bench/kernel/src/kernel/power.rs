//! The first evaluation of the RTL, and the last.

use super::Kernel;
use super::reads::Wariness;

impl Kernel {
    /// The design is connected. From now on, reading an output powers it on, if no clock has.
    pub fn arm(&self) {
        if self.dut.top().description().has_exports {
            // A call of one does not come through the kernel.
            self.power_on();
        } else if !self.powered.get() {
            self.reads.wariness.set(Wariness::Unpowered);
        }
    }

    pub fn power_on_if_armed(&self) {
        if self.reads.wariness.get() == Wariness::Unpowered {
            self.power_on();
        }
    }

    /// Says whether the first reset is still to act. Until it has, the RTL's assertions do not count.
    pub fn await_reset(&self, awaits: bool) {
        self.awaits_reset.set(awaits);
        self.dut.mute_assertions(awaits);
    }

    /// The first evaluation, which runs the `initial` blocks and gives active resets their leading edge.
    #[cold]
    pub fn power_on(&self) {
        if self.powered.replace(true) {
            return;
        }
        self.reads.wariness.set(Wariness::None);
        self.dut.set_time(0, 1, 0);
        self.dut.evaluate();
        if self.domains().any(|domain| domain.is_held(self.dut.words())) {
            let mut resets = vec![0; self.dut.input_words()];
            for (port, _) in self.domains().flat_map(|domain| domain.resets.borrow().clone()) {
                resets[port.word] |= port.mask();
            }
            self.dut.excite(&resets);
        }
        self.absorb(|| 0);
        self.set_inputs.set(0);
        self.needs_every_cycle.set(self.recorder.is_some() || self.has_streams.get() || self.has_pads);
        self.share_schedule();
    }

    pub fn run_final_blocks(&self) {
        self.dut.set_time(self.time_ps(), 1, 0);
        self.dut.finish();
        self.absorb(|| self.time_ps());
    }
}
