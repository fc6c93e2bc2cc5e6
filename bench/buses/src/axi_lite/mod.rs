//! AXI4-Lite.
//!
//! Besides the rules of every [`Monitor`], which hold for each of the five channels, it has these:
//!
//! | Rule | Says |
//! |---|---|
//! | `response_requested` | RVALID comes in a cycle after its address was taken, and BVALID after both address and data were |
//! | `no_exokay` | No response is EXOKAY |
//! | `response_taken` | The master takes a response within the timeout |
//! | `valids_independent` | While AWVALID or WVALID waits, the other comes within the timeout. If this is waived, a [`Memory`] does not wait for both |
//!
//! If a design has kept the bus waiting in one of those two ways for 100 clocks when the scenario ends, the rule fails
//! too. It only warns if the design has done its part before.

mod checker;
mod master;
mod memory;
mod pins;
mod response;

pub use crate::agent::api::*;
pub use pins::Pins;
