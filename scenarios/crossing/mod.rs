//! Mode bits, inputs and both resets, brought at random moments to counters that are running.

mod between_edges;
mod commotion;
mod cover;
mod episodes;
mod races;
mod traffic;
mod waves;

pub use between_edges::Snapshot;
pub use commotion::{Commotion, Waves};
pub use cover::Crossing;
pub use episodes::{Rng, Situation};
pub use races::{Action, Moment, Train};
pub use waves::{Wave, any_size};
