//! AXI4-Lite.
//!
//! Besides the rules of every [`Monitor`], which hold for each of the five channels, it has these:
//!
//! | Rule | Says |
//! |---|---|
//! | `response_requested` | RVALID comes in a cycle after its address was taken, and BVALID after both address and data were |
//! | `no_exokay` | No response is EXOKAY |

mod checker;
mod master;
mod memory;
mod pins;
mod response;

pub use crate::agent::api::*;
pub use pins::Pins;
