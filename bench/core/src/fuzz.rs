//! What `scripts/fuzz` calls. Any result will do, short of a panic, a hang or unbounded memory.

use crate::regress::testplan::Testplan;
use crate::regress::waivers::Waiver;

/// Reads it as a testplan, and as waivers that are then applied.
pub fn tables(file: &[u8]) {
    let (text, mut plan) = (String::from_utf8_lossy(file), Testplan::default());
    plan.add("t", &text);
    plan.problems(&["counts"].into(), &Default::default());
    for waiver in Waiver::parse("w", &text).unwrap_or_default() {
        waiver.covers("counter", "toggle", "counter.u_count.unused_bits_of_the_count_q[12]");
    }
}
