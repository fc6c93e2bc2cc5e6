//! The LM1269's registers.

use neckboard_bench::regs::{Increment, Map};

neckboard_bench::registers! {
    RED_GAIN @ 0x00, default 0x60, writable 0x7f;
    BLUE_GAIN @ 0x01, default 0x60, writable 0x7f;
    GREEN_GAIN @ 0x02, default 0x60, writable 0x7f;
    CONTRAST @ 0x03, default 0x60, writable 0x7f;
    DAC1 @ 0x04, default 0x80, writable 0xff;
    DAC2 @ 0x05, default 0x80, writable 0xff;
    DAC3 @ 0x06, default 0x80, writable 0xff;
    DAC4 @ 0x07, default 0x80, writable 0xff;
    OFFSET @ 0x08, default 0x15, writable 0x1f { OSD_CONTRAST: 0x18, DC_OFFSET: 0x07 };
    GLOBAL @ 0x09, default 0x00, writable 0x3f { DCF4: 0x10, DCF13: 0x08, PS: 0x02, BV: 0x01 };
    INCREMENT @ 0x0a, default 0x00, writable 0x03 { INCR: 0x01 };
    RESET @ 0x0f, default 0x00, writable 0x00 { SRST: 0x01 };
}

/// The registers, and how to reach them.
pub const MAP: Map = Map::new(0x6e, REGISTERS).increment(Increment::Unless(INCR)).soft_reset(SRST);
