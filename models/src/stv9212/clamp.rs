//! Sync polarity rectification and the clamp pulse generators.

/// Levels longer than this all count as equally long.
const LONGEST_LEVEL: u64 = 1023;

/// Finds HS's polarity: the shorter level is the pulse.
#[derive(Clone, Debug)]
pub struct Rectifier {
    last_edge: Option<u64>,
    low: u64,
    high: u64,
}

impl Default for Rectifier {
    fn default() -> Self {
        Self { last_edge: None, low: LONGEST_LEVEL, high: LONGEST_LEVEL }
    }
}

impl Rectifier {
    /// Takes an edge of HS. Returns whether it leads a pulse, by the polarity known before it.
    pub fn edge(&mut self, now: u64, rising: bool) -> bool {
        let negative = self.low < self.high;
        let ended = if rising { &mut self.low } else { &mut self.high };
        *ended = self.last_edge.replace(now).map_or(LONGEST_LEVEL, |last| LONGEST_LEVEL.min(now - last));
        rising != negative
    }

    /// Whether the level in progress is still short enough to be measured.
    pub fn is_counting(&self, now: u64) -> bool {
        self.last_edge.is_some_and(|last| now - last < LONGEST_LEVEL)
    }
}

/// A pulse that a new trigger starts again.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pulse {
    end: u64,
}

impl Pulse {
    pub fn start(&mut self, now: u64, width: u64) {
        self.end = now + width;
    }

    pub fn is_on(&self, now: u64) -> bool {
        now < self.end
    }

    /// The first clock after the pulse in progress.
    pub fn end(&self, now: u64) -> Option<u64> {
        self.is_on(now).then_some(self.end)
    }
}
