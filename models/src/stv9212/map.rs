//! The STV9212's register map.

use crate::registers::{Field, Increment, Map, Register};

pub const CRST: u16 = 0x01;
pub const BRIG: u16 = 0x02;
pub const DRIVE1: u16 = 0x03;
pub const DRIVE2: u16 = 0x04;
pub const DRIVE3: u16 = 0x05;
pub const BRIGRG: u16 = 0x06;
pub const OSDCRST: u16 = 0x07;
pub const CLAMP: u16 = 0x08;
pub const CONTROL: u16 = 0x09;
pub const IBL1: u16 = 0x0a;
pub const IBL2: u16 = 0x0b;
pub const IBL3: u16 = 0x0c;
pub const OUTPUT: u16 = 0x0d;
pub const LEVELS: u16 = 0x0e;
pub const BOOST: u16 = 0x0f;
pub const VIVACITY: u16 = 0x10;

pub const OCPSC: Field = Field::bit(CLAMP, 7);
pub const TST1: Field = Field::bit(CLAMP, 6);
pub const TST0: Field = Field::bit(CLAMP, 5);
pub const BCSC1: Field = Field::bit(CLAMP, 4);
pub const BCWIDTH: Field = Field::bits(CLAMP, 3, 2);
pub const BCEDGE: Field = Field::bit(CLAMP, 1);
pub const BCSC0: Field = Field::bit(CLAMP, 0);
pub const ASTBY: Field = Field::bit(CONTROL, 7);
pub const ABLEN: Field = Field::bit(CONTROL, 6);
pub const TST2: Field = Field::bit(CONTROL, 4);
pub const MOD: Field = Field::bit(CONTROL, 2);
pub const SWBLK: Field = Field::bit(CONTROL, 1);
pub const BLKPOL: Field = Field::bit(CONTROL, 0);
pub const PASTBY: Field = Field::bit(OUTPUT, 7);
pub const TST4: Field = Field::bit(OUTPUT, 5);
pub const TST3: Field = Field::bit(OUTPUT, 4);
pub const BW: Field = Field::bits(OUTPUT, 3, 0);
pub const VIP: Field = Field::bit(LEVELS, 7);
pub const IBOF: Field = Field::bits(LEVELS, 6, 1);
pub const IBLRG: Field = Field::bit(LEVELS, 0);
pub const PBGEN: Field = Field::bit(BOOST, 7);
pub const PBINS: Field = Field::bit(BOOST, 6);
pub const PBCRST: Field = Field::bits(BOOST, 4, 3);
pub const PBBRIG: Field = Field::bits(BOOST, 1, 0);
pub const PBVIVEN: Field = Field::bit(VIVACITY, 7);
pub const PBVIVAM: Field = Field::bits(VIVACITY, 6, 5);
pub const PBVIVTC: Field = Field::bits(VIVACITY, 3, 1);

/// The datasheet wants every reserved bit written as 0.
const fn register(address: u16, default: u8, used: u8) -> Register {
    Register::new(address, default, used).must_be_zero(!used)
}

pub static MAP: Map = Map {
    registers: &[
        register(CRST, 0x80, 0xfe),
        register(BRIG, 0x80, 0xff),
        register(DRIVE1, 0x80, 0xfe),
        register(DRIVE2, 0x80, 0xfe),
        register(DRIVE3, 0x80, 0xfe),
        register(BRIGRG, 0x01, 0x03),
        register(OSDCRST, 0x09, 0x0f),
        register(CLAMP, 0x04, 0xff),
        register(CONTROL, 0x10, 0xd7),
        register(IBL1, 0x80, 0xff),
        register(IBL2, 0x80, 0xff),
        register(IBL3, 0x80, 0xff),
        register(OUTPUT, 0x08, 0xbf),
        register(LEVELS, 0xc1, 0xff),
        register(BOOST, 0x09, 0xdb),
        register(VIVACITY, 0x28, 0xee),
    ],
    sub_address_bytes: 1,
    increment: Increment::Never,
    reset: None,
};

/// The seven bits of a contrast or drive register, which sit above a reserved bit.
pub const fn gain(address: u16) -> Field {
    Field::bits(address, 7, 1)
}
