//! The loop for any clocks and delays. It goes from one instant at which something happens to the next.

use super::schedule::Stretch;
use super::{Domain, Kernel, NEVER, level};
use crate::time::Rate;
use std::cell::Cell;
use verilator_sys::{Port, Value};

/// Drivers and RTL that keep changing each other this often at one instant will never stop.
const MOST_REACTIONS: u32 = 100_000;

/// The steps of an instant. Tasks may run before each but the edges.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// The clocks that are about to fall set their inputs.
    Act,
    /// The clocks that are about to rise sample.
    Sample,
    /// All clocks change at once, so that no flop sees another's new value.
    Edges,
    /// The clocks that are only watched follow, and so do waits for their pins.
    React,
}

impl Kernel {
    /// Returns false once `wanted` holds or something has failed, and true if the loop for one clock can take over.
    pub(super) fn run_timeline(&self, wanted: &dyn Fn() -> bool) -> bool {
        let mut reactions = 0;
        while let Some(step) = self.step.get().filter(|_| !self.failed()) {
            let next = match step {
                Step::Act if self.return_to_one_clock() => return true,
                Step::Act => self.act(),
                Step::Sample => self.sample(wanted),
                Step::Edges => self.make_edges(),
                Step::React => self.react(wanted, &mut reactions),
            };
            // A step that has woken tasks comes again when they have run.
            if wanted() && (next == step || step == Step::Act) {
                return false;
            }
            self.step.set(Some(next));
        }
        false
    }

    /// The clocks that have an edge at this instant, to the level `rising`.
    fn edges(&self, rising: bool) -> impl Iterator<Item = &Domain> + Clone {
        self.domains().filter(move |domain| domain.high.get() != rising && domain.next_edge_ps() == self.time.get())
    }

    fn act(&self) -> Step {
        self.timers.fire_timers(self.time.get(), &self.ready);
        for domain in self.edges(false) {
            self.within(domain.index, || domain.act(self.dut.words(), &self.ready));
        }
        self.domains().for_each(|domain| domain.wakers.fire_watches(self.dut.words(), &self.ready));
        Step::Sample
    }

    fn sample(&self, wanted: &dyn Fn() -> bool) -> Step {
        let rising = self.edges(true).filter(|domain| domain.observed.get() != domain.now());
        if rising.clone().next().is_none() {
            return Step::Edges;
        }
        for domain in rising.clone() {
            self.within(domain.index, || domain.act(self.dut.words(), &self.ready));
        }
        self.apply_late_inputs();
        rising.clone().for_each(|domain| domain.wakers.fire_settled(self.dut.words(), &self.ready));
        if wanted() {
            return Step::Sample;
        }
        for domain in rising {
            self.within(domain.index, || self.observe(domain));
        }
        self.apply_late_inputs();
        Step::Edges
    }

    /// They arrive a picosecond early, so that the edge samples them and a delay that ends with it does not.
    fn apply_late_inputs(&self) {
        if self.dut.is_stale() && !self.failed() {
            self.evaluate_at(self.time.get() - 1);
            self.dump(self.time.get() - 1);
        }
    }

    fn make_edges(&self) -> Step {
        // Inputs that are set at power-up come before the first edge.
        if !self.powered.get() {
            self.power_on();
        }
        self.toggle_clocks();
        self.evaluate_at(self.time.get());
        Step::React
    }

    fn toggle_clocks(&self) {
        for domain in self.domains().filter(|domain| domain.next_edge_ps() == self.time.get()) {
            let rises = !domain.high.get();
            if rises {
                self.count_rise(domain);
                self.apply_next_rate(domain);
            }
            domain.high.set(rises);
            domain.pin.get().into_iter().for_each(|pin| rises.write(self.dut.words(), pin));
        }
    }

    fn count_rise(&self, domain: &Domain) {
        domain.history.record(domain.now(), self.dut.words().iter().map(Cell::get));
        domain.now.set(domain.now() + 1);
        self.checks.set(self.checks.get() + domain.lanes.borrow().compared());
    }

    fn evaluate_at(&self, ps: u64) {
        self.dut.set_time(ps, 1, 0);
        if self.domains().any(|domain| domain.is_watched) {
            self.evaluate_watching()
        } else {
            self.dut.evaluate()
        }
        self.absorb(|| ps);
    }

    fn evaluate_watching(&self) {
        let words = self.dut.words();
        let before: Vec<Cell<u64>> =
            self.dut.driven().iter().chain(&words[self.dut.input_words()..]).cloned().collect();
        self.dut.evaluate();
        let has_risen = |pin: &Port| !level(&before, pin) && level(words, pin);
        let risen: Vec<&Domain> =
            self.domains().filter(|domain| domain.is_watched && domain.pin.get().is_some_and(has_risen)).collect();
        if !risen.is_empty() && !self.dut.stopped() {
            self.sample_late(&risen, &before);
        }
    }

