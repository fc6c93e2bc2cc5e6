//! The bus is seldom idle, while each input and both resets go their own ways. The model judges it all.
//!
//! It comes in spells. Each leaves most fields and pins as they are, so that timers run out and latches stay set, and
//! changes a few all the time. Any two or three conditions thus meet soon.

use super::between_edges::{forbid_changes_at_the_fall, reset_with_no_clock, wiggle_with_no_clock};
use super::bus_timing::hold_answers_to_fast_mode;
use super::cast::{Cast, Waves};
use super::chance::{Rarity, Rng, any_size};
use super::manner::Manner;
use super::settings::{InSight, Settings};
use super::spells::Spells;
use super::traffic::Traffic;
use super::waves::Sight;
use crate::stimulus::Stimulus;
use neckboard_bench::prelude::*;
use std::cell::Cell;
use std::rc::Rc;

pub struct Commotion {
    pub chip: &'static Stimulus,
    /// Values that keep the chip's work in sight. Most spells hold to each.
    pub in_sight: &'static [InSight],
    pub video: fn(&mut Rng) -> Waves,
    /// A round begins with new video and settings, and with this chance of a reset.
    pub fresh_start: f64,
    pub round: &'static [Spells],
    pub rounds: usize,
    /// How often nearly everything stands still until a counter of so many bits has nearly wrapped.
    pub lulls: &'static [(usize, u32)],
}

impl Commotion {
    pub async fn play(&self, rig: &Rig) -> Result<()> {
        self.play_with(rig, Rc::new(|| None)).await
    }

    pub async fn play_with(&self, rig: &Rig, sight: Sight) -> Result<()> {
        forbid_changes_at_the_fall();
        let (chip, cast, was_reset, mut rng) = (self.chip, &Cast::new(self.chip, &sight), &Cell::new(false), rng());
        hold_answers_to_fast_mode().expect("it has a bus");
        let (manner, settings) = (Manner::new(rig, chip, cast), Settings::new(chip));
        let traffic = Traffic { map: chip.map, manner, settings, oddities: Rarity(0) };
        let mut stage = Stage { commotion: self, rig, cast, traffic, was_reset };

        let spells: Vec<&Spells> = self.round.iter().flat_map(|kind| std::iter::repeat_n(kind, kind.count)).collect();
        let mut lulls = vec![None; self.rounds * spells.len()];
        for bits in self.lulls.iter().flat_map(|&(count, bits)| std::iter::repeat_n(bits, count)) {
            let early = if rng.random() { 0 } else { rng.random_range(0..chip.line_clocks) };
            let spell = rng.random_range(0..lulls.len());
            lulls[spell] = lulls[spell].max(Some((1 << bits) - early));
        }
        for lulls in lulls.chunks(spells.len()) {
            // A spell that runs over takes from the next, so that each keeps its place in the round.
            let (mut end, is_whole) = (cycle(), rng.random::<bool>());
            let played = spells.iter().zip(lulls).filter(|(spell, _)| is_whole || !spell.is_optional);
            for (index, (spell, lull)) in played.enumerate() {
                end += spell.clocks;
                stage.spell(spell, index == 0, end, *lull, &mut rng).await;
                end += lull.unwrap_or(0);
            }
        }
        Ok(())
    }
}

struct Stage<'a> {
    commotion: &'a Commotion,
    rig: &'a Rig,
    cast: &'a Cast,
    traffic: Traffic<'a>,
    was_reset: &'a Cell<bool>,
}

