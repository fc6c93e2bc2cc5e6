//! The mode fields, and the counters that they are crossed with.

use super::reg::*;
use neckboard_bench::regs::Field;

pub const MODES: &[Field] = &[
    OCPSC, TST1, TST0, BCSC1, BCWIDTH, BCEDGE, BCSC0, ASTBY, ABLEN, TST2, MOD, SWBLK, BLKPOL, PASTBY, TST4, TST3, BW,
    VIP, IBOF, IBLRG, PBGEN, PBINS, PBCRST, PBBRIG, PBVIVEN, PBVIVAM, PBVIVTC,
];

/// The model's counters, each with the clocks in which it shows a fault.
pub const COUNTERS: &[(&str, u64)] = &[("input clamp", 16), ("output clamp", 16), ("sync level", 2048)];
