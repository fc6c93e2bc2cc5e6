//! Wishbone, classic or pipelined.
//!
//! Besides the rules of every [`Monitor`], it has these:
//!
//! | Rule | Says |
//! |---|---|
//! | `stb_in_cyc` | STB is high only while CYC is |
//! | `cyc_held` | CYC stays high until every request is answered, or one is with ERR |
//! | `response_requested` | Each ACK or ERR answers a request |
//! | `one_response` | ACK and ERR are not high together. If this is waived, ERR wins |

mod checker;
mod master;
mod memory;
mod pins;

pub use crate::agent::api::*;
pub use pins::Pins;
