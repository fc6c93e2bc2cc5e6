//! The rules' names.

pub(crate) const VALID_HELD: &str = "valid_held";
pub(crate) const PAYLOAD_STABLE: &str = "payload_stable";
pub(crate) const QUIET_IN_RESET: &str = "quiet_in_reset";
pub(crate) const ALL_SENT: &str = "all_sent";
pub(crate) const ALL_TAKEN: &str = "all_taken";
pub(crate) const ALL: [&str; 5] = [VALID_HELD, PAYLOAD_STABLE, QUIET_IN_RESET, ALL_SENT, ALL_TAKEN];
