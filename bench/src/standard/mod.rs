//! Scenarios and coverage that suit any I²C slave with a register map.

pub(crate) mod bus;
pub(crate) mod coverage;
pub(crate) mod registers;