impl Stage<'_> {
    async fn spell(&mut self, spell: &Spells, is_first: bool, end: u64, lull: Option<u64>, rng: &mut Rng) {
        let Self { commotion, rig, cast, was_reset, .. } = *self;
        let (chip, unrest) = (commotion.chip, [0.08, 0.15, 0.3, 0.5][rng.random_range(0..4)]);
        let is_free = spell.steady.is_empty() && spell.still.is_empty();
        let upset = if is_free { 0.6 * unrest } else { 0.0 };

        cast.recast(spell, unrest, rng);
        self.traffic.settings.has_soft_resets = rng.random_bool(upset);
        self.traffic.settings.redraw(spell, commotion.in_sight, if is_first { 1.0 } else { unrest }, unrest, rng);
        self.traffic.manner.hurry(rng);
        if is_first {
            cast.tune((commotion.video)(rng), rng);
            if rng.random_bool(commotion.fresh_start) {
                self.reset_somehow(rng).await;
            }
        }
        self.set_up(rng).await;
        self.traffic.manner.redraw(rng.random_bool(spell.hurry), is_free, rng);
        self.traffic.oddities = Rarity::draw(rng, 1.3 - spell.hurry.max(0.3), 1..=8);

        let [retunings, resets] = [2..=12, 2..=20].map(|range| Rarity::draw(rng, upset, range));
        let (wiggles, gaps) = (Rarity::draw(rng, 0.5, 2..=20), Rarity::draw(rng, 0.7, 1..=6));
        let (mut lull, lull_from) = (lull, end - rng.random_range(spell.clocks / 3..=spell.clocks));
        let (mut own_rng, last_reset, mut end) = (neckboard_bench::rng(), end, end);
        // A reset would change the outputs that a standing clock is watching.
        let is_upset = Cell::new(false);
        let transfers = async {
            while cycle() < end || lull.or(self.traffic.manner.lull).is_some() {
                if let Some(lull) = lull.take_if(|_| cycle() >= lull_from) {
                    (self.traffic.manner.lull, end) = (Some(lull), end + lull);
                }
                if retunings.comes(rng) {
                    cast.tune((commotion.video)(rng), rng);
                }
                if resets.comes(rng) && rng.random_ratio(1, 4) {
                    // The next START then comes in the first clocks after it.
                    self.traffic.manner.stop(rng).await;
                    if !is_upset.replace(true) {
                        pulse_reset(rig, was_reset, rng).await;
                        is_upset.set(false);
                    }
                    clocks(rng.random_range(0..6)).await;
                }
                self.set_up(rng).await;
                cast.stir(rng);
                if spell.is_quiet {
                    self.traffic.manner.stop(rng).await;
                    clocks(end.saturating_sub(cycle())).await;
                    break;
                }
                self.traffic.transfer(chip.status.map(|status| status.address), rng).await;
                if gaps.comes(rng) {
                    self.traffic.manner.rest(rng).await;
                }
            }
        };
        let others = async {
            let (rng, turn) = (&mut own_rng, chip.line_clocks);
            while let Some(wait) = Some(rng.random_range(1..turn)).filter(|wait| cycle() + wait < last_reset) {
                clocks(wait).await;
                if is_upset.replace(true) {
                    continue;
                }
                match (resets.comes(rng), rng.random()) {
                    (true, true) => pulse_reset(rig, was_reset, rng).await,
                    (true, false) => {
                        reset_with_no_clock(rig, cast, rng).await;
                        was_reset.set(true);
                    }
                    (false, _) if wiggles.comes(rng) && !spell.is_quiet => wiggle_with_no_clock(cast, rng).await,
                    (false, _) => {}
                }
                is_upset.set(false);
            }
        };
        join!(transfers, others);
    }

    async fn reset_somehow(&mut self, rng: &mut Rng) {
        match (rng.random_range(0..4), self.commotion.chip.map.soft_reset) {
            (0, Some(field)) => self.traffic.send_write(field.register.address, &[field.mask], rng).await,
            (0 | 1, _) => pulse_reset(self.rig, self.was_reset, rng).await,
            _ => reset_with_no_clock(self.rig, self.cast, rng).await,
        }
        self.was_reset.set(true);
    }

    /// Writes what the spell or a reset has made due.
    async fn set_up(&mut self, rng: &mut Rng) {
        if self.was_reset.take() | std::mem::take(&mut self.traffic.settings.was_reset) {
            self.traffic.settings.forget(rng);
            self.cast.wake_late(rng);
            if rng.random_ratio(1, 4) {
                // Whatever a reset has left behind shows before anything is written.
                return self.traffic.manner.rest(rng).await;
            }
        }
        self.traffic.set_up(rng).await;
    }
}

async fn pulse_reset(rig: &Rig, was_reset: &Cell<bool>, rng: &mut Rng) {
    rig.set_reset(true);
    clocks(any_size(rng, 1..=20)).await;
    rig.set_reset(false);
    was_reset.set(true);
}
