//! The registers, from the datasheet's Tables 4 to 7.

use crate::registers::{Field, Increment, Map, Register, Registers};

pub const BAR_CNTL: u16 = 0x0800;
const ICON_INDX: u16 = 0x0801;
const HORIZ: u16 = 0x0802;
const VERT: u16 = 0x0803;
const ALTERNATE: u16 = 0x0804;
const VERTBLNK: u16 = 0x0805;
const BGAINCTRL: u16 = 0x0810;
const GGAINCTRL: u16 = 0x0811;
const RGAINCTRL: u16 = 0x0812;
const CONTRCTRL: u16 = 0x0813;
pub const DAC2CTRL: u16 = 0x0814;
pub const DAC3CTRL: u16 = 0x0815;
pub const DAC1CTRL: u16 = 0x0816;
pub const DAC4CTRL: u16 = 0x0817;
const OFFSET: u16 = 0x0818;
const GLOBALCTRL: u16 = 0x0819;
const PLL: u16 = 0x081e;
const SRTSTCTRL: u16 = 0x081f;

pub const BAR: Field = Field::bits(BAR_CNTL, 7, 3);
pub const CNTL: Field = Field::bits(BAR_CNTL, 2, 0);
pub const ICON: Field = Field::bits(ICON_INDX, 7, 4);
pub const INDEX: Field = Field::bits(ICON_INDX, 3, 0);
const PPL: Field = Field::bits(HORIZ, 7, 6);
pub const HPOS: Field = Field::bits(HORIZ, 5, 0);
const HT: Field = Field::bits(VERT, 7, 6);
pub const VPOS: Field = Field::bits(VERT, 5, 0);
pub const ASO: Field = Field::bits(ALTERNATE, 5, 4);
pub const ALT: Field = Field::bits(ALTERNATE, 3, 0);
pub const VB: Field = Field::bits(VERTBLNK, 6, 0);
pub const BGAIN: Field = Field::bits(BGAINCTRL, 6, 0);
pub const GGAIN: Field = Field::bits(GGAINCTRL, 6, 0);
pub const RGAIN: Field = Field::bits(RGAINCTRL, 6, 0);
pub const CONTRAST: Field = Field::bits(CONTRCTRL, 6, 0);
pub const DCF1: Field = Field::bit(OFFSET, 6);
pub const DCF0: Field = Field::bit(OFFSET, 5);
pub const OSD_CONT: Field = Field::bits(OFFSET, 4, 3);
pub const DC_OFFSET: Field = Field::bits(OFFSET, 2, 0);
pub const DIE_ID: Field = Field::bits(GLOBALCTRL, 7, 2);
pub const PS: Field = Field::bit(GLOBALCTRL, 1);
pub const BV: Field = Field::bit(GLOBALCTRL, 0);
pub const INT: Field = Field::bit(PLL, 7);
pub const BIS: Field = Field::bit(PLL, 6);
pub const CLMP: Field = Field::bit(PLL, 5);
pub const FRE: Field = Field::bit(PLL, 4);
pub const OOR: Field = Field::bit(PLL, 3);
pub const VBL: Field = Field::bit(PLL, 2);
pub const PFR: Field = Field::bits(PLL, 1, 0);
const SRST: Field = Field::bit(SRTSTCTRL, 0);

pub static MAP: Map = Map {
    registers: &[
        Register::new(BAR_CNTL, 0x00, 0xff),
        Register::new(ICON_INDX, 0x00, 0xff),
        Register::new(HORIZ, 0xd0, 0xff),
        Register::new(VERT, 0xcc, 0xff),
        Register::new(ALTERNATE, 0x04, 0x3f),
        Register::new(VERTBLNK, 0x10, 0x7f),
        Register::new(BGAINCTRL, 0xe0, 0x7f),
        Register::new(GGAINCTRL, 0xe0, 0x7f),
        Register::new(RGAINCTRL, 0xe0, 0x7f),
        Register::new(CONTRCTRL, 0xe0, 0x7f),
        Register::new(DAC2CTRL, 0x80, 0xff),
        Register::new(DAC3CTRL, 0x80, 0xff),
        Register::new(DAC1CTRL, 0x80, 0xff),
        Register::new(DAC4CTRL, 0x80, 0xff),
        Register::new(OFFSET, 0x94, 0x7f),
        Register::new(GLOBALCTRL, 0x00, 0x03),
        Register::new(PLL, 0x16, 0xff),
        Register::new(SRTSTCTRL, 0x00, 0x01),
    ],
    sub_address_bytes: 2,
    increment: Increment::Always,
    reset: Some(SRST),
};

/// Table 6.
pub fn pixels_per_line(registers: &Registers) -> u32 {
    [130, 176, 240, 352][usize::from(registers.get(PPL))]
}

/// Table 7.
pub fn osd_lines_per_field(registers: &Registers) -> u32 {
    [95, 130, 180, 260][usize::from(registers.get(HT))]
}
