//! The fault detectors behind the status register.

/// The shortest good horizontal flyback pulse, 1 µs.
const FLYBACK_CLOCKS: u64 = 12;

/// The free-run lines that may pass without one.
const FLYBACK_LINES: u64 = 4;

/// The time that may pass without vertical flyback, 40 ms.
const SCAN_CLOCKS: u64 = 480_000;

/// `FBP`: whether good horizontal flyback pulses keep coming.
#[derive(Clone, Debug, Default)]
pub struct FlybackMonitor {
    /// When the pulse in progress will have lasted long enough.
    good_at: Option<u64>,
    /// When one last did, unless that was too long ago.
    last_good: Option<u64>,
}

impl FlybackMonitor {
    pub fn is_bad(&self) -> bool {
        self.last_good.is_none()
    }

    /// Whether a pulse is in progress that is not yet long enough.
    pub fn is_measuring(&self) -> bool {
        self.good_at.is_some()
    }

    pub fn update(&mut self, now: u64, was_high: bool, high: bool, free_run: u64) {
        if high != was_high {
            self.good_at = high.then_some(now + FLYBACK_CLOCKS - 1);
        }
        if self.bad_at(free_run).is_some_and(|at| now >= at) {
            self.last_good = None;
        }
        if let Some(at) = self.good_at.take_if(|at| now >= *at) {
            self.last_good = Some(at);
        }
    }

    pub fn reset(&mut self, now: u64, high: bool) {
        *self = Self { good_at: high.then_some(now + FLYBACK_CLOCKS), last_good: None };
    }

    pub fn next_change(&self, free_run: u64) -> Option<u64> {
        self.good_at.into_iter().chain(self.bad_at(free_run)).min()
    }

    fn bad_at(&self, free_run: u64) -> Option<u64> {
        self.last_good.map(|at| at + FLYBACK_LINES * free_run)
    }
}

/// `VPROT`: whether the vertical scan has stopped.
#[derive(Clone, Debug)]
pub struct ScanMonitor {
    scan_clocks: u64,
    /// `None` while the protection is disabled.
    trips_at: Option<u64>,
    tripped: bool,
}

impl ScanMonitor {
    pub fn new(speed_up: u64) -> Self {
        Self { scan_clocks: SCAN_CLOCKS / speed_up, trips_at: None, tripped: false }
    }

    pub fn reset(&mut self) {
        (self.trips_at, self.tripped) = (None, false);
    }

    pub fn has_tripped(&self) -> bool {
        self.tripped
    }

    pub fn update(&mut self, now: u64, enabled: bool, flyback: bool) {
        self.trips_at = match (enabled, flyback) {
            (false, _) => None,
            (true, true) => Some(now + self.scan_clocks),
            // The clock that first sees it enabled is the first of the count.
            (true, false) => self.trips_at.or(Some(now + self.scan_clocks - 1)),
        };
        self.tripped = self.trips_at.is_some_and(|at| now >= at);
    }

    pub fn next_change(&self) -> Option<u64> {
        self.trips_at.filter(|_| !self.tripped)
    }
}

/// `XRAY`: the latch that shuts HDRIVE down.
#[derive(Clone, Debug, Default)]
pub struct XrayLatch {
    set: bool,
    was_off: bool,
    /// A low supply clears the latch, but must not start HDRIVE again while it lasts.
    brown_out: bool,
}

impl XrayLatch {
    pub fn is_set(&self) -> bool {
        self.set
    }

    pub fn stops_drive(&self) -> bool {
        self.set || self.brown_out
    }

    pub fn update(&mut self, trip: bool, vcc_low: bool, hoff: bool) {
        self.brown_out = vcc_low && self.stops_drive();
        let re_enabled = std::mem::replace(&mut self.was_off, hoff) && !hoff;
        self.set = trip || (self.set && !vcc_low && !re_enabled);
    }
}
