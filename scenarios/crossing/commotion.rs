//! The bus is never idle, while each input and both resets go their own ways. The model judges it all.
//!
//! It comes in spells. Each keeps some fields and pins as they are, so that timers run out and latches stay set, and
//! changes the others all the time. Any two or three conditions thus meet soon.

use super::Rng;
use super::between_edges::{Snapshot, forbid_changes_at_the_fall};
use super::traffic::Traffic;
use super::waves::{Player, Wave, any_size};
use crate::stimulus::Stimulus;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::Field;
use std::cell::Cell;
use std::ops::RangeInclusive;

pub type Waves = Vec<(&'static str, Wave)>;

pub struct Commotion {
    pub chip: &'static Stimulus,
    /// Values that keep the chip's work in sight. Most spells hold to each.
    pub in_sight: &'static [(Field, RangeInclusive<u8>)],
    /// Inputs that the chip can work with. The others are at 0.
    pub video: fn(&mut Rng) -> Waves,
    /// How many spells there are of each length, in clocks.
    pub spells: &'static [(usize, u64)],
    /// Fields and pins that stay in sight and regular throughout, for a slow latch. If there are any, the only reset
    /// comes at the end, and the alarms are always restless.
    pub steady: &'static [&'static str],
}

/// What a spell does to a pin.
#[derive(Clone, Copy)]
enum Role {
    Regular,
    Held(u64),
    Restless,
}

/// An event's chance at each transfer is one in so many. With 0 it never comes.
fn rarity(rng: &mut Rng, spells_in_eight: u32, range: RangeInclusive<u64>) -> u32 {
    if rng.random_ratio(spells_in_eight, 8) { any_size(rng, range) as u32 } else { 0 }
}

fn comes(rng: &mut Rng, rarity: u32) -> bool {
    rarity > 0 && rng.random_ratio(1, rarity)
}

impl Commotion {
    pub async fn play(&self, rig: &Rig) -> Result<()> {
        forbid_changes_at_the_fall();
        let pins = self.chip.inputs.iter().copied().chain(self.chip.video_pins.iter().map(|name| (*name, 1)));
        let players: Vec<Player> = pins.map(|(name, most)| Player::new(name, most)).collect();
        let mut rng = rng();
        for length in self.spells.iter().flat_map(|&(count, length)| std::iter::repeat_n(length, count)) {
            let roles = players.iter().map(|player| (player, self.role(player, &mut rng))).collect();
            let spell = Spell { commotion: self, rig, roles, end: cycle() + length, was_reset: Cell::new(false) };
            spell.play(&mut rng).await?;
        }
        check_reset_with_no_clock(rig, players.iter()).await
    }

    fn role(&self, player: &Player, rng: &mut Rng) -> Role {
        let is_alarm = self.chip.alarms.contains(&player.name);
        match rng.random_range(0..if is_alarm { 24 } else { 16 }) {
            _ if self.steady.contains(&player.name) => Role::Regular,
            _ if is_alarm && !self.steady.is_empty() => Role::Restless,
            0 => Role::Held(0),
            1..=2 => Role::Held(rng.random_range(1..=player.most)),
            3..=8 => Role::Restless,
            _ => Role::Regular,
        }
    }
}

/// The outputs must be those of a reset with a clock, which the scoreboard checks.
async fn check_reset_with_no_clock(rig: &Rig, players: impl Iterator<Item = &Player>) -> Result<()> {
    players.for_each(|player| player.freeze(10));
    Clock::MAIN.stop();
    delay(ns(100)).await;
    rig.set_reset(true);
    delay(ns(100)).await;
    let unclocked = Snapshot::take();
    Clock::MAIN.start();
    clocks(8).await;
    unclocked.check("in a reset with no clock")?;
    rig.set_reset(false);
    Ok(())
}

struct Spell<'a> {
    commotion: &'a Commotion,
    rig: &'a Rig,
    roles: Vec<(&'a Player, Role)>,
    end: u64,
    was_reset: Cell<bool>,
}

