//! Agents for AXI4-Lite, APB and Wishbone.
//!
//! One [`Master`], one [`Memory`] and one [`Monitor`] serve all three: the pins that they are given choose the
//! protocol. Each works on the clock that is current when it is made, and can be called from any. Each protocol's
//! module lists its rules, and exports everything here.

mod agent;
pub mod apb;
pub mod axi_lite;
pub mod wishbone;

pub use agent::api::*;
