//! Mode bits, inputs and both resets, brought at random moments to counters that are running.

mod between_edges;
mod bus_timing;
mod cast;
mod chance;
mod commotion;
mod cover;
mod hunt;
mod manner;
mod omens;
mod races;
mod resets;
mod settings;
mod spells;
mod traffic;
mod waves;

pub use between_edges::{Snapshot, VIDEO_INPUTS, VIDEO_OUTPUTS, rise, stand};
pub use bus_timing::{any_timing, filter_samples, hold_answers_to_fast_mode, hold_clocks, hurried, ring, time};
pub use cast::Waves;
pub use chance::{Rng, any_size};
pub use commotion::Commotion;
pub use cover::Crossing;
pub use omens::{Edge, Omen, foresee_with};
pub use races::{Action, Moment, Train, point_at};
pub use spells::{BUSY, Spells, hunt};
pub use waves::{Sight, Wave};
