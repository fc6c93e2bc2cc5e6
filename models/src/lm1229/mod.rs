//! LM1229: an RGB preamplifier with horizontal and vertical deflection processing.

mod drive;
mod frequency;
mod horizontal;
mod lock;
mod map;
mod observer;
mod periods;
mod phase;
mod pins;
mod protection;
#[cfg(test)]
mod tests;
mod timed;
mod vertical;

pub use pins::{Inputs, Outputs};
pub use timed::Steering;

use crate::blank_counter::BlankCounter;
use crate::chip::{BusChip, Chip, ReadByte, Timed, Warning};
use crate::registers::Registers;
use horizontal::Horizontal;
use map::*;
use protection::{FlybackMonitor, ScanMonitor, XrayLatch};
use vertical::VerticalOscillator;

const ADDRESS: u8 = 0xba >> 1;

/// How many clocks a real pin may lag its cause.
const WINDOW: u64 = 4;

/// The LM1229's model.
///
/// The specification bounds the line oscillator but does not fix it, so the model cannot always
/// predict HDRIVE and HLOCK. [`Lm1229::observe`] checks them instead.
#[derive(Clone, Debug)]
pub struct Lm1229 {
    registers: Registers,
    now: u64,
    pins: Inputs,
    horizontal: Horizontal,
    vertical: VerticalOscillator,
    vblank: BlankCounter,
    flyback: FlybackMonitor,
    scan: ScanMonitor,
    xray: XrayLatch,
    spot_killed: bool,
    line_sync: bool,
}

impl Default for Lm1229 {
    fn default() -> Self {
        Self {
            registers: Registers::new(&MAP),
            now: 0,
            pins: Inputs::default(),
            horizontal: Horizontal::default(),
            vertical: VerticalOscillator::new(1),
            vblank: BlankCounter::default(),
            flyback: FlybackMonitor::default(),
            scan: ScanMonitor::new(1),
            xray: XrayLatch::default(),
            spot_killed: false,
            line_sync: false,
        }
    }
}

impl Lm1229 {
    /// A chip whose vertical timers are so many times as short, as with the RTL's `VerticalSpeedUp`.
    pub fn with_vertical_speed_up(speed_up: std::num::NonZero<u64>) -> Self {
        let speed_up = speed_up.get();
        Self { vertical: VerticalOscillator::new(speed_up), scan: ScanMonitor::new(speed_up), ..Self::default() }
    }

    /// Checks the levels on a chip's real HDRIVE and HLOCK pins at clock `now`.
    ///
    /// Call it straight after every [`Chip::sample`], and sample on each clock where either pin
    /// changes too. It allows for the pins' latencies.
    ///
    /// # Errors
    ///
    /// A rule on line length, low time, soft start, phase or lock is broken. The message says what
    /// was measured and what was allowed.
    pub fn observe(&mut self, now: u64, hdrive: bool, hlock: bool) -> Result<(), String> {
        self.horizontal.observe(now, hdrive, hlock)
    }

    /// Whether the last sample had an accepted HSYNC edge.
    pub fn line_sync(&self) -> bool {
        self.line_sync
    }

    fn drive_enabled(&self) -> bool {
        !self.registers.is_set(HOFF) && !self.xray.stops_drive()
    }

    fn status(&self) -> ReadByte {
        let hlock = self.horizontal.hlock();
        ReadByte {
            value: u8::from(self.scan.has_tripped()) << 3
                | u8::from(self.xray.is_set()) << 2
                | u8::from(self.flyback.is_bad()) << 1
                | u8::from(hlock == Some(true)),
            known: 0xfe | u8::from(hlock.is_some()),
        }
    }

    /// The X-ray latch and the spot killer guard the tube, so software cannot reset them this way.
    fn software_reset(&mut self) {
        self.horizontal.reset(self.now);
        self.vertical.reset(self.now);
        self.vblank.abort();
        self.flyback.reset(self.now, self.pins.hflyback);
        self.scan.reset();
    }
}

impl Chip for Lm1229 {
    type Inputs = Inputs;
    type Outputs = Outputs;

    const CLOCK_HZ: u64 = 12_000_000;

