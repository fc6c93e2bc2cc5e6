//! The loop for one clock and no delays.
//!
//! Cycles in which nobody has anything to do stay inside the C++ loop, which compares each
//! clock's outputs with the last and returns on a change.

use super::streams::LOG_CLOCKS;
use super::{Kernel, Signature};

impl Kernel {
    /// Returns false once `wanted` holds or something has failed, and true if the timeline must take over.
    #[inline(always)]
    pub(super) fn run_one_clock(&self, wanted: &impl Fn() -> bool) -> bool {
        let (main, words, ready) = (&self.main, self.dut.words(), &self.ready);
        let is_over = || self.failed() || self.step.get().is_some();
        let must_return = || ready.is_interrupted() && (wanted() || is_over());
        loop {
            main.act(words, ready);
            if must_return() {
                break;
            }
            if !self.run_unobserved() {
                self.settle();
                main.wakers.fire_settled(words, ready);
                if must_return() {
                    break;
                }
                self.observe(main);
                if ready.is_interrupted() && is_over() {
                    break;
                }
                if self.has_new_inputs() {
                    self.settle();
                }
                let must_look =
                    must_return() || (!main.unobserved.get().is_empty() || main.undriven.get() != 0) && self.has_news();
                self.advance(if must_look { 0 } else { main.next_event() });
            }
            if ready.notice_other_threads() && is_over() {
                break;
            }
        }
        self.step.get().is_some()
    }

    /// Gives the RTL the origin and the rate of its time, so that each cycle need only say its edge.
    pub(super) fn share_schedule(&self) {
        let stretch = self.main.schedule.present();
        self.dut.set_time(stretch.origin_ps, stretch.rate.hz, self.fall_edge());
    }

    #[inline(always)]
    fn fall_edge(&self) -> u64 {
        2 * (self.main.now() - self.main.schedule.present().first_cycle)
    }

    #[inline(always)]
    fn has_new_inputs(&self) -> bool {
        self.set_inputs.get() != 0 || self.dut.is_poked()
    }

    /// Whether something changed too late in this cycle for those who follow it.
    #[cold]
    fn has_news(&self) -> bool {
        !self.main.unobserved.get().is_empty() || self.main.drivers.any_follows(self.main.undriven.get())
    }

    /// If nobody needs to see this cycle's settled values, the fall and the rise take one call of the shim. Returns
    /// false if somebody does, or if the fall changed an output after all.
    #[inline(always)]
    fn run_unobserved(&self) -> bool {
        let (main, now, inputs) = (&self.main, self.main.now(), self.set_inputs.get());
        let changed = main.unobserved.get() | Signature { inputs, outputs: 0 };
        if main.monitors.wants(now, changed)
            || self.needs_every_cycle.get()
            || changed.inputs & self.reset_bits.get() != 0
            || main.wakers.any_watch()
            || !main.high.get()
            || now >= self.limits.cycle_due.get()
            || main.has_model.get() && main.lanes.borrow().wants(now, changed.outputs != 0)
        {
            return false;
        }
        self.dut.set_edge(self.fall_edge());
        self.set_inputs.set(0);
        let ran = self.dut.settle_and_run(self.clocks_until(main.next_event()), &self.watched, main.history.next());
        if ran == 0 {
            main.high.set(false);
            self.take_in_fall();
            return false;
        }
        self.ever_changed.set(self.ever_changed.get() | self.dut.take_changed_inputs());
        main.unobserved.take();
        main.history.commit(now);
        self.reads.forget_early();
        self.take_in_run(now, ran);
        true
    }

    /// Lets the clock fall, with the inputs as they are now.
    #[inline(always)]
    fn settle(&self) {
        let falls = self.main.high.replace(false);
        if !self.powered.get() {
            self.power_on();
        }
        self.dut.set_edge(self.fall_edge());
        if self.has_new_inputs() || (falls && !self.dut.fall_is_inert()) {
            if !falls {
                self.notice_pulses();
            }
            self.set_inputs.set(0);
            self.dut.evaluate();
            self.take_in_fall();
        }
    }

