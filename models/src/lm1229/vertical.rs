//! The vertical oscillator.

/// The shortest field that VSYNC can force: 125 Hz.
const SHORTEST_FIELD: u64 = 96_000;

/// The field with no VSYNC: 30 Hz.
const FREE_RUN_FIELD: u64 = 400_000;

#[derive(Clone, Debug)]
pub struct VerticalOscillator {
    shortest_field: u64,
    free_run_field: u64,
    /// The clock after the last retrace. Power-on reset's falls just before clock 0.
    ramp_start: u64,
    retracing: bool,
}

impl VerticalOscillator {
    pub fn new(speed_up: u64) -> Self {
        let (shortest_field, free_run_field) = (SHORTEST_FIELD / speed_up, FREE_RUN_FIELD / speed_up);
        Self { shortest_field, free_run_field, ramp_start: 0, retracing: false }
    }

    pub fn is_retracing(&self) -> bool {
        self.retracing
    }

    /// Whether the last retrace is too recent for VSYNC to force another.
    pub fn ignores_sync(&self, now: u64) -> bool {
        now + 1 - self.ramp_start < self.shortest_field
    }

    pub fn update(&mut self, now: u64, sync: bool) {
        let field = now + 1 - self.ramp_start;
        self.retracing = field >= if sync { self.shortest_field } else { self.free_run_field };
        if self.retracing {
            self.ramp_start = now + 1;
        }
    }

    /// Software reset counts as a retrace with no pulse.
    pub fn reset(&mut self, now: u64) {
        (self.ramp_start, self.retracing) = (now + 1, false);
    }

    pub fn next_change(&self, now: u64) -> u64 {
        if self.retracing { now + 1 } else { self.ramp_start + self.free_run_field - 1 }
    }
}
