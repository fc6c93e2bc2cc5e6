//! Drawing sizes, and how often things happen.

use neckboard_bench::prelude::*;
use std::ops::RangeInclusive;

pub type Rng = rand_chacha::ChaCha8Rng;

/// Numbers of every size alike, and often one near a power of two.
pub fn any_size(rng: &mut Rng, range: RangeInclusive<u64>) -> u64 {
    let (least, most) = (*range.start() as f64, (*range.end() + 1) as f64);
    let size = (rng.random_range(least.ln()..most.ln()).exp() as u64).clamp(*range.start(), *range.end());
    let near_a_power = (size.next_power_of_two() + rng.random_range(0..4)).saturating_sub(2);
    if range.contains(&near_a_power) && rng.random_ratio(1, 4) { near_a_power } else { size }
}

/// An event's chance at each turn is one in so many. With 0 it never comes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rarity(pub u32);

impl Rarity {
    /// With that chance, one from the range.
    pub fn draw(rng: &mut Rng, chance: f64, range: RangeInclusive<u64>) -> Self {
        Self(if rng.random_bool(chance) { any_size(rng, range) as u32 } else { 0 })
    }

    pub fn comes(self, rng: &mut Rng) -> bool {
        self.0 > 0 && rng.random_ratio(1, self.0)
    }
}