    #[inline(always)]
    fn take_in_fall(&self) {
        self.absorb(|| self.time_ps());
        self.main.wakers.fire_watches(self.dut.words(), &self.ready);
    }

    #[inline(always)]
    fn clocks_until(&self, cycle: u64) -> u64 {
        cycle.min(self.limits.cycle_due.get()).max(self.main.now() + 1) - self.main.now()
    }

    /// Runs at least one clock, and on to cycle `until` if no watched output changes first.
    #[inline(always)]
    fn advance(&self, until: u64) {
        let (main, now, clocks) = (&self.main, self.main.now(), self.clocks_until(until));
        if now >= self.limits.cycle_due.get() {
            return self.hang();
        }
        if self.needs_every_cycle.get() {
            return self.advance_recorded(now, clocks);
        }
        let ran = self.dut.run_from_settled(clocks, &self.watched, main.history.next(), None);
        main.history.commit(now);
        self.take_in_run(now, ran);
    }

    /// The fast loop has made `ran` rises, from cycle `now` on.
    #[inline(always)]
    fn take_in_run(&self, now: u64, ran: u64) {
        let main = &self.main;
        main.now.set(now + ran);
        main.high.set(!self.dut.has_fallen());
        if main.has_model.get() {
            self.checks.set(self.checks.get() + ran * main.lanes.borrow().compared());
        }
        main.note(Signature { inputs: 0, outputs: self.dut.take_changed_outputs() });
        if self.dut.wants_attention() {
            self.take_printed(if main.high.get() {
                main.schedule.present().rise_ps(now + ran - 1)
            } else {
                self.time_ps()
            });
        }
    }

    #[inline(never)]
    fn advance_recorded(&self, now: u64, clocks: u64) {
        let (main, ran) = (&self.main, self.run_recorded(now, clocks));
        self.take_in_run(now, ran);
        if main.has_streams.get() && main.pin.get().is_some() && !self.failed() {
            main.streams.borrow_mut().feed_logged(now, ran);
        }
    }

    /// Runs with waves or streams.
    fn run_recorded(&self, now: u64, mut clocks: u64) -> u64 {
        let (main, stretch) = (&self.main, self.main.schedule.present());
        let start_ps = stretch.start_ps(now);
        let untraced =
            self.recorder.as_ref().and_then(|recorder| match recorder.borrow().window.clone().into_inner() {
                (from, _) if start_ps < from => {
                    Some(stretch.cycle_from(from.min(self.limits.ps)).saturating_sub(now).max(1))
                }
                (_, to) => (start_ps <= to).then_some(0),
            });
        let (traced, has_pin) = (untraced == Some(0), main.pin.get().is_some());
        let dump =
            |ps, level| self.record(|recorder| recorder.dump(&self.dut, ps, main.pin.get().map(|pin| (pin, level))));
        if traced {
            dump(start_ps, false);
        }
        if !traced || has_pin {
            clocks = clocks.min(untraced.unwrap_or(clocks)).max(1);
        }
        let mut streams = main.streams.borrow_mut();
        if main.has_streams.get() {
            // The log has the outputs after each rise, which the fall may yet change.
            let is_log_enough = has_pin && (self.dut.fall_is_inert() || !streams.any_is_late());
            clocks = clocks.min(if is_log_enough { LOG_CLOCKS } else { 1 });
        }
        let log = main.has_streams.get().then_some(&mut streams.log[..]);
        let ran = self.dut.run_from_settled(clocks, &self.watched, main.history.next(), log);
        main.history.commit(now);
        if traced && has_pin {
            dump(stretch.rise_ps(now), true);
        }
        if main.has_streams.get() && ran > 1 {
            // Streamed outputs have changed unwatched.
            let logged = streams.log[(ran as usize - 2) * self.watched.len()..].iter().copied();
            main.history.record(now + ran - 1, self.dut.driven().iter().map(std::cell::Cell::get).chain(logged));
        }
        ran
    }
}
