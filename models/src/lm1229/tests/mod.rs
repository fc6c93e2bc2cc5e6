mod hdrive;
mod hlock;
mod junk;
mod obedient;
mod registers;
mod timers;

use super::*;

/// Calls the model only when its contract says so, which tests `next_change` too.
#[derive(Default)]
struct Rig {
    chip: Lm1229,
    /// The next clock to run.
    now: u64,
    pins: Inputs,
    /// HDRIVE and HLOCK, if the test supplies them.
    seen: Option<(bool, bool)>,
    sampled: Option<(Inputs, Option<(bool, bool)>)>,
}

impl Rig {
    /// FREQ pins for 31.4 kHz, a line of 382 clocks.
    fn new() -> Self {
        Self { pins: Inputs { freq2: 2, ..Inputs::default() }, ..Self::default() }
    }

    fn step(&mut self) -> Result<(), String> {
        let now = self.now;
        self.now += 1;
        let levels = Some((self.pins, self.seen));
        if std::mem::replace(&mut self.sampled, levels) != levels || self.chip.next_change() == Some(now) {
            self.chip.sample(now, &self.pins);
            if let Some((hdrive, hlock)) = self.seen {
                self.chip.observe(now, hdrive, hlock)?;
            }
            assert!(self.chip.next_change().is_none_or(|at| at > now));
        }
        Ok(())
    }

    fn run(&mut self, clocks: u64) -> Outputs {
        for _ in 0..clocks {
            self.step().unwrap();
        }
        self.chip.outputs()
    }

    /// Runs one clock and writes a register on it.
    fn write(&mut self, register: u8, value: u8) -> Outputs {
        self.sampled = None;
        self.run(1);
        crate::testing::write(&mut self.chip, 0x5d, register, &[value]);
        self.sampled = None;
        self.chip.outputs()
    }

    /// Sends `count` HSYNC pulses, `period` clocks apart, and waits out the last period.
    fn sync(&mut self, count: u32, period: f64) -> Outputs {
        let start = self.now;
        for pulse in 1..=count {
            self.pins.hsync = true;
            self.run(10);
            self.pins.hsync = false;
            self.run(start + (f64::from(pulse) * period) as u64 - self.now);
        }
        self.chip.outputs()
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) % limit
    }
}
