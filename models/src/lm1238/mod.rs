//! LM1238: an RGB preamplifier with its own OSD icon generator.
//!
//! [`Outputs`] leaves out the pixel pins. When [`Outputs::line`] is set, [`Lm1238::scan_line`] says
//! what they do until the next line.

pub mod icons;
mod map;
mod osd;
mod pins;
mod pll_range;
mod raster;
mod scan_line;
mod screen;
#[cfg(test)]
mod tests;
mod timed;
mod window;

pub use pins::{Inputs, Outputs};
pub use scan_line::{PixelTiming, ScanLine};
pub use screen::Screen;
pub use timed::Steering;

use crate::blank_counter::BlankCounter;
use crate::chip::{BusChip, Chip, ReadByte, Timed, Warning};
use crate::registers::Registers;
use osd::Osd;
use pll_range::{RangeCheck, Setting};
use raster::Raster;

const ADDRESS: u8 = 0xba >> 1;
const SHORTEST_VBLANK: u8 = 3;

/// The LM1238's model.
#[derive(Debug)]
pub struct Lm1238 {
    registers: Registers,
    die_id: u8,
    pins: Inputs,
    /// The clock after the last one sampled.
    next_clock: u64,
    raster: Raster,
    line_started: bool,
    field_started: bool,
    scan_line: ScanLine,
    osd: Osd,
    vblank: BlankCounter,
    range_check: RangeCheck,
    spot_killed: bool,
}

impl Lm1238 {
    /// A chip in power-on reset whose `GLOBAL` register shows `die_id` in bits 7 to 2.
    ///
    /// # Panics
    ///
    /// If `die_id` does not fit in six bits.
    pub fn with_die_id(die_id: u8) -> Self {
        assert!(die_id < 64, "die ID {die_id} does not fit in six bits");
        let mut registers = Registers::new(&map::MAP);
        registers.set(map::DIE_ID, die_id);
        let scan_line = ScanLine {
            field: 0,
            index: 0,
            timing: PixelTiming::new(u64::MAX, map::pixels_per_line(&registers), false),
            burn_in: false,
            window: None,
        };
        Self {
            registers,
            die_id,
            pins: Inputs::default(),
            next_clock: 0,
            raster: Raster::default(),
            line_started: false,
            field_started: false,
            scan_line,
            osd: Osd::default(),
            vblank: BlankCounter::default(),
            range_check: RangeCheck::default(),
            spot_killed: false,
        }
    }

    /// The line that started most recently, as decided at its start. Before clock 0 it is an empty
    /// line.
    pub fn scan_line(&self) -> ScanLine {
        self.scan_line.clone()
    }

    fn free_running(&self) -> bool {
        self.registers.is_set(map::FRE)
    }

    fn start_line(&mut self, now: u64) {
        let line = self.raster.start_line(now);
        if let Some(scan_lines) = line.ended_field_lines {
            self.field_started = true;
            self.osd.start_field(&mut self.registers, scan_lines);
        }

        let pixels = map::pixels_per_line(&self.registers);
        let half_pixel_late = self.registers.is_set(map::INT) && line.field % 2 == 1;
        self.scan_line = ScanLine {
            field: line.field,
            index: line.index,
            timing: PixelTiming::new(line.period, pixels, half_pixel_late),
            burn_in: self.registers.is_set(map::BIS),
            window: self.osd.window_row(line.index).filter(|row| row.left < pixels as usize),
        };

        let setting = Setting { range: self.registers.get(map::PFR), pixels };
        if self.free_running() {
            self.range_check.free_line();
        } else if let Some(warning) = self.range_check.flyback_line(setting, line.period) {
            self.registers.warn(warning.rule, warning.detail);
        }
    }
}

impl Default for Lm1238 {
    fn default() -> Self {
        Self::with_die_id(0)
    }
}

impl Chip for Lm1238 {
    type Inputs = Inputs;
    type Outputs = Outputs;

    const CLOCK_HZ: u64 = 48_000_000;

    fn sample(&mut self, now: u64, pins: &Inputs) {
        let before = std::mem::replace(&mut self.pins, *pins);
        self.next_clock = now + 1;
        self.spot_killed |= pins.vcc_low;

        let vflyback_rose = pins.vflyback && !before.vflyback;
        if vflyback_rose {
            self.raster.vertical_flyback();
        }

        self.field_started = false;
        self.line_started =
            if self.free_running() { now >= self.raster.free_run_due() } else { pins.hflyback && !before.hflyback };
        if self.line_started {
            self.start_line(now);
        }

        let vblank_lines = vflyback_rose.then(|| self.registers.get(map::VB).max(SHORTEST_VBLANK));
        self.vblank.update(vblank_lines, self.line_started);
    }

    fn next_change(&self) -> Option<u64> {
        if self.line_started {
            return Some(self.next_clock);
        }
        self.free_running().then(|| self.raster.free_run_due().max(self.next_clock))
    }

    fn outputs(&self) -> Outputs {
        let Self { registers, pins, .. } = self;
        let mut outputs = Outputs {
            blue_gain: registers.get(map::BGAIN),
            green_gain: registers.get(map::GGAIN),
            red_gain: registers.get(map::RGAIN),
            contrast: registers.get(map::CONTRAST),
            dac1: registers.byte(map::DAC1CTRL),
            dac2: registers.byte(map::DAC2CTRL),
            dac3: registers.byte(map::DAC3CTRL),
            dac4: registers.byte(map::DAC4CTRL),
            dac_mix: registers.is_set(map::DCF1),
            dac_half: registers.is_set(map::DCF0),
            osd_contrast: registers.get(map::OSD_CONT),
            dc_offset: registers.get(map::DC_OFFSET),
            power_save: registers.is_set(map::PS),
            pll_range: registers.get(map::PFR),
            video_en: !registers.is_set(map::OOR) && !registers.is_set(map::BIS),
            vblank: self.vblank.is_running(),
            line: self.line_started,
            field: self.field_started,
            ..Outputs::default()
        };
        Self::pass_video(self.steering(), pins, &mut outputs);
        outputs
    }
}

impl BusChip for Lm1238 {
    fn select(&mut self, address: u8, read: bool) -> bool {
        self.registers.select();
        let selected = address == ADDRESS;
        if selected && read && self.registers.is_set(map::CNTL) {
            let detail = format!(
                "read from {:#06x} while CNTL is {:03b}",
                self.registers.pointer(),
                self.registers.get(map::CNTL)
            );
            self.registers.warn("read-with-osd-on", detail);
        }
        selected
    }

    fn write(&mut self, byte: u8) -> Option<u16> {
        let written = self.registers.write(byte)?;
        if written.reset {
            self.registers.set(map::DIE_ID, self.die_id);
            self.vblank.abort();
            self.osd.reset();
        } else if written.address == map::BAR_CNTL {
            self.osd.control_written(&self.registers);
        }
        Some(written.address)
    }

    fn read(&mut self) -> ReadByte {
        self.registers.read()
    }

    fn read_done(&mut self) {
        self.registers.read_done();
    }

    fn peek(&self, sub_address: u16) -> ReadByte {
        self.registers.peek(sub_address)
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        self.registers.take_warnings()
    }
}
