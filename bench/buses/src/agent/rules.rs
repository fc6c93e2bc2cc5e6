//! The names of the rules that more than one bus has.

pub const VALID_HELD: &str = "valid_held";
pub const PAYLOAD_STABLE: &str = "payload_stable";
pub const QUIET_IN_RESET: &str = "quiet_in_reset";
pub const ANSWERED_IN_TIME: &str = "answered_in_time";
pub const ALL_ANSWERED: &str = "all_answered";
pub const ADDRESS_ALLOWED: &str = "address_allowed";
pub const WRITTEN_BEFORE_READ: &str = "written_before_read";
/// APB cannot break it.
pub const RESPONSE_REQUESTED: &str = "response_requested";

pub const OF_EVERY_BUS: [&str; 7] =
    [VALID_HELD, PAYLOAD_STABLE, QUIET_IN_RESET, ANSWERED_IN_TIME, ALL_ANSWERED, ADDRESS_ALLOWED, WRITTEN_BEFORE_READ];
