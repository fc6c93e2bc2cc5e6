//! What the registers should hold in a spell: some bits change with every write, and the others stay.

use super::chance::Rng;
use super::spells::Spells;
use crate::stimulus::Stimulus;
use neckboard_bench::prelude::*;
use neckboard_bench::rand::seq::{IndexedRandom, SliceRandom};
use neckboard_bench::regs::{Field, Increment, Register};
use std::ops::RangeInclusive;

pub type InSight = (Field, RangeInclusive<u8>);

struct Setting {
    register: Register,
    modes: Vec<Field>,
    value: u8,
    lively: u8,
    /// The chip may hold another value.
    is_due: bool,
}

pub struct Settings {
    chip: &'static Stimulus,
    all: Vec<Setting>,
    in_sight: Vec<InSight>,
    /// The registers that most transfers go to.
    favourites: Vec<Register>,
    untouched: &'static [&'static str],
    pub has_soft_resets: bool,
    pub was_reset: bool,
}

fn any_byte(register: Register, rng: &mut Rng) -> u8 {
    match rng.random_range(0..16) {
        0 => 0x00,
        1 => 0xff,
        2..=3 => register.default,
        4 => register.default ^ 1 << rng.random_range(0..8),
        _ => rng.random(),
    }
}

impl Settings {
    pub fn new(chip: &'static Stimulus) -> Self {
        let setting = |&register: &Register| {
            let modes = chip.modes.iter().filter(|mode| mode.register == register).copied().collect();
            Setting { register, modes, value: register.default, lively: 0, is_due: false }
        };
        let (all, in_sight, favourites) = (chip.map.registers.iter().map(setting).collect(), Vec::new(), Vec::new());
        Self { chip, all, in_sight, favourites, untouched: &[], has_soft_resets: false, was_reset: false }
    }

    /// Chooses a spell's values. Each register keeps the last spell's but by `change`.
    pub fn redraw(&mut self, spells: &Spells, in_sight: &[InSight], change: f64, unrest: f64, rng: &mut Rng) {
        let is_steady = |field: &Field| spells.steady.contains(&field.name) || spells.still.contains(&field.name);
        self.in_sight =
            in_sight.iter().filter(|(field, _)| is_steady(field) || rng.random_ratio(5, 6)).cloned().collect();
        (self.untouched, self.favourites) = (spells.still, Vec::new());
        for setting in &mut self.all {
            let (register, old) = (setting.register, setting.value);
            let mask = |modes: &mut dyn Iterator<Item = &Field>| modes.fold(0, |all, mode| all | mode.mask);
            let steady = mask(&mut setting.modes.iter().filter(|mode| is_steady(mode)));
            let plain = if rng.random() { !mask(&mut setting.modes.iter()) } else { 0 };
            let lively = mask(&mut setting.modes.iter().filter(|_| rng.random_bool(unrest))) & !steady;
            setting.lively = lively | plain;
            if rng.random_bool(change) && (change == 1.0 || !spells.still.contains(&register.name)) {
                let kept = if change == 1.0 { 0 } else { steady };
                setting.value = old & kept | any_byte(register, rng) & !kept;
            }
            setting.value = keep_in_sight(&self.in_sight, register, setting.value, rng);
            setting.is_due |= setting.value != old;
            let acts = register.writable == 0 || !setting.modes.is_empty();
            if lively != 0 || acts && rng.random_ratio(1, 4) {
                self.favourites.push(register);
            }
        }
        self.favourites.extend(self.chip.map.registers.choose(rng));
        self.favourites.extend(self.chip.map.soft_reset.map(|field| field.register).filter(|_| self.has_soft_resets));
    }

    /// Leaves only one or two of `fields` to change. Software reset may be among them.
    pub fn focus(&mut self, fields: &[Field], rng: &mut Rng) {
        let chosen = [(); 2].map(|()| *fields.choose(rng).expect("a hunt has fields"));
        for setting in &mut self.all {
            let own = chosen.iter().filter(|field| field.register == setting.register);
            setting.lively = own.fold(0, |all, field| all | field.mask);
        }
        self.favourites = chosen.map(|field| field.register).into();
        self.has_soft_resets = true;
        self.in_sight.retain(|(field, values)| values.len() > 1 || !chosen.contains(field));
    }