    fn sample(&mut self, now: u64, pins: &Inputs) {
        let before = std::mem::replace(&mut self.pins, *pins);
        self.now = now;
        let on = |field| self.registers.is_set(field);

        let hsync = pins.hsync != before.hsync && pins.hsync == on(HPOL);
        let vsync = pins.vsync != before.vsync && pins.vsync == on(VPOL);
        let vflyback = pins.vflyback && !before.vflyback;

        self.horizontal.select(now, pins.freq1, pins.freq2);
        self.horizontal.advance(now);
        self.line_sync = hsync && self.horizontal.sync_edge(now, on(EQPRM), self.registers.byte(HPOS));

        self.vblank.update(vflyback.then(|| self.registers.byte(VBLANK)), self.line_sync);
        self.vertical.update(now, vsync);
        self.flyback.update(now, before.hflyback, pins.hflyback, self.horizontal.free_run());
        self.scan.update(now, !on(VPD), vflyback);
        self.xray.update(pins.xray && !on(XRAY_OFF), pins.vcc_low, on(HOFF));
        self.spot_killed |= pins.vcc_low;
        self.horizontal.enable_drive(now, self.drive_enabled());
    }

    fn next_change(&self) -> Option<u64> {
        [
            self.horizontal.next_change(self.now),
            Some(self.vertical.next_change(self.now)),
            self.flyback.next_change(self.horizontal.free_run()),
            self.scan.next_change(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    fn outputs(&self) -> Outputs {
        let Self { registers, pins, .. } = self;
        let on = |field| registers.is_set(field);

        let mut outputs = Outputs {
            red_gain: registers.byte(RED_GAIN),
            green_gain: registers.byte(GREEN_GAIN),
            blue_gain: registers.byte(BLUE_GAIN),
            contrast: registers.byte(CONTRAST),
            dac1: registers.byte(DAC1),
            dac2: registers.byte(DAC2),
            dac3: registers.byte(DAC3),
            brightness: registers.byte(BRIGHTNESS),
            dc_offset: registers.byte(OFFSET),
            dac_half: on(DCF),
            power_save: on(PSAVE),
            osd_trans: registers.byte(OSD_TRANS),
            osd_contrast: registers.get(OSD_CONTRAST),
            vprot: self.scan.has_tripped(),
            xray: self.xray.is_set(),
            flyback_bad: self.flyback.is_bad(),
            hlock: self.horizontal.hlock(),
            hpos: registers.byte(HPOS),
            hphase_en: !on(HPC_OFF),
            heht_en: !on(EHTEN),
            heht_pol: on(POL),
            heht: registers.get(HEHT_GAIN),
            par: registers.byte(PAR),
            pin_bal: registers.byte(PIN_BAL),
            vsize: registers.byte(VSIZE),
            veht2: registers.get(VEHT2),
            veht1: registers.get(VEHT1),
            c_corr: registers.byte(C_CORR),
            s_corr: registers.byte(S_CORR),
            vpos: registers.byte(VPOS),
            hsize: registers.byte(HSIZE),
            pincushion: registers.byte(PIN),
            top_corner: registers.byte(T_CORNER),
            bottom_corner: registers.byte(B_CORNER),
            trap: registers.byte(TRAP),
            dyn_focus: registers.byte(DYN_FOCUS),
            veht2_en: !on(V2D),
            veht1_en: !on(V1D),
            ramp_en: !on(SERV),
            hdrive: (!self.drive_enabled()).then_some(true),
            vblank: self.vblank.is_running(),
            vretrace: self.vertical.is_retracing() && !on(SERV),
            osd_aux: on(AUX) && on(DA),
            ..Outputs::default()
        };
        Self::pass_video(self.steering(), pins, &mut outputs);
        outputs
    }
}

impl BusChip for Lm1229 {
    fn select(&mut self, address: u8, _read: bool) -> bool {
        self.registers.select();
        address == ADDRESS
    }

    fn write(&mut self, byte: u8) -> Option<u16> {
        let (polarity, position) = (self.registers.get(HPOL), self.registers.byte(HPOS));
        let written = self.registers.write(byte)?;
        if written.reset {
            self.software_reset();
        } else if self.registers.get(HPOL) != polarity {
            self.horizontal.sync_changed(self.now);
        } else if self.registers.byte(HPOS) != position {
            self.horizontal.position_changed();
        }
        self.horizontal.enable_drive(self.now, self.drive_enabled());
        Some(written.address)
    }

    fn read(&mut self) -> ReadByte {
        match self.registers.pointer() {
            STATUS => self.status(),
            _ => self.registers.read(),
        }
    }

    fn read_done(&mut self) {
        self.registers.read_done();
    }

    fn peek(&self, sub_address: u16) -> ReadByte {
        match sub_address {
            STATUS => self.status(),
            _ => self.registers.peek(sub_address),
        }
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        self.registers.take_warnings()
    }
}
