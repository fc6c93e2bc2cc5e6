//! The free-run frequencies, and the capture range around them.

use std::ops::RangeInclusive;

/// The free-run lines in clocks, in the order of Table 1.
pub const FREE_RUN: [u64; 7] = [764, 427, 382, 355, 317, 266, 250];

/// The offset from the free-run frequency, in thousandths, within which the chip must lock.
pub const MUST_LOCK: u64 = 58;

/// The offset beyond which it must not.
pub const MAY_LOCK: u64 = 62;

/// How far one period may stray from a range and still be jitter, in clocks.
pub const JITTER: u64 = 8;

/// The row of Table 1 that the FREQ pins select.
pub fn row(freq1: u8, freq2: u8) -> usize {
    match (freq1, freq2) {
        (0, 0) => 1,
        (0, 1) => 3,
        (0, _) => 2,
        (1, 0) => 4,
        (1, 1) => 6,
        (1, _) => 5,
        _ => 0,
    }
}

/// The whole numbers of clocks that are within `offset` thousandths of the frequency of a stretch
/// that would take `nominal` clocks at free run.
pub fn within(nominal: u64, offset: u64) -> RangeInclusive<u64> {
    (nominal * 1000).div_ceil(1000 + offset)..=nominal * 1000 / (1000 - offset)
}

/// Like [`within`], with `slack` more clocks at each end. Sampling the edges needs one.
pub fn near(nominal: u64, offset: u64, slack: u64) -> RangeInclusive<u64> {
    let range = within(nominal, offset);
    range.start() - slack..=range.end() + slack
}
