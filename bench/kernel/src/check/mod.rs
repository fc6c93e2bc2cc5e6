//! Checks: the scoreboard, temporal assertions and functional coverage.

mod cover;
mod expected;
mod property;
mod rules;
mod scoreboard;

#[doc(hidden)]
pub use {crate::kernel::Lag, scoreboard::expect_lagging};

pub use crate::run_record::{at_end, explain_failure, save_artifact, take_warnings, warn};
pub use cover::{Covergroup, Cross, Point};
pub use expected::Expected;
pub use property::Property;
pub use rules::Rules;
pub use scoreboard::{because, check_eq, check_range, count, expect, expect_since, fail, fail_at, waive};
