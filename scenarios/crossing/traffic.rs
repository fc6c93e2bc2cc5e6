//! A spell's transfers: some registers change all the time, and the others only get their own values again.

use super::Rng;
use super::waves::any_size;
use crate::stimulus::Stimulus;
use neckboard_bench::prelude::*;
use neckboard_bench::rand::seq::IndexedRandom;
use neckboard_bench::regs::{Field, Increment, Register};
use std::cell::Cell;
use std::ops::RangeInclusive;

pub struct Traffic {
    chip: &'static Stimulus,
    /// Each register as the spell wants it, and the bits of it that change.
    values: Vec<(Register, u8, u8)>,
    in_sight: Vec<(Field, RangeInclusive<u8>)>,
    /// The registers that most transfers go to.
    favourites: Vec<Register>,
    has_soft_resets: bool,
    was_soft_reset: bool,
    longest_gap: u64,
    /// The last transfer has had no STOP.
    is_open: Cell<bool>,
}

impl Traffic {
    pub fn new(
        chip: &'static Stimulus,
        in_sight: Vec<(Field, RangeInclusive<u8>)>,
        has_soft_resets: bool,
        rng: &mut Rng,
    ) -> Self {
        let values = chip.map.registers.iter().map(|&register| {
            let modes = chip.modes.iter().filter(|mode| mode.register == register);
            let plain = !modes.clone().fold(0, |all, mode| all | mode.mask);
            let lively = modes.filter(|_| rng.random()).fold(0, |all, mode| all | mode.mask);
            (register, rng.random(), lively | if rng.random() { plain } else { 0 })
        });
        let values = values.collect();
        let acts =
            |register: &&Register| register.writable == 0 || chip.modes.iter().any(|mode| mode.register == **register);
        let mut favourites: Vec<Register> =
            chip.map.registers.iter().filter(acts).filter(|_| rng.random()).copied().collect();
        favourites.extend(chip.map.registers.choose(rng));
        let mut traffic = Self {
            chip,
            values,
            in_sight,
            favourites,
            has_soft_resets,
            was_soft_reset: false,
            longest_gap: if rng.random() { 0 } else { any_size(rng, chip.line_clocks..=32 * chip.line_clocks) },
            is_open: Cell::new(false),
        };
        chip.map.registers.iter().for_each(|register| _ = traffic.next_byte(register.address, rng));
        traffic.was_soft_reset = false;
        traffic
    }

    pub fn take_soft_reset(&mut self) -> bool {
        std::mem::take(&mut self.was_soft_reset)
    }

    fn next_byte(&mut self, address: u16, rng: &mut Rng) -> u8 {
        let Some((register, value, lively)) = self.values.iter_mut().find(|(register, ..)| register.address == address)
        else {
            return rng.random();
        };
        let one_field = self.chip.modes.iter().filter(|mode| mode.register == *register).collect::<Vec<_>>();
        let flipped = match rng.random_range(0..8) {
            0 => 0,
            1 => *value ^ [0, 0xff][rng.random_range(0..2)],
            2..=4 => rng.random(),
            _ => one_field.choose(rng).map_or(0xff, |mode| mode.mask) & (rng.random::<u8>() | rng.random::<u8>()),
        };
        *value ^= flipped & *lively;
        for (field, values) in self.in_sight.iter().filter(|(field, _)| field.register == *register) {
            if !values.contains(&field.of(*value)) {
                *value = field.with(*value, rng.random_range(values.clone()));
            }
        }
        if let Some(reset) = self.chip.map.soft_reset.filter(|field| field.register == *register) {
            let resets = self.has_soft_resets && rng.random_ratio(1, 3);
            self.was_soft_reset |= resets;
            return reset.with(rng.random(), resets.into());
        }
        *value
    }

    /// Writes the registers that steer anything, or only those that it takes to bring the chip's work in sight.
    pub async fn set_up(&mut self, rig: &Rig, is_whole: bool) {
        let map = self.chip.map;
        let steers = |register: Register| match is_whole {
            true => self.chip.modes.iter().any(|mode| mode.register == register),
            false => self.in_sight.iter().any(|(field, _)| field.register == register),
        };
        let mut values: Vec<_> = self.values.iter().filter(|(register, ..)| steers(*register)).collect();
        // Last, since it can stop the pointer.
        values.sort_by_key(
            |(register, ..)| matches!(map.increment, Increment::Unless(hold) if hold.register == *register),
        );
        for run in values.chunk_by(|one, next| map.increment != Increment::Never && one.0.address + 1 == next.0.address)
        {
            self.write(rig, run[0].0.address, run.iter().map(|(_, value, _)| *value)).await;
        }
    }

    async fn write(&self, rig: &Rig, address: u16, bytes: impl IntoIterator<Item = u8>) {
        let map = self.chip.map;
        rig.i2c.start().await;
        self.is_open.set(true);
        for byte in [map.address << 1].into_iter().chain(map.sub_address(address)).chain(bytes) {
            rig.i2c.write_byte(byte).await;
        }
    }

    async fn read(&self, rig: &Rig, count: u16) {
        rig.i2c.start().await;
        self.is_open.set(true);
        rig.i2c.write_byte(self.chip.map.address << 1 | 1).await;
        for left in (0..count).rev() {
            rig.i2c.read_byte(left > 0).await;
        }
    }

    pub async fn end(&self, rig: &Rig) {
        if self.is_open.take() {
            rig.i2c.stop().await;
        }
    }

    /// Half of them are followed by a repeated START.
    pub async fn transfer(&mut self, rig: &Rig, rng: &mut Rng) {
        let map = self.chip.map;
        let among = if rng.random_ratio(1, 8) { map.registers } else { &self.favourites };
        let target = among.choose(rng).map_or(0, |register| register.address);
        let (before, after) = match rng.random_range(0..400) {
            // Round the whole map.
            0 if map.last_address() == 0xff && map.increment != Increment::Never => (0, 256 + rng.random_range(0..16)),
            ..280 => (0, 0),
            _ => (rng.random_range(0..3), rng.random_range(0..3)),
        };
        let (first, count) = (target.wrapping_sub(before) & map.last_address(), before + 1 + after);
        match rng.random_range(0..if map.readable { 16 } else { 12 }) {
            ..12 => {
                let step = u16::from(map.increment != Increment::Never);
                let first = if step == 0 { target } else { first };
                let addresses = (0..count).map(|offset| first.wrapping_add(step * offset) & map.last_address());
                let bytes: Vec<u8> = addresses.map(|address| self.next_byte(address, rng)).collect();
                self.write(rig, first, bytes).await;
            }
            12 => self.read(rig, count).await,
            kind => {
                let status = self.chip.status.filter(|_| kind == 13);
                self.write(rig, status.map_or(first, |status| status.address), []).await;
                self.read(rig, count).await;
            }
        }
        if rng.random() {
            self.end(rig).await;
        }
        if self.longest_gap > 0 && rng.random_ratio(1, 4) {
            clocks(any_size(rng, 1..=self.longest_gap)).await;
        }
    }
}
