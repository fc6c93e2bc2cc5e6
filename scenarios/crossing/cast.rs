//! A chip's inputs, and the role that each has in a spell.

use super::bus_timing::filter_samples;
use super::chance::{Rarity, Rng, any_size};
use super::spells::Spells;
use super::waves::{Flaws, Player, Sight, Wave};
use crate::stimulus::Stimulus;
use neckboard_bench::prelude::*;
use neckboard_bench::rand::seq::IteratorRandom;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Inputs that a chip can work with. The others are at 0.
pub type Waves = Vec<(&'static str, Wave)>;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Regular, and never started again.
    Steady,
    Regular,
    Held,
    /// Held as it was.
    Still,
    Flawed,
    /// Regular, but it also changes on the very clock of a bus byte.
    Echoing,
    /// Regular, but it also changes late in a clock's low half.
    Late,
    /// It keeps taking up another wave.
    Restless,
}

impl Role {
    fn is_held(self) -> bool {
        matches!(self, Self::Held | Self::Still)
    }
}

pub struct Cast {
    chip: &'static Stimulus,
    players: Vec<(Player, Cell<Role>)>,
    video: RefCell<Waves>,
    echoes: Cell<Rarity>,
    /// Pins that stay regular for now.
    pub spared: Cell<&'static [&'static str]>,
}

impl Cast {
    pub fn new(chip: &'static Stimulus, sight: &Sight) -> Self {
        let pins = chip.inputs.iter().copied().chain(chip.video_pins.iter().map(|name| (*name, 1)));
        let players = pins.map(|(name, most)| (Player::new(name, most, Rc::clone(sight)), Cell::new(Role::Held)));
        Self {
            chip,
            players: players.collect(),
            video: RefCell::default(),
            echoes: Cell::default(),
            spared: Cell::default(),
        }
    }

    pub fn players(&self) -> impl Iterator<Item = &Player> {
        self.players.iter().map(|(player, _)| player)
    }

    pub fn player(&self, name: &str) -> &Player {
        self.players().find(|player| player.name == name).expect("the chip has that pin")
    }

    /// Those that the spell lets change.
    pub fn free_players(&self) -> impl Iterator<Item = &Player> {
        self.in_role(|role| !matches!(role, Role::Steady | Role::Still))
    }

    fn in_role(&self, wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = &Player> {
        self.players.iter().filter(move |(_, role)| wanted(role.get())).map(|(player, _)| player)
    }

    fn regular(&self, player: &Player) -> Wave {
        self.video.borrow().iter().find(|(name, _)| *name == player.name).map_or(Wave::Level(0), |(_, wave)| *wave)
    }

    /// Gives each pin its role. `unrest` is the chance that it is not regular.
    pub fn recast(&self, spells: &Spells, unrest: f64, rng: &mut Rng) {
        self.echoes.set(Rarity::draw(rng, 1.0, 1..=6));
        for (player, role) in &self.players {
            let is_train = matches!(self.regular(player), Wave::Train { .. });
            let new = match rng.random_range(0..9) {
                _ if spells.steady.contains(&player.name) => Role::Steady,
                _ if self.spared.get().contains(&player.name) => Role::Steady,
                _ if spells.still.contains(&player.name) => Role::Still,
                _ if !rng.random_bool(unrest) => Role::Regular,
                0..=1 => Role::Held,
                2..=4 if is_train => Role::Flawed,
                2 | 5 => Role::Echoing,
                6 => Role::Late,
                _ => Role::Restless,
            };
            let old = role.replace(new);
            player.set_flaws(if new == Role::Flawed { Flaws::draw(rng) } else { Flaws::default() });
            if new.is_held() {
                let any = if is_train { rng.random_range(0..2) } else { rng.random_range(1..=player.most) };
                player.play(Wave::Level(if new == Role::Still { player.pin.get() } else { any }), 0);
            } else if old.is_held() || old == Role::Restless {
                player.play(self.regular(player), any_size(rng, 1..=self.chip.line_clocks));
            }
        }
    }

    /// Starts other video, with its pins in step, a few clocks apart, or anywhere in a line.
    pub fn tune(&self, video: Waves, rng: &mut Rng) {
        self.video.replace(video);
        let spread = [0, 2, 40, self.chip.line_clocks][rng.random_range(0..4)];
        for player in self.in_role(|role| !role.is_held()) {
            player.play(self.regular(player), rng.random_range(0..=spread));
        }
    }

    /// Gives some restless pins another wave, from some moment of the coming transfer.
    pub fn stir(&self, rng: &mut Rng) {
        let longest = 4 * self.chip.line_clocks;
        for player in self.in_role(|role| role == Role::Restless) {
            let kind = rng.random_range(0..24);
            let mut size = |least| any_size(rng, least..=longest);
            let wave = match kind {
                0..=2 => self.regular(player),
                3..=4 => Wave::Level(rng.random_range(0..=player.most)),
                5 => {
                    let width = size(1);
                    Wave::Train { width, every: width + size(1) }
                }
                6..=7 => Wave::Noise { high: size(1), low: size(2) },
                _ => continue,
            };
            player.play(wave, rng.random_range(0..self.chip.line_clocks / 2));
        }
    }

    /// After a reset, some pins wake only later.
    pub fn wake_late(&self, rng: &mut Rng) {
        for player in self.in_role(|role| !role.is_held() && role != Role::Steady) {
            if rng.random_ratio(1, 6) {
                player.play(self.regular(player), any_size(rng, 1..=8 * self.chip.line_clocks));
            }
        }
    }

    pub fn echoes(&self, rng: &mut Rng) -> bool {
        self.in_role(|role| role == Role::Echoing).next().is_some() && self.echoes.get().comes(rng)
    }

    /// Has pins change within two clocks of a bus event that SCL's fall is about to cause.
    pub fn echo(&self, rng: &mut Rng) {
        let event = filter_samples() - 1;
        for player in self.in_role(|role| role == Role::Echoing) {
            let after = (event + [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.random_range(0..9)]).saturating_sub(2);
            player.poke(rng.random_range(1..=player.most), after, any_size(rng, 1..=self.chip.line_clocks));
        }
    }

    /// The clocks after which SCL must fall for its event to meet some train's next edge, if that is soon.
    pub fn ambush(&self, rng: &mut Rng) -> Option<u64> {
        let trains = self.players().filter(|player| matches!(self.regular(player), Wave::Train { .. }));
        let edges =
            trains.filter_map(|player| (player.due() - cycle().min(player.due())).checked_sub(filter_samples()));
        let wait = edges.filter(|wait| *wait < self.chip.line_clocks).choose(rng)?;
        Some(wait + [0, 1, 1, 2][rng.random_range(0..4)])
    }

    pub fn latecomers(&self) -> impl Iterator<Item = &Player> {
        self.in_role(|role| role == Role::Late)
    }

    /// Stops most pins for so long. The others go on, or pulse as fast as they can.
    pub async fn lull(&self, length: u64, rng: &mut Rng) {
        let (spared, sprints) = [(0.0, false), (0.0, false), (0.3, false), (0.4, true)][rng.random_range(0..4)];
        let (going, stopped): (Vec<_>, Vec<_>) = self.players().partition(|_| rng.random_bool(spared));
        stopped.iter().for_each(|player| player.freeze(length));
        let sprinters = going.iter().filter(|player| sprints && self.chip.video_pins.contains(&player.name));
        for player in sprinters.clone() {
            player.play(Wave::Train { width: rng.random_range(1..=3), every: 4 }, 0);
        }
        clocks(length).await;
        sprinters.for_each(|player| player.play(self.regular(player), 0));
    }
}
