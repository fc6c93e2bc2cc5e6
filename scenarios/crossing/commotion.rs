//! The bus is seldom idle, while each input and both resets go their own ways. The model judges it all.
//!
//! It comes in spells. Each leaves most fields and pins as they are, so that timers run out and latches stay set, and
//! changes a few all the time. Any two or three conditions thus meet soon.

use super::between_edges::forbid_changes_at_the_fall;
use super::bus_timing::hold_answers_to_fast_mode;
use super::cast::{Cast, Waves};
use super::chance::{Rarity, Rng, any_size};
use super::hunt::Hunter;
use super::manner::Manner;
use super::resets::Resets;
use super::settings::{InSight, Settings};
use super::spells::Spells;
use super::traffic::Traffic;
use super::waves::Sight;
use crate::stimulus::Stimulus;
use neckboard_bench::prelude::*;
use std::rc::Rc;

pub struct Commotion {
    pub chip: &'static Stimulus,
    /// Values that keep the chip's work in sight. Most spells hold to each.
    pub in_sight: &'static [InSight],
    /// Pins that hide some of it until a reset. Half of the rounds leave them alone.
    pub maskers: &'static [&'static str],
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
        let (chip, cast, mut rng) = (self.chip, &Cast::new(self.chip, &sight), rng());
        let resets = &Resets::new(rig, cast);
        hold_answers_to_fast_mode().expect("it has a bus");
        let (manner, settings) =
            (Manner::new(rig, chip, cast, Hunter::new(cast, resets, chip.line_clocks)), Settings::new(chip));
        let traffic = Traffic { map: chip.map, manner, settings, oddities: Rarity(0) };
        let mut stage = Stage { commotion: self, cast, traffic, resets };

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
            cast.spared.set(if rng.random() { self.maskers } else { &[] });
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
    cast: &'a Cast,
    traffic: Traffic<'a>,
    resets: &'a Resets<'a>,
}

impl Stage<'_> {
    async fn spell(&mut self, spell: &Spells, is_first: bool, end: u64, lull: Option<u64>, rng: &mut Rng) {
        let Self { commotion, cast, resets, .. } = *self;
        let (chip, unrest) = (commotion.chip, [0.08, 0.15, 0.3, 0.5][rng.random_range(0..4)]);
        let is_free = spell.steady.is_empty() && spell.still.is_empty();
        let upset = if is_free { 0.6 * unrest } else { 0.0 };

        let is_hunt = spell.hunt.is_some();
        cast.recast(spell, if is_hunt { unrest / 5.0 } else { unrest }, rng);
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
        if let Some(hunt) = spell.hunt {
            self.traffic.settings.focus(hunt.fields, rng);
        }
        self.traffic.oddities = Rarity::draw(rng, 1.3 - spell.hurry.max(0.3), 1..=8);

        let [retunings, restarts] = [2..=12, 2..=20].map(|range| Rarity::draw(rng, upset, range));
        let (wiggles, gaps) = (Rarity::draw(rng, 0.5, 2..=20), Rarity::draw(rng, 0.7, 1..=6));
        let (mut lull, lull_from) = (lull, end - rng.random_range(spell.clocks / 3..=spell.clocks));
        let (mut own_rng, last_reset, mut end) = (neckboard_bench::rng(), end, end);
        let transfers = async {
            while cycle() < end || lull.or(self.traffic.manner.lull).is_some() {
                if let Some(lull) = lull.take_if(|_| cycle() >= lull_from) {
                    (self.traffic.manner.lull, end) = (Some(lull), end + lull);
                }
                if retunings.comes(rng) && !is_hunt {
                    cast.tune((commotion.video)(rng), rng);
                }
                if restarts.comes(rng) && rng.random_ratio(1, 4) && !is_hunt {
                    // The next START then comes in the first clocks after it.
                    self.traffic.manner.stop(rng).await;
                    resets.either(rng).await;
                    clocks(rng.random_range(0..6)).await;
                }
                self.set_up(rng).await;
                cast.stir(rng);
                if spell.is_quiet {
                    self.traffic.manner.stop(rng).await;
                    clocks(end.saturating_sub(cycle())).await;
                    break;
                }
                let status = chip.status.map(|status| status.address);
                if let Some(hunt) = spell.hunt {
                    self.traffic.strike(hunt.patience, status, rng).await;
                    if rng.random_ratio(1, 3) {
                        // The next strike could hide what this one has done.
                        self.set_up(rng).await;
                        clocks(any_size(rng, chip.line_clocks..=hunt.patience)).await;
                    }
                    continue;
                }
                self.traffic.transfer(status, rng).await;
                if gaps.comes(rng) {
                    self.traffic.manner.rest(rng).await;
                }
            }
        };
        let others = async {
            let (rng, turn) = (&mut own_rng, chip.line_clocks);
            while let Some(wait) = Some(rng.random_range(1..turn)).filter(|wait| cycle() + wait < last_reset) {
                clocks(wait).await;
                if restarts.comes(rng) && !is_hunt {
                    resets.either(rng).await;
                } else if wiggles.comes(rng) && !spell.is_quiet && !is_hunt {
                    resets.wiggle(rng).await;
                }
            }
        };
        join!(transfers, others);
    }

    async fn reset_somehow(&mut self, rng: &mut Rng) {
        match (rng.random_range(0..4), self.commotion.chip.map.soft_reset) {
            (0, Some(field)) => self.traffic.send_write(field.register.address, &[field.mask], rng).await,
            _ => self.resets.either(rng).await,
        }
        self.resets.has_come.set(true);
    }

    /// Writes what the spell or a reset has made due.
    async fn set_up(&mut self, rng: &mut Rng) {
        if self.resets.has_come.take() | std::mem::take(&mut self.traffic.settings.was_reset) {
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
