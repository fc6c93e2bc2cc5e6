//! The rules' names.

pub(crate) const PARITY: &str = "parity";
pub(crate) const STOP_BIT: &str = "stop_bit";
pub(crate) const BIT_TIME: &str = "bit_time";
pub(crate) const FALSE_START: &str = "false_start";
pub(crate) const IDLE_IN_RESET: &str = "idle_in_reset";
pub(crate) const FRAME_IN_TIME: &str = "frame_in_time";
pub(crate) const ALL_FINISHED: &str = "all_finished";
pub(crate) const ALL_TAKEN: &str = "all_taken";
pub(crate) const ALL_SENT: &str = "all_sent";
pub(crate) const ALL: [&str; 9] =
    [PARITY, STOP_BIT, BIT_TIME, FALSE_START, IDLE_IN_RESET, FRAME_IN_TIME, ALL_FINISHED, ALL_TAKEN, ALL_SENT];
