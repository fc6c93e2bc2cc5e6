//! LM1269: an RGB preamplifier with an OSD mixer and four DACs.

#[cfg(test)]
mod tests;

use crate::chip::{BusChip, Chip, ReadByte, Timed, Warning};
use crate::registers::{Field, Increment, Map, Register, Registers};

const ADDRESS: u8 = 0xdc >> 1;

const RED_GAIN: u16 = 0x00;
const BLUE_GAIN: u16 = 0x01;
const GREEN_GAIN: u16 = 0x02;
const CONTRAST: u16 = 0x03;
const DAC1: u16 = 0x04;
const DAC2: u16 = 0x05;
const DAC3: u16 = 0x06;
const DAC4: u16 = 0x07;
const OFFSET: u16 = 0x08;
const GLOBAL: u16 = 0x09;
const INCREMENT: u16 = 0x0a;
const RESET: u16 = 0x0f;

const OSD_CONTRAST: Field = Field::bits(OFFSET, 4, 3);
const DC_OFFSET: Field = Field::bits(OFFSET, 2, 0);
const DCF4: Field = Field::bit(GLOBAL, 4);
const DCF13: Field = Field::bit(GLOBAL, 3);
const PS: Field = Field::bit(GLOBAL, 1);
const BV: Field = Field::bit(GLOBAL, 0);
const INCR: Field = Field::bit(INCREMENT, 0);
const SRST: Field = Field::bit(RESET, 0);

static MAP: Map = Map {
    registers: &[
        Register::new(RED_GAIN, 0x60, 0x7f),
        Register::new(BLUE_GAIN, 0x60, 0x7f),
        Register::new(GREEN_GAIN, 0x60, 0x7f),
        Register::new(CONTRAST, 0x60, 0x7f),
        Register::new(DAC1, 0x80, 0xff),
        Register::new(DAC2, 0x80, 0xff),
        Register::new(DAC3, 0x80, 0xff),
        Register::new(DAC4, 0x80, 0xff),
        Register::new(OFFSET, 0x15, 0x1f),
        Register::new(GLOBAL, 0x00, 0x3f).must_be_zero(0x24),
        Register::new(INCREMENT, 0x00, 0x03).must_be_zero(0x02),
        Register::new(RESET, 0x00, 0x01),
    ],
    sub_address_bytes: 1,
    increment: Increment::Unless(INCR),
    reset: Some(SRST),
};

/// The input pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    /// Selects OSD in place of video.
    pub osd_sel: bool,
    /// The OSD colour: red, green and blue from bit 2 down.
    pub osd_rgb: u8,
    /// The clamp pulse.
    pub clamp: bool,
    /// Horizontal flyback.
    pub hflyback: bool,
    /// The supply is below the spot killer's threshold.
    pub vcc_low: bool,
}

/// The output pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// The red channel's gain, 7 bits.
    pub red_gain: u8,
    /// The blue channel's gain, 7 bits.
    pub blue_gain: u8,
    /// The green channel's gain, 7 bits.
    pub green_gain: u8,
    /// The gain of all three channels, 7 bits.
    pub contrast: u8,
    /// DAC 1's code.
    pub dac1: u8,
    /// DAC 2's code.
    pub dac2: u8,
    /// DAC 3's code.
    pub dac3: u8,
    /// DAC 4's code.
    pub dac4: u8,
    /// The OSD's level, 2 bits.
    pub osd_contrast: u8,
    /// The output's black level, 3 bits.
    pub dc_offset: u8,
    /// Half of DAC 4 is added to DACs 1 to 3.
    pub dac_mix: bool,
    /// DACs 1 to 3 have half their range.
    pub dac_half: bool,
    /// The output stage is off.
    pub power_save: bool,
    /// The video is blanked.
    pub blank: bool,
    /// The inputs are being clamped.
    pub clamp: bool,
    /// The mixer shows OSD, not video.
    pub osd_en: bool,
    /// The OSD colours that are lit.
    pub osd_rgb: u8,
}

/// What steers the video-rate paths: see [`Timed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steering {
    blank: bool,
}

/// The LM1269's model.
#[derive(Clone, Debug)]
pub struct Lm1269 {
    registers: Registers,
    pins: Inputs,
}

impl Default for Lm1269 {
    fn default() -> Self {
        Self { registers: Registers::new(&MAP), pins: Inputs::default() }
    }
}

impl Chip for Lm1269 {
    type Inputs = Inputs;
    type Outputs = Outputs;

    const CLOCK_HZ: u64 = 12_000_000;

    fn sample(&mut self, _now: u64, pins: &Inputs) {
        self.pins = *pins;
    }

    fn next_change(&self) -> Option<u64> {
        None
    }

    fn outputs(&self) -> Outputs {
        let Self { registers, pins } = self;
        let mut outputs = Outputs {
            red_gain: registers.byte(RED_GAIN),
            blue_gain: registers.byte(BLUE_GAIN),
            green_gain: registers.byte(GREEN_GAIN),
            contrast: registers.byte(CONTRAST),
            dac1: registers.byte(DAC1),
            dac2: registers.byte(DAC2),
            dac3: registers.byte(DAC3),
            dac4: registers.byte(DAC4),
            osd_contrast: registers.get(OSD_CONTRAST),
            dc_offset: registers.get(DC_OFFSET),
            dac_mix: registers.is_set(DCF4),
            dac_half: registers.is_set(DCF13),
            power_save: registers.is_set(PS),
            ..Outputs::default()
        };
        Self::pass_video(self.steering(), pins, &mut outputs);
        outputs
    }
}

impl Timed for Lm1269 {
    type Steering = Steering;

    const COUNTERS: &'static [&'static str] = &[];

    fn steering(&self) -> Steering {
        Steering { blank: self.registers.is_set(BV) || self.pins.vcc_low }
    }

    fn pass_video(steering: Steering, pins: &Inputs, outputs: &mut Outputs) {
        outputs.blank = steering.blank || pins.hflyback;
        outputs.clamp = pins.clamp;
        outputs.osd_en = pins.osd_sel;
        outputs.osd_rgb = if pins.osd_sel { pins.osd_rgb } else { 0 };
    }

    fn running(&self) -> u32 {
        0
    }
}

impl BusChip for Lm1269 {
    fn select(&mut self, address: u8, _read: bool) -> bool {
        self.registers.select();
        address == ADDRESS
    }

    fn write(&mut self, byte: u8) -> Option<u16> {
        self.registers.write(byte).map(|written| written.address)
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
