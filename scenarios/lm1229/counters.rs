//! The mode fields, and the counters that they are crossed with.

use super::reg::*;
use neckboard_bench::regs::Field;

pub const MODES: &[Field] = &[
    INCR,
    DCF,
    VB,
    CLAMP,
    HB,
    PSAVE,
    BLANK,
    OOR,
    AUX,
    DA,
    TRANS,
    OSD_CONTRAST,
    EQPRM,
    XRAY_OFF,
    HOFF,
    HPC_OFF,
    EHTEN,
    POL,
    HEHT_GAIN,
    VEHT2,
    VEHT1,
    VPD,
    V2D,
    V1D,
    SERV,
    VPOL,
    HPOL,
    PHASE,
    LINES,
];
pub const PHASE: Field = crate::pin_checks::whole(HPOS);
pub const LINES: Field = crate::pin_checks::whole(VBLANK);

/// The model's counters, each with the clocks in which it shows a fault on the slowest format.
pub const COUNTERS: &[(&str, u64)] = &[
    ("soft start", 60 * 764),
    ("lock", 32 * 764),
    ("equalising filter", 764),
    ("vertical blank", 40 * 764),
    ("flyback width", 4 * 764),
    ("flyback timeout", 4 * 764),
    ("scan loss", 480_000),
    ("vertical oscillator", 400_000),
];
