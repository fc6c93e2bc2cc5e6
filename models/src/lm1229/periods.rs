//! A short history of sync periods.

/// The most periods that can be asked for.
const DEPTH: usize = 64;

/// The latest periods of an unbroken run.
#[derive(Clone, Debug)]
pub struct Periods {
    /// Running totals, so that a sum is one subtraction.
    totals: [u64; DEPTH + 1],
    count: usize,
}

impl Default for Periods {
    fn default() -> Self {
        Self { totals: [0; DEPTH + 1], count: 0 }
    }
}

impl Periods {
    pub fn push(&mut self, period: u64) {
        let total = self.total(0) + period;
        self.count += 1;
        self.totals[self.count % self.totals.len()] = total;
    }

    pub fn clear(&mut self) {
        self.count = 0;
        self.totals[0] = 0;
    }

    /// How many periods the run has had.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The clocks in the last `lines` periods.
    pub fn sum(&self, lines: usize) -> u64 {
        self.total(0) - self.total(lines)
    }

    /// The longest of the last `lines` periods, less the shortest.
    pub fn spread(&self, lines: usize) -> u64 {
        let periods = (0..lines).map(|ago| self.total(ago) - self.total(ago + 1));
        periods.clone().max().unwrap_or(0) - periods.min().unwrap_or(0)
    }

    /// The number of lines and of clocks in each stretch that frequency is judged on. The short
    /// stretch notices a step quickly; the long ones resolve a fraction of a clock.
    pub fn stretches(&self) -> impl Iterator<Item = (u64, u64)> {
        [4, 16, DEPTH].into_iter().map(|lines| {
            let lines = lines.min(self.count);
            (lines as u64, self.sum(lines))
        })
    }

    fn total(&self, ago: usize) -> u64 {
        self.totals[(self.count - ago) % self.totals.len()]
    }
}
