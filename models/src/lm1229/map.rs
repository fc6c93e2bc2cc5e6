//! The LM1229's register map.

use crate::registers::{Field, Increment, Map, Register};

pub const RED_GAIN: u16 = 0x00;
pub const GREEN_GAIN: u16 = 0x01;
pub const BLUE_GAIN: u16 = 0x02;
pub const CONTRAST: u16 = 0x03;
pub const DAC1: u16 = 0x04;
pub const DAC2: u16 = 0x05;
pub const DAC3: u16 = 0x06;
pub const BRIGHTNESS: u16 = 0x07;
pub const OFFSET: u16 = 0x08;
pub const GLOBAL: u16 = 0x09;
pub const OSD_TRANS: u16 = 0x0a;
pub const OSD: u16 = 0x0b;
pub const RESET: u16 = 0x0c;
pub const STATUS: u16 = 0x40;
pub const HPOS: u16 = 0x41;
pub const HEHT: u16 = 0x42;
pub const PAR: u16 = 0x43;
pub const PIN_BAL: u16 = 0x44;
pub const VSIZE: u16 = 0x45;
pub const VEHT: u16 = 0x46;
pub const C_CORR: u16 = 0x47;
pub const S_CORR: u16 = 0x48;
pub const VPOS: u16 = 0x49;
pub const HSIZE: u16 = 0x4a;
pub const PIN: u16 = 0x4b;
pub const T_CORNER: u16 = 0x4c;
pub const B_CORNER: u16 = 0x4d;
pub const TRAP: u16 = 0x4e;
pub const DYN_FOCUS: u16 = 0x4f;
pub const SYNCPOL: u16 = 0x50;
pub const VBLANK: u16 = 0x51;

pub const INCR: Field = Field::bit(GLOBAL, 7);
pub const DCF: Field = Field::bit(GLOBAL, 5);
pub const VB: Field = Field::bit(GLOBAL, 4);
pub const CLAMP: Field = Field::bit(GLOBAL, 3);
pub const HB: Field = Field::bit(GLOBAL, 2);
pub const PSAVE: Field = Field::bit(GLOBAL, 1);
pub const BLANK: Field = Field::bit(GLOBAL, 0);
pub const OOR: Field = Field::bit(OSD, 7);
pub const AUX: Field = Field::bit(OSD, 5);
pub const DA: Field = Field::bit(OSD, 4);
pub const TRANS: Field = Field::bit(OSD, 3);
pub const OSD_CONTRAST: Field = Field::bits(OSD, 1, 0);
pub const SRST: Field = Field::bit(RESET, 0);
pub const EQPRM: Field = Field::bit(HEHT, 7);
pub const XRAY_OFF: Field = Field::bit(HEHT, 6);
pub const HOFF: Field = Field::bit(HEHT, 5);
pub const HPC_OFF: Field = Field::bit(HEHT, 4);
pub const EHTEN: Field = Field::bit(HEHT, 3);
pub const POL: Field = Field::bit(HEHT, 2);
pub const HEHT_GAIN: Field = Field::bits(HEHT, 1, 0);
pub const VEHT2: Field = Field::bits(VEHT, 7, 4);
pub const VEHT1: Field = Field::bits(VEHT, 3, 0);
pub const VPD: Field = Field::bit(SYNCPOL, 5);
pub const V2D: Field = Field::bit(SYNCPOL, 4);
pub const V1D: Field = Field::bit(SYNCPOL, 3);
pub const SERV: Field = Field::bit(SYNCPOL, 2);
pub const VPOL: Field = Field::bit(SYNCPOL, 1);
pub const HPOL: Field = Field::bit(SYNCPOL, 0);

/// The datasheet wants every unused bit written as 0.
const fn register(address: u16, default: u8, used: u8) -> Register {
    Register::new(address, default, used).must_be_zero(!used)
}

pub static MAP: Map = Map {
    registers: &[
        register(RED_GAIN, 0x60, 0x7f),
        register(GREEN_GAIN, 0x60, 0x7f),
        register(BLUE_GAIN, 0x60, 0x7f),
        register(CONTRAST, 0x60, 0x7f),
        register(DAC1, 0x00, 0xff),
        register(DAC2, 0x00, 0xff),
        register(DAC3, 0x00, 0xff),
        register(BRIGHTNESS, 0x80, 0xff),
        register(OFFSET, 0x0c, 0x0f),
        register(GLOBAL, 0x00, 0xbf),
        register(OSD_TRANS, 0x00, 0x7f),
        register(OSD, 0x02, 0xbb),
        register(RESET, 0x00, 0x01),
        Register::new(STATUS, 0x00, 0x00).must_be_zero(0xf0),
        register(HPOS, 0x40, 0xff),
        register(HEHT, 0xa8, 0xff),
        register(PAR, 0x80, 0xff),
        register(PIN_BAL, 0x80, 0xff),
        register(VSIZE, 0x80, 0xff),
        register(VEHT, 0x88, 0xff),
        register(C_CORR, 0x40, 0x7f),
        register(S_CORR, 0x00, 0x7f),
        register(VPOS, 0x80, 0xff),
        register(HSIZE, 0x40, 0x7f),
        register(PIN, 0x40, 0x7f),
        register(T_CORNER, 0x40, 0x7f),
        register(B_CORNER, 0x40, 0x7f),
        register(TRAP, 0x40, 0x7f),
        register(DYN_FOCUS, 0x40, 0x7f),
        register(SYNCPOL, 0x3b, 0x3f),
        register(VBLANK, 0x00, 0x7f),
    ],
    sub_address_bytes: 1,
    increment: Increment::Unless(INCR),
    reset: Some(SRST),
};