    /// An edge of a watched clock is known only once it has come, so the words are put back as they were before it.
    fn sample_late(&self, risen: &[&Domain], before: &[Cell<u64>]) {
        let (words, after) = (self.dut.words(), self.dut.words().to_vec());
        words.iter().zip(before).for_each(|(word, old)| word.set(old.get()));
        for domain in risen {
            domain.wakers.fire_settled(words, &self.ready);
            self.within(domain.index, || self.observe(domain));
            self.count_rise(domain);
            domain.high.set(true);
            let (last, ps) = (domain.schedule.present(), self.time.get());
            let period = if domain.now() > 1 { (ps - last.origin_ps).max(1) } else { last.rate.edge_ps(2) };
            let rate = Rate { hz: ((1_000_000_000_000 + period / 2) / period).max(1) };
            domain.schedule.begin(Stretch { origin_ps: ps, first_cycle: domain.now(), rate });
        }
        // What a monitor has set stays set.
        for ((word, old), new) in words.iter().zip(before).zip(after) {
            let set = word.get() ^ old.get();
            word.set(new.get() & !set | word.get() & set);
        }
    }

    fn react(&self, wanted: &dyn Fn() -> bool, reactions: &mut u32) -> Step {
        let words = self.dut.words();
        for domain in self.domains() {
            if domain.is_watched {
                self.within(domain.index, || domain.act(words, &self.ready));
                domain.high.set(false);
            }
            domain.wakers.fire_watches(words, &self.ready);
        }
        if wanted() {
            return Step::React;
        }
        if self.dut.is_stale() {
            *reactions += 1;
            if *reactions > MOST_REACTIONS {
                self.fail("hang: drivers and the RTL keep changing each other and no time passes".into());
            }
            self.evaluate_at(self.time.get());
            return Step::React;
        }
        // With no edge to come that the kernel knows of, this is as settled as it gets.
        for domain in self.domains().filter(|domain| domain.next_edge_ps() == NEVER) {
            domain.wakers.wake_settled((!domain.is_watched).then_some(words), &self.ready);
        }
        if wanted() {
            return Step::React;
        }
        *reactions = 0;
        self.dump(self.time.get());
        self.move_on();
        self.ready.notice_other_threads();
        Step::Act
    }

    fn move_on(&self) {
        if self.time.get() >= self.limits.ps || self.main.now() >= self.limits.cycles {
            return self.hang();
        }
        let others = self.domains().skip(1).map(Domain::next_edge_ps);
        let next = others.fold(self.timers.next_timer(), u64::min).min(self.dut.next_delay_ps()).min(self.limits.ps);
        if self.main.pin.get().is_none() {
            self.skip_idle_cycles(next);
        }
        self.time.set(next.min(self.main.next_edge_ps()).max(self.time.get()));
    }

    /// Cycles that only mark time need not be stepped through while nobody has anything to do in them.
    fn skip_idle_cycles(&self, until_ps: u64) {
        let main = &self.main;
        let has_news = !main.unobserved.get().is_empty() || main.undriven.get() != 0 || main.wakers.awaits_settling();
        if main.high.get() && main.running.get() && !has_news && !main.has_streams.get() {
            let due = main.next_event();
            let last = main.schedule.present().cycle_from(until_ps).saturating_sub(1).min(due).min(self.limits.cycles);
            let skipped = last.saturating_sub(main.now());
            main.now.set(main.now() + skipped);
            self.checks.set(self.checks.get() + skipped * main.lanes.borrow().compared());
        }
    }

    /// Hands over to this loop, in the middle of a cycle if need be.
    pub(super) fn leave_one_clock(&self) {
        if self.step.get().is_none() {
            self.time.set(self.time_ps());
            self.ready.interrupt();
            self.step.set(Some(if self.main.high.get() { Step::Act } else { Step::React }));
            // The other loop leaves the clock out of the words, and may have skipped its fall.
            if let Some(pin) = self.main.pin.get().filter(|_| self.main.now() > 0) {
                true.write(self.dut.driven(), pin);
                self.main.high.get().write(self.dut.words(), pin);
            }
        }
    }

    fn return_to_one_clock(&self) -> bool {
        let (main, stretch) = (&self.main, self.main.schedule.present());
        let is_steady = main.running.get() && self.timers.next_timer() == NEVER;
        let is_fast_pin =
            main.pin.get().map(std::ptr::from_ref) == self.dut.top().description().clock.map(std::ptr::from_ref);
        let can = self.has_one_clock() && is_fast_pin && is_steady && self.edges(false).next().is_some();
        if can {
            for (pin, words) in
                main.pin.get().into_iter().flat_map(|pin| [(pin, self.dut.words()), (pin, self.dut.driven())])
            {
                false.write(words, pin);
            }
            self.limits.cycle_due.set(stretch.cycle_from(self.limits.ps).min(self.limits.cycles));
            self.step.set(None);
            self.set_inputs.set(u64::MAX);
            self.share_schedule();
        }
        can
    }

    /// After a failure, clocks on a little so that the waves show what came next.
    pub fn trail_off(&self, clocks: u64) {
        self.leave_one_clock();
        self.power_on();
        let end = self.time.get() + self.main.schedule.present().rate.edge_ps(2 * clocks);
        while self.time.get() < end {
            self.toggle_clocks();
            self.dut.set_time(self.time.get(), 1, 0);
            self.dut.evaluate();
            self.dump(self.time.get());
            if self.dut.stopped() {
                break;
            }
            let next = self.domains().map(Domain::next_edge_ps).fold(self.dut.next_delay_ps(), u64::min);
            self.time.set(next.max(self.time.get() + 1));
        }
    }
}
