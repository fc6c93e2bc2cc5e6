//! Adding clocks, and changing how they run.

use super::schedule::Stretch;
use super::{Domain, Kernel, NEVER, Sleeper, WakerKey};
use crate::time::Rate;
use verilator_sys::{Direction, Port};

/// Each half of a cycle must last a few picoseconds.
const FASTEST_HZ: u64 = 100_000_000_000;

impl Rate {
    #[track_caller]
    pub(crate) fn checked(hz: u64) -> Self {
        assert!((1..=FASTEST_HZ).contains(&hz), "a clock cannot run at {hz} Hz");
        Self { hz }
    }
}

impl Kernel {
    pub fn domain_of(&self, port: &Port) -> Option<&Domain> {
        self.domains().find(|domain| domain.pin.get().is_some_and(|pin| std::ptr::eq(pin, port)))
    }

    pub fn is_clock(&self, port: &Port) -> bool {
        self.domain_of(port).is_some()
    }

    /// Whether nothing happens between the main clock's edges.
    pub fn has_one_clock(&self) -> bool {
        self.clock_count.get() == 1 && !self.dut.top().description().has_delays
    }

    /// Whether what a task reads of `port` may be neither what the edge samples nor a clock's own pulse.
    pub fn settles_late(&self, port: &Port) -> bool {
        if port.direction == Direction::Input || (port.follows.is_empty() && self.has_one_clock()) {
            return false;
        }
        let mut clocks = self.domains().filter_map(|domain| domain.pin.get());
        !clocks.any(|clock| std::ptr::eq(clock, port) || port.follows.contains(&clock.name))
    }

    /// Adds a clock that the kernel makes at `rate`, or with none only watches.
    #[track_caller]
    pub fn add_clock(&self, pin: &'static Port, rate: Option<Rate>) -> &Domain {
        assert!(!self.is_clock(pin), "{} is a clock already", pin.name);
        self.leave_one_clock();
        let index = self.clock_count.get();
        let first = Stretch {
            origin_ps: self.time.get(),
            first_cycle: 0,
            rate: rate.unwrap_or(self.main.schedule.present().rate),
        };
        let domain = self.others[index - 1]
            .get_or_init(|| Box::new(Domain::new(index, &self.dut, Some(pin), rate.is_none(), first)));
        self.clock_count.set(index + 1);
        self.name_no_clock_as_a_cause();
        domain
    }

    /// Puts the main clock on another pin than the one that the fast loop drives.
    pub fn move_main_clock(&self, pin: &'static Port) {
        if !self.is_clock(pin) {
            self.leave_one_clock();
            self.main.pin.set(Some(pin));
            self.name_no_clock_as_a_cause();
        }
    }

    fn name_no_clock_as_a_cause(&self) {
        self.record(|recorder| recorder.set_clocks(self.domains().filter_map(|domain| domain.pin.get()).collect()));
        for clock in self.domains().filter_map(|domain| domain.pin.get()) {
            self.domains().for_each(|domain| domain.lanes.borrow_mut().ignore_input(clock));
        }
    }

    /// The latest cycle of `domain` in which its tasks have had their turn, or are having it.
    #[inline]
    pub fn begun(&self, domain: &Domain) -> u64 {
        if self.step.get().is_none() { domain.now() } else { self.begun_on_timeline(domain) }
    }

    fn begun_on_timeline(&self, domain: &Domain) -> u64 {
        let is_before_fall = domain.high.get() && (self.time.get() + 1..NEVER).contains(&domain.next_edge_ps());
        domain.now().saturating_sub(is_before_fall.into())
    }

    /// Whether the outputs may yet change before the coming edge of `domain` samples them.
    pub fn is_unsampled(&self, domain: &Domain) -> bool {
        let is_due = match self.step.get() {
            None => !domain.high.get(),
            Some(_) => !domain.high.get() && [NEVER, self.time.get()].contains(&domain.next_edge_ps()),
        };
        !is_due && domain.now() > 0
    }

    /// Whether this is the instant at which a cycle of `domain` begins.
    pub fn is_at_start(&self, domain: &Domain) -> bool {
        self.step.get().is_none() || domain.schedule.present().start_ps(domain.now()) == self.time.get()
    }

    pub fn wake_at(&self, ps: u64, sleeper: Sleeper) -> WakerKey {
        self.leave_one_clock();
        self.timers.at_cycle(ps, sleeper)
    }

    /// Has the waits for a time look again, since they have counted on the clock's rate.
    #[track_caller]
    fn retime(&self, domain: &Domain) {
        assert!(!domain.is_watched, "the bench only watches this clock; make one with `Clock::new`");
        self.leave_one_clock();
        domain.retimings.set(domain.retimings.get() + 1);
        domain.wakers.fire_timers(NEVER, &self.ready);
    }

    #[track_caller]
    pub fn stop_clock(&self, domain: &Domain) {
        self.retime(domain);
        domain.running.set(false);
    }

    #[track_caller]
    pub fn start_clock(&self, domain: &Domain) {
        self.retime(domain);
        if domain.next_edge_ps() == NEVER {
            let hz = domain.next_hz.take().unwrap_or(domain.schedule.present().rate.hz);
            domain.schedule.begin(Stretch { origin_ps: self.time.get(), first_cycle: domain.now(), rate: Rate { hz } });
        }
        domain.running.set(true);
    }

    #[track_caller]
    pub fn set_rate(&self, domain: &Domain, rate: Rate) {
        self.retime(domain);
        domain.next_hz.set(Some(rate.hz));
        if domain.high.get() {
            self.apply_next_rate(domain);
        }
    }

    /// From the start of the cycle that has not begun yet.
    pub(super) fn apply_next_rate(&self, domain: &Domain) {
        if let Some(hz) = domain.next_hz.take() {
            let origin_ps = domain.schedule.present().start_ps(domain.now());
            domain.schedule.begin(Stretch { origin_ps, first_cycle: domain.now(), rate: Rate { hz } });
        }
    }

    /// Puts off the clock's next edge, and all after it.
    #[track_caller]
    pub fn shift_clock(&self, domain: &Domain, ps: u64) {
        self.retime(domain);
        let stretch = domain.schedule.present();
        domain.schedule.begin(Stretch {
            origin_ps: stretch.start_ps(domain.now()) + ps,
            first_cycle: domain.now(),
            ..stretch
        });
    }
}
