//! The vertical blank counter of the LM1229 and the LM1238.

/// A pulse that starts with vertical flyback and lasts a number of lines.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BlankCounter {
    lines_left: u8,
}

impl BlankCounter {
    /// Takes one clock's events. `start` holds the pulse's length if flyback rose; a line that
    /// starts on that same clock does not count.
    pub(crate) fn update(&mut self, start: Option<u8>, line: bool) {
        self.lines_left = start.unwrap_or(self.lines_left.saturating_sub(line.into()));
    }

    /// Ends the pulse, for software reset.
    pub(crate) fn abort(&mut self) {
        self.lines_left = 0;
    }

    pub(crate) fn is_running(&self) -> bool {
        self.lines_left > 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_on_the_flybacks_clock_does_not_count() {
        let mut counter = BlankCounter::default();
        counter.update(Some(2), true);
        counter.update(None, true);
        counter.update(None, false);
        assert!(counter.is_running());
        counter.update(None, true);
        assert!(!counter.is_running());
    }

    #[test]
    fn a_new_flyback_takes_the_new_length_even_zero() {
        let mut counter = BlankCounter::default();
        counter.update(Some(9), false);
        counter.update(Some(0), false);
        assert!(!counter.is_running());
    }
}
