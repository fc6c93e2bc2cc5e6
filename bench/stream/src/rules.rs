//! The rules' names, and their timeout.

pub(crate) const VALID_HELD: &str = "valid_held";
pub(crate) const PAYLOAD_STABLE: &str = "payload_stable";
pub(crate) const QUIET_IN_RESET: &str = "quiet_in_reset";
pub(crate) const ALL_SENT: &str = "all_sent";
pub(crate) const ALL_TAKEN: &str = "all_taken";
pub(crate) const READY_IN_TIME: &str = "ready_in_time";
pub(crate) const WORD_IN_TIME: &str = "word_in_time";
pub(crate) const PACKET_ENDS: &str = "packet_ends";
pub(crate) const ALL: [&str; 8] =
    [VALID_HELD, PAYLOAD_STABLE, QUIET_IN_RESET, ALL_SENT, ALL_TAKEN, READY_IN_TIME, WORD_IN_TIME, PACKET_ENDS];

/// In clocks. Far longer than a bus's, as a design may compute for long between two words.
pub(crate) const DEFAULT_TIMEOUT: u64 = 1_000_000;
