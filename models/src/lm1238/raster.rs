//! Turns flyback edges and the free-running oscillator into lines and fields.

/// 48 MHz / 1143 is 41.995 kHz, the nearest to the datasheet's 42 kHz.
const FREE_RUN_CLOCKS: u64 = 1143;
/// The most scan lines that the constant-height function can count.
const LONGEST_FIELD: u32 = 2047;

/// A line that has just started.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineStart {
    /// Clocks since the last line started.
    pub period: u64,
    pub field: u64,
    pub index: u32,
    /// The length of the field that ended, if this line starts a new one.
    pub ended_field_lines: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Raster {
    last_start: Option<u64>,
    field_due: bool,
    field: u64,
    lines_in_field: u32,
}

impl Raster {
    /// When the free-running oscillator starts the next line. That may be in the past.
    pub fn free_run_due(&self) -> u64 {
        self.last_start.map_or(0, |start| start + FREE_RUN_CLOCKS)
    }

    /// Makes the next line a field's first.
    pub fn vertical_flyback(&mut self) {
        self.field_due = true;
    }

    pub fn start_line(&mut self, now: u64) -> LineStart {
        let period = self.last_start.replace(now).map_or(u64::MAX, |last| now - last);
        let ended_field_lines = std::mem::take(&mut self.field_due).then(|| {
            self.field += 1;
            std::mem::take(&mut self.lines_in_field).min(LONGEST_FIELD)
        });
        let index = self.lines_in_field;
        self.lines_in_field = index.saturating_add(1);
        LineStart { period, field: self.field, index, ended_field_lines }
    }
}