impl Spell<'_> {
    async fn play(&self, rng: &mut Rng) -> Result<()> {
        let Commotion { chip, in_sight, steady, .. } = *self.commotion;
        let in_sight = in_sight.iter().filter(|(field, _)| steady.contains(&field.name) || rng.random_ratio(5, 6));
        let (in_sight, may_reset) = (in_sight.cloned().collect(), steady.is_empty());
        let mut traffic = Traffic::new(chip, in_sight, may_reset && rng.random_ratio(3, 8), rng);
        let (retunings, resets) = (rarity(rng, 5, 2..=30), rarity(rng, if may_reset { 3 } else { 0 }, 4..=60));
        let mut video = (self.commotion.video)(rng);
        self.start_pins(&video, rng);
        if may_reset && rng.random() {
            check_reset_with_no_clock(self.rig, self.roles.iter().map(|(player, _)| *player)).await?;
        }
        traffic.set_up(self.rig, true).await;

        let mut own_rng = neckboard_bench::rng();
        let transfers = async {
            while cycle() < self.end {
                if comes(rng, retunings) {
                    video = (self.commotion.video)(rng);
                    self.start_pins(&video, rng);
                }
                if comes(rng, 4 * resets) {
                    self.start_behind_a_reset(&traffic, rng).await;
                }
                if (self.was_reset.take() | traffic.take_soft_reset()) && rng.random_ratio(7, 8) {
                    self.set_up_again(&mut traffic, &video, rng).await;
                }
                self.stir(&video, rng);
                traffic.transfer(self.rig, rng).await;
            }
            traffic.end(self.rig).await;
        };
        join!(transfers, self.reset_now_and_then(resets, &mut own_rng));
        Ok(())
    }

    fn regular(video: &Waves, player: &Player) -> Wave {
        video.iter().find(|(name, _)| *name == player.name).map_or(Wave::Level(0), |(_, wave)| *wave)
    }

    fn start_pins(&self, video: &Waves, rng: &mut Rng) {
        for &(player, role) in &self.roles {
            let wave = if let Role::Held(value) = role { Wave::Level(value) } else { Self::regular(video, player) };
            player.play(wave, if rng.random() { 0 } else { any_size(rng, 1..=40) });
        }
    }

    /// Gives some restless pins another wave, from some moment of the coming transfer.
    fn stir(&self, video: &Waves, rng: &mut Rng) {
        let (transfer, longest) = (self.commotion.chip.clock_hz / 12_000, 8 * self.commotion.chip.line_clocks);
        for (player, _) in self.roles.iter().filter(|(_, role)| matches!(role, Role::Restless)) {
            let (high, low) = (any_size(rng, 1..=longest), any_size(rng, 4..=longest));
            let wave = match rng.random_range(0..24) {
                0..=2 => Self::regular(video, player),
                3..=4 => Wave::Level(rng.random_range(0..=player.most)),
                5 => Wave::Train { width: high, every: high + low },
                6..=7 => Wave::Noise { high, low },
                _ => continue,
            };
            player.play(wave, rng.random_range(0..transfer));
        }
    }

    /// As firmware would. Some pins may wake only later.
    async fn set_up_again(&self, traffic: &mut Traffic, video: &Waves, rng: &mut Rng) {
        let late = self.roles.iter().filter(|(_, role)| !matches!(role, Role::Held(_)) && rng.random_ratio(1, 4));
        let late: Vec<&Player> = late.map(|(player, _)| *player).collect();
        late.iter().for_each(|player| player.play(Wave::Level(0), 0));
        traffic.set_up(self.rig, rng.random()).await;
        for player in late {
            player.play(Self::regular(video, player), any_size(rng, 1..=8 * self.commotion.chip.line_clocks));
        }
    }

    /// The next START then comes in the first clocks after it.
    async fn start_behind_a_reset(&self, traffic: &Traffic, rng: &mut Rng) {
        traffic.end(self.rig).await;
        self.pulse_reset(rng).await;
        clocks(rng.random_range(0..6)).await;
    }

    async fn reset_now_and_then(&self, rarity: u32, rng: &mut Rng) {
        let mean = u64::from(rarity) * self.commotion.chip.clock_hz / 10_000;
        while let Some(wait) =
            (mean > 0).then(|| rng.random_range(1..2 * mean)).filter(|wait| cycle() + wait < self.end)
        {
            clocks(wait).await;
            if rng.random() { self.pulse_reset(rng).await } else { self.reset_with_no_clock().await }
        }
    }

    async fn pulse_reset(&self, rng: &mut Rng) {
        self.rig.set_reset(true);
        clocks(any_size(rng, 1..=20)).await;
        self.rig.set_reset(false);
        self.was_reset.set(true);
    }

    /// A flop that waits for a clock to reset keeps its value, which shows afterwards.
    async fn reset_with_no_clock(&self) {
        Clock::MAIN.stop();
        for asserted in [true, false] {
            delay(ns(100)).await;
            self.rig.set_reset(asserted);
        }
        delay(ns(100)).await;
        Clock::MAIN.start();
        self.was_reset.set(true);
    }
}
