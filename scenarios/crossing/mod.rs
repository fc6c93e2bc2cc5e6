//! Mode bits, inputs and both resets, brought at random moments to counters that are running.

mod cover;
mod episodes;
mod races;

pub use cover::Crossing;
pub use episodes::{Rng, Situation};
pub use races::{Action, Moment, Train};
