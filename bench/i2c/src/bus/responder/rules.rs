//! The rules' names.

pub const T_LOW: &str = "t_low";
pub const T_HIGH: &str = "t_high";
pub const T_SU_DAT: &str = "t_su_dat";
pub const T_HD_STA: &str = "t_hd_sta";
pub const T_SU_STA: &str = "t_su_sta";
pub const T_SU_STO: &str = "t_su_sto";
pub const T_BUF: &str = "t_buf";
pub const F_SCL: &str = "f_scl";
pub const SDA_STABLE: &str = "sda_stable";
pub const SDA_RELEASED: &str = "sda_released";
pub const START_FIRST: &str = "start_first";
pub const STRETCH_HONOURED: &str = "stretch_honoured";
pub const STOP_AFTER_NACK: &str = "stop_after_nack";
pub const READ_ENDS_WITH_NACK: &str = "read_ends_with_nack";
pub const QUIET_IN_RESET: &str = "quiet_in_reset";
pub const ALL_STOPPED: &str = "all_stopped";
pub const ALL: [&str; 16] = [
    T_LOW,
    T_HIGH,
    T_SU_DAT,
    T_HD_STA,
    T_SU_STA,
    T_SU_STO,
    T_BUF,
    F_SCL,
    SDA_STABLE,
    SDA_RELEASED,
    START_FIRST,
    STRETCH_HONOURED,
    STOP_AFTER_NACK,
    READ_ENDS_WITH_NACK,
    QUIET_IN_RESET,
    ALL_STOPPED,
];
