//! A monitor to put the model in, and tests by topic.

mod blanking;
mod naming;
mod picture;
mod random;
mod registers;
mod sequences;
mod timing;

use super::{Inputs, Lm1238, Outputs, ScanLine};
use crate::chip::{BusChip, Chip};

/// 48 kHz, which the default PLL range suits.
const LINE: u64 = 1000;

struct Monitor {
    chip: Lm1238,
    /// The last clock sampled.
    now: u64,
}

impl Monitor {
    fn free_running() -> Self {
        let mut chip = Lm1238::default();
        chip.sample(0, &Inputs::default());
        Self { chip, now: 0 }
    }

    fn locked() -> Self {
        let mut monitor = Self::free_running();
        monitor.write(0x081e, &[0x06]);
        monitor
    }

    fn write(&mut self, address: u16, data: &[u8]) {
        assert!(self.chip.select(0x5d, false));
        for byte in address.to_le_bytes() {
            assert_eq!(self.chip.write(byte), None);
        }
        for (address, &byte) in (address..).zip(data) {
            assert_eq!(self.chip.write(byte), Some(address));
        }
    }

    fn read(&mut self, address: u16, count: usize) -> Vec<u8> {
        self.write(address, &[]);
        assert!(self.chip.select(0x5d, true));
        let byte = |_| {
            let value = self.chip.read().value;
            self.chip.read_done();
            value
        };
        (0..count).map(byte).collect()
    }

    fn after(&mut self, clocks: u64, pins: Inputs) -> Outputs {
        self.now += clocks;
        self.chip.sample(self.now, &pins);
        self.chip.outputs()
    }

    fn idle(&mut self) -> Outputs {
        self.after(1, Inputs::default())
    }

    /// Ends a line after `period` clocks, and returns the one that starts.
    fn flyback(&mut self, period: u64, vflyback: bool) -> ScanLine {
        self.idle();
        self.after(period - 1, Inputs { hflyback: true, vflyback, ..Inputs::default() });
        self.chip.scan_line()
    }

    fn lines(&mut self, count: usize) -> Vec<Vec<u8>> {
        (0..count).map(|_| paint(&self.flyback(LINE, false))).collect()
    }

    fn field(&mut self, lines: usize) -> Vec<Vec<u8>> {
        let mut rows = vec![paint(&self.flyback(LINE, true))];
        rows.extend(self.lines(lines - 1));
        rows
    }

    /// The next field's window at the default position, with each OSD line shown once.
    fn window(&mut self) -> Vec<Vec<u8>> {
        self.field(160)[96..].iter().map(|row| row[128..224].to_vec()).collect()
    }
}

fn paint(line: &ScanLine) -> Vec<u8> {
    let mut row = vec![0xff; line.pixel_count()];
    line.paint(&mut row);
    row
}

fn covered(row: &[u8]) -> bool {
    row.iter().any(|&pixel| pixel != 0)
}