    pub fn favourite(&self, rng: &mut Rng) -> u16 {
        self.favourites.choose(rng).map_or(0, |register| register.address)
    }

    pub fn target(&self, rng: &mut Rng) -> u16 {
        let any = self.chip.map.registers.choose(rng).filter(|_| rng.random_ratio(1, 6));
        any.map_or_else(|| self.favourite(rng), |register| register.address)
    }

    /// Whether the spell forbids a write there.
    pub fn is_untouched(&self, address: u16) -> bool {
        self.chip.map.at(address).is_some_and(|register| self.untouched.contains(&register.name))
    }

    /// The field that stops the pointer.
    pub fn hold(&self) -> Option<Field> {
        if let Increment::Unless(field) = self.chip.map.increment { Some(field) } else { None }
    }

    /// How far the pointer steps, if the chip has had all that it was sent.
    pub fn step(&self) -> u16 {
        let is_set = |hold: Field| self.all.iter().any(|one| one.register == hold.register && hold.of(one.value) == 1);
        u16::from(self.chip.map.increment != Increment::Never && !self.hold().is_some_and(is_set))
    }

    pub fn next_byte(&mut self, address: u16, rng: &mut Rng) -> u8 {
        let Some(setting) = self.all.iter_mut().find(|setting| setting.register.address == address) else {
            return rng.random();
        };
        let (register, old) = (setting.register, setting.value);
        if let Some(reset) = self.chip.map.soft_reset.filter(|field| field.register == register) {
            let resets = self.has_soft_resets && rng.random_ratio(1, 3);
            self.was_reset |= resets;
            return reset.with(any_byte(register, rng), resets.into());
        }
        let lively: Vec<&Field> = setting.modes.iter().filter(|mode| mode.mask & setting.lively != 0).collect();
        let new = match (rng.random_range(0..8), lively.choose(rng)) {
            (0, _) => old,
            (1..=3, _) | (_, None) => any_byte(register, rng),
            (4, Some(mode)) => {
                mode.with(old, mode.of(old).wrapping_add([1, 0xff][rng.random_range(0..2)]) & mode.of(0xff))
            }
            (_, Some(mode)) => old ^ mode.mask & (rng.random::<u8>() | rng.random::<u8>()),
        };
        setting.value = keep_in_sight(&self.in_sight, register, old ^ (old ^ new) & setting.lively, rng);
        setting.is_due = false;
        setting.value
    }

    /// Either reset has come. Firmware then sets up all that steers the chip, or only some of it.
    pub fn forget(&mut self, rng: &mut Rng) {
        let share = [0.0, 0.5, 1.0, 1.0][rng.random_range(0..4)];
        for setting in &mut self.all {
            let (register, default) = (setting.register, setting.register.default);
            let hides = keep_in_sight(&self.in_sight, register, default, rng) != default;
            setting.is_due = !setting.modes.is_empty() && (hides || rng.random_bool(share));
            if !setting.is_due {
                setting.value = default;
            }
        }
    }

    /// The writes that bring the registers with modes to their values, in any order.
    pub fn take_due(&mut self, rng: &mut Rng) -> Vec<(u16, u8)> {
        let due = self.all.iter_mut().filter(|setting| !setting.modes.is_empty());
        let due = due.filter_map(|one| std::mem::take(&mut one.is_due).then_some((one.register.address, one.value)));
        let mut due: Vec<_> = due.collect();
        due.shuffle(rng);
        due
    }
}

fn keep_in_sight(in_sight: &[InSight], register: Register, value: u8, rng: &mut Rng) -> u8 {
    in_sight.iter().filter(|(field, _)| field.register == register).fold(value, |value, (field, values)| {
        if values.contains(&field.of(value)) { value } else { field.with(value, rng.random_range(values.clone())) }
    })
}
