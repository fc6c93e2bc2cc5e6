//! The LM1238's registers.

use neckboard_bench::regs::Map;

neckboard_bench::registers! {
    BAR_CNTL @ 0x0800, default 0x00, writable 0xff { BAR: 0xf8, CNTL: 0x07 };
    ICON_INDEX @ 0x0801, default 0x00, writable 0xff { ICON: 0xf0, INDEX: 0x0f };
    HORIZ @ 0x0802, default 0xd0, writable 0xff { PPL: 0xc0, HPOS: 0x3f };
    VERT @ 0x0803, default 0xcc, writable 0xff { HT: 0xc0, VPOS: 0x3f };
    ALTERNATE @ 0x0804, default 0x04, writable 0x3f { ASO: 0x30, ALT: 0x0f };
    VBLANK @ 0x0805, default 0x10, writable 0x7f;
    BLUE_GAIN @ 0x0810, default 0xe0, writable 0x7f;
    GREEN_GAIN @ 0x0811, default 0xe0, writable 0x7f;
    RED_GAIN @ 0x0812, default 0xe0, writable 0x7f;
    CONTRAST @ 0x0813, default 0xe0, writable 0x7f;
    DAC2 @ 0x0814, default 0x80, writable 0xff;
    DAC3 @ 0x0815, default 0x80, writable 0xff;
    DAC1 @ 0x0816, default 0x80, writable 0xff;
    DAC4 @ 0x0817, default 0x80, writable 0xff;
    OFFSET @ 0x0818, default 0x94, writable 0x7f { DCF1: 0x40, DCF0: 0x20, OSD_CONTRAST: 0x18, DC_OFFSET: 0x07 };
    GLOBAL @ 0x0819, default 0x00, writable 0x03 { DIE_ID: 0xfc, PS: 0x02, BV: 0x01 };
    PLL @ 0x081e, default 0x16, writable 0xff { INT: 0x80, BIS: 0x40, CLMP: 0x20, FRE: 0x10, OOR: 0x08, VBL: 0x04, PFR: 0x03 };
    RESET @ 0x081f, default 0x00, writable 0x00 { SRST: 0x01 };
}

/// The registers, and how to reach them.
pub const MAP: Map = Map::new(0x5d, REGISTERS).two_byte_sub_addresses().soft_reset(SRST);

/// The pixels in a line, by `PPL`.
pub const PIXELS: [usize; 4] = [130, 176, 240, 352];

/// The OSD lines in a field, by `HT`.
pub const OSD_LINES: [usize; 4] = [95, 130, 180, 260];
