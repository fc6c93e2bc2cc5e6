//! Checks: the scoreboard, temporal assertions and functional coverage.

mod cover;
mod expected;
mod property;
mod scoreboard;

pub use crate::notes::{at_end, explain_failure, save_artifact, warn};
pub use cover::{Covergroup, Cross, Point};
pub use expected::Expected;
pub use property::Property;
pub(crate) use scoreboard::expect_since;
pub use scoreboard::{because, check_eq, check_range, count, expect, fail, fail_at, waive};
