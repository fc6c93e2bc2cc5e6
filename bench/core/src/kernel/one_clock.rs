//! The loop for one clock and no delays.
//!
//! Cycles in which nobody has anything to do stay inside the C++ loop, which compares each
//! clock's outputs with the last and returns on a change.

use super::Kernel;
use super::streams::LOG_CLOCKS;

impl Kernel {
    /// Returns false once `wanted` holds or something has failed, and true if the timeline must take over.
    #[inline(always)]
    pub(super) fn run_one_clock(&self, wanted: &impl Fn() -> bool) -> bool {
        let (main, words) = (&self.main, self.dut.words());
        let is_over = || self.failed() || self.step.get().is_some();
        while !is_over() {
            let timer = main.act(words);
            if wanted() || is_over() {
                break;
            }
            self.settle();
            main.wake_settled(words);
            if wanted() || is_over() {
                break;
            }
            let deadline = self.observe(main);
            if is_over() {
                break;
            }
            if self.dut.is_stale() {
                self.settle();
            }
            let must_look =
                wanted() || (!main.unobserved.get().is_empty() || main.undriven.get() != 0) && self.has_news();
            let next = timer.min(deadline).min(main.drivers.next_alarm()).min(main.monitors.next_alarm());
            self.advance(if must_look { 0 } else { next });
        }
        self.step.get().is_some()
    }

    /// Whether something changed too late in this cycle for those who follow it.
    #[cold]
    fn has_news(&self) -> bool {
        !self.main.unobserved.get().is_empty() || self.main.drivers.any_follows(self.main.undriven.get())
    }

    /// Lets the clock fall, with the inputs as they are now.
    #[inline(always)]
    fn settle(&self) {
        let main = &self.main;
        let falls = main.high.replace(false);
        if !self.powered.get() {
            self.power_on();
        }
        let stretch = main.schedule.present();
        self.dut.set_time(stretch.origin_ps, stretch.rate.hz, 2 * (main.now() - stretch.first_cycle));
        if self.dut.is_stale() || (falls && !self.dut.fall_is_inert()) {
            self.dut.evaluate();
            self.absorb(|| self.time_ps());
            main.wakers.borrow_mut().fire_watches(self.dut.words());
        }
    }

    /// Runs at least one clock, and on to cycle `until` if no watched output changes first.
    #[inline(always)]
    fn advance(&self, until: u64) {
        let (main, now, limit) = (&self.main, self.main.now(), self.limits.cycle_due.get());
        if now >= limit {
            return self.hang();
        }
        let clocks = until.min(limit).saturating_sub(now).max(1);
        let ran = match self.recorder.is_none() && !main.has_streams.get() {
            true => self.dut.run_from_settled(clocks, &self.watched.borrow(), main.history.next(now), None),
            false => self.run_recorded(now, clocks),
        };
        main.now.set(now + ran);
        main.high.set(!self.dut.has_fallen());
        self.checks.set(self.checks.get() + ran * main.lanes.borrow().compared());
        self.absorb(|| if main.high.get() { main.schedule.present().rise_ps(now + ran - 1) } else { self.time_ps() });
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
        let ran = self.dut.run_from_settled(clocks, &self.watched.borrow(), main.history.next(now), log);
        if traced && has_pin {
            dump(stretch.rise_ps(now), true);
        }
        if main.has_streams.get() && ran > 1 {
            // Streamed outputs have changed unwatched.
            let (sampled, inputs) =
                (main.history.next(now + ran - 1), self.dut.driven().iter().map(std::cell::Cell::get));
            let logged = streams.log[(ran as usize - 2) * (sampled.len() - inputs.len())..].iter().copied();
            sampled.iter().zip(inputs.chain(logged)).for_each(|(copy, word)| copy.set(word));
        }
        ran
    }
}
