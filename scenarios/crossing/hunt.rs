//! Lies in wait for a rare moment of the chip's, and brings a bus byte, edges and perhaps a reset to that clock.

use super::bus_timing::filter_samples;
use super::cast::Cast;
use super::chance::{Rng, any_size};
use super::omens::{Omen, omens};
use super::resets::Resets;
use super::waves::Player;
use neckboard_bench::prelude::*;
use std::collections::BTreeMap;

/// The clocks from the moment that an event misses it by, plus 2.
const SCATTER: [u64; 16] = [0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4];

fn near(moment: u64, rng: &mut Rng) -> u64 {
    moment + SCATTER[rng.random_range(0..SCATTER.len())] - 2
}

pub struct Hunter<'a> {
    cast: &'a Cast,
    resets: &'a Resets<'a>,
    line: u64,
    /// How often each omen has been struck.
    bag: BTreeMap<&'static str, u64>,
    /// The longest wait for a moment, and after it. With 0 there is no hunt.
    pub patience: u64,
}

impl<'a> Hunter<'a> {
    pub fn new(cast: &'a Cast, resets: &'a Resets<'a>, line: u64) -> Self {
        Self { cast, resets, line, bag: BTreeMap::new(), patience: 0 }
    }

    /// Returns when SCL must fall for its event to meet the moment.
    pub async fn stalk(&mut self, rng: &mut Rng) {
        let (began, patience) = (cycle(), any_size(rng, self.line / 4..=self.patience));
        while cycle() < began + 2 * patience {
            if let Some((omen, moment)) = self.choose(cycle() - began, patience, rng) {
                *self.bag.entry(omen.name).or_default() += 1;
                return self.strike(&omen, moment, rng).await;
            }
            clocks(rng.random_range(1..=self.line / 4)).await;
        }
    }

    /// The more often an omen has been struck, the longer it is passed over in the hope of a rarer one.
    fn choose(&self, waited: u64, patience: u64, rng: &mut Rng) -> Option<(Omen, u64)> {
        let (soonest, most) = (cycle() + filter_samples() + 2, self.bag.values().copied().max().unwrap_or(0));
        let struck = |omen: &Omen| self.bag.get(omen.name).copied().unwrap_or(0);
        let timed = omens().into_iter().filter_map(|omen| {
            let next_edge = |&(pin, level)| self.cast.player(pin).next_edge(level);
            let moment = omen.cycle.or_else(|| omen.edges.first().and_then(next_edge))?;
            Some((omen, moment))
        });
        timed
            .filter(|(omen, moment)| {
                (soonest..soonest + patience).contains(moment)
                    && struck(omen) * patience <= waited * most + most * patience / 4
            })
            .min_by_key(|(omen, _)| struck(omen) + rng.random_range(0..=most / 4))
    }

    async fn strike(&self, omen: &Omen, moment: u64, rng: &mut Rng) {
        let crowd = [0.0, 0.08, 0.2][rng.random_range(0..3)];
        for player in self.cast.free_players() {
            match omen.edges.iter().find(|(pin, _)| *pin == player.name) {
                Some(&(_, level)) => self.bring_edge(player, level, moment, omen, rng),
                None if rng.random_bool(crowd) => {
                    let at = near(moment, rng);
                    if rng.random() || !player.move_edge(rng.random_range(0..2), at, 0) {
                        self.poke(player, at, rng);
                    }
                }
                None => {}
            }
        }
        if rng.random_ratio(1, 24) {
            // Far enough to meet what the moment shows at the pins.
            clocks(moment - 2 + rng.random_range(0..7) - cycle()).await;
            return self.resets.either(rng).await;
        }
        clocks(near(moment, rng) - (filter_samples() - 1) - cycle()).await;
    }

    /// Keeps the edge away until the moment, and mostly has it come then.
    fn bring_edge(&self, player: &Player, level: u64, moment: u64, omen: &Omen, rng: &mut Rng) {
        let comes_first = player.next_edge(level).is_some_and(|edge| edge < moment);
        let at = match rng.random_range(0..4) {
            _ if omen.cycle.is_none() && player.next_edge(level) == Some(moment) => moment,
            0 if comes_first => moment + any_size(rng, 2..=2 * self.line),
            0 => return,
            _ => near(moment, rng),
        };
        if !player.move_edge(level, at, rng.random_range(0..2) * rng.random_range(0..8)) {
            self.poke(player, at, rng);
        } else if rng.random_ratio(1, 6) {
            // The pulse is then a clock or two long.
            player.poke(1, at + rng.random_range(1..=2) - cycle(), any_size(rng, 1..=self.line / 2));
        }
    }

    fn poke(&self, player: &Player, at: u64, rng: &mut Rng) {
        let longest = if rng.random() { 2 } else { self.patience };
        player.poke(rng.random_range(1..=player.most), at - cycle(), any_size(rng, 1..=longest));
    }
}
