//! The mode fields, and the counters that they are crossed with.

use super::reg::*;
use neckboard_bench::regs::Field;

pub const MODES: &[Field] = &[
    BAR,
    CNTL,
    ICON,
    INDEX,
    PPL,
    HPOS,
    HT,
    VPOS,
    ASO,
    ALT,
    LINES,
    DCF1,
    DCF0,
    OSD_CONTRAST,
    DC_OFFSET,
    PS,
    BV,
    INT,
    BIS,
    CLMP,
    FRE,
    OOR,
    VBL,
    PFR,
];
pub const LINES: Field = crate::pin_checks::whole(VBLANK);

/// The clocks in a line with `FRE`.
pub const FREE_RUN_LINE: u64 = 1143;

/// The clocks in a field of the shortest video here that shows a button and part of the icon.
pub const SHORT_FIELD: u64 = 20 * 205;

/// The model's counters, each with the clocks in which it shows a fault on that video.
pub const COUNTERS: &[(&str, u64)] = &[
    ("vertical blank", 127 * 410),
    ("highlight", 32 * SHORT_FIELD),
    ("alternation", 16 * SHORT_FIELD),
    ("window", 2 * SHORT_FIELD),
];
