//! Bus events on the very clock of a pin's edge or a timer's end, and on the clocks either side.

use super::Rng;
use super::bus_timing::{filter_samples, hurried};
use crate::stimulus::Stimulus;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Field, Register};
use neckboard_bench::sim::input;

/// The clocks from the end of reset to the start of a scenario.
const AFTER_RESET: u64 = 8;

#[derive(Clone, Copy)]
pub enum Action {
    /// Inverts a field's low bit: once from the moment's setting, and once back to it.
    Flip(Field),
    /// Likewise, in the first way only.
    Leave(Field),
    Write(Register, u8),
    Read(Register),
    /// As a read's second byte, after the register before it or, with the field that holds the pointer set, after itself.
    ReadOn(Register, Option<Field>),
    SoftReset,
}

#[derive(Clone, Copy)]
struct Trial {
    /// A write that comes beforehand.
    first: Option<(Register, u8)>,
    address: u16,
    /// With none, it is a read.
    written: Option<u8>,
    bytes_before: usize,
}

impl Trial {
    fn write(register: Register, value: u8) -> Self {
        Self { written: Some(value), ..Self::read(register.address, 0) }
    }

    fn read(address: u16, bytes_before: usize) -> Self {
        Self { first: None, address, written: None, bytes_before }
    }
}

/// Pulses on a pin. Times are in clocks from the moment.
#[derive(Clone, Copy)]
pub struct Train {
    pin: &'static str,
    first: i64,
    width: u64,
    every: u64,
    count: u64,
}

impl Train {
    pub const fn once(pin: &'static str, first: i64, width: u64) -> Self {
        Self { pin, first, width, every: width, count: 1 }
    }

    /// Makes it the `before`th of `count` pulses, from 0.
    pub const fn among(self, before: u64, count: u64, every: u64) -> Self {
        Self { first: self.first - (before * every) as i64, every, count, ..self }
    }

    async fn play(self, moment: u64) -> Result<()> {
        let pin = input(self.pin).expect("the chip has that pin");
        for start in (0..self.count).map(|pulse| moment.saturating_add_signed(self.first) + pulse * self.every) {
            clocks(start - cycle()).await;
            pin.set(1);
            clocks(self.width).await;
            pin.set(0);
        }
        Ok(())
    }
}

/// Opens a write or a read there.
pub async fn point_at(rig: &Rig, address: u16, reads: bool) {
    let map = rig.regs.map();
    rig.i2c.start().await;
    for byte in [vec![map.address << 1], map.sub_address(address)].concat() {
        rig.i2c.write_byte(byte).await;
    }
    if reads {
        rig.i2c.start().await;
        rig.i2c.write_byte(map.address << 1 | 1).await;
    }
}

/// Something that the chip does on one clock, which the trains bring about.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub settings: &'a [(Register, u8)],
    pub trains: &'a [Train],
    /// The moment is a multiple of this after reset, as a free-running line's start is.
    pub period: u64,
    pub actions: &'a [Action],
    pub shows_within: u64,
}

impl Moment<'_> {
    /// The model knows which comes first.
    pub async fn race(&self, rig: &Rig, chip: &Stimulus, rng: &mut Rng) -> Result<()> {
        rig.i2c.set_timing(hurried(0));
        let setting = |register: Register| {
            self.settings.iter().find(|(set, _)| *set == register).map_or(register.default, |(_, value)| *value)
        };
        let flip = |field: Field| (field.register, setting(field.register), field.with(0, 1));
        for action in self.actions {
            let trials = match *action {
                Action::Flip(field) | Action::Leave(field) => {
                    let (register, value, bit) = flip(field);
                    let both = [(value, value ^ bit), (value ^ bit, value)]
                        .map(|(from, to)| Trial { first: Some((register, from)), ..Trial::write(register, to) });
                    both[..if matches!(action, Action::Flip(_)) { 2 } else { 1 }].to_vec()
                }
                Action::Write(register, value) => vec![Trial::write(register, value)],
                Action::Read(register) => vec![Trial::read(register.address, 0)],
                Action::ReadOn(register, hold) => vec![Trial {
                    first: hold.map(|field| (field.register, field.with(setting(field.register), 1))),
                    ..Trial::read(register.address - u16::from(hold.is_none()), 1)
                }],
                Action::SoftReset => Vec::from_iter(
                    chip.map.soft_reset.map(|field| Trial::write(field.register, rng.random::<u8>() | field.mask)),
                ),
            };
            for (trial, offset) in trials.iter().flat_map(|trial| (-1..=1).map(move |offset| (*trial, offset))) {
                self.trial(rig, chip, trial, offset).await?;
            }
        }
        Ok(())
    }

    async fn set_up(&self, rig: &Rig) -> Result<()> {
        for run in
            self.settings.chunk_by(|(one, _), (next, _)| rig.regs.map().readable && one.address + 1 == next.address)
        {
            rig.regs.write_at(run[0].0.address, &run.iter().map(|(_, value)| *value).collect::<Vec<_>>()).await?;
        }
        Ok(())
    }

    async fn trial(
        &self,
        rig: &Rig,
        chip: &Stimulus,
        Trial { first, address, written, bytes_before }: Trial,
        offset: i64,
    ) -> Result<()> {
        rig.reset().await;
        let (origin, map) = (cycle() - AFTER_RESET, chip.map);
        self.set_up(rig).await?;
        if let Some((register, value)) = first.filter(|(register, value)| *value != rig.regs.mirror(*register)) {
            rig.regs.write(register, value).await?;
        }

        // The transfer stands just before the fall of SCL that stores or fetches its byte.
        point_at(rig, address, written.is_none()).await;
        match written {
            Some(byte) => drop(rig.i2c.bits(byte.into(), 8).await),
            None => {
                for _ in 0..bytes_before {
                    rig.i2c.read_byte(true).await;
                }
            }
        }
        let lead = self.trains.iter().map(|train| -train.first).fold(8, i64::max) as u64;
        let moment = origin + (cycle() + lead - origin).next_multiple_of(self.period);
        let trains: Vec<_> = self.trains.iter().map(|train| fork(train.play(moment))).collect();
        let fall = moment.saturating_add_signed(offset) - (filter_samples() - 1);
        clocks(fall - cycle()).await;
        let rest = rig.i2c.bits(0x1ff, if written.is_some() { 1 } else { 9 });
        let (_, scl) = join!(rest, async {
            clocks(1).await;
            input("scl_i").map(|scl| (scl.past(2), scl.past(1)))
        });
        check_eq("SCL before and on the clock that it must fall on", scl, Some((1, 0)))?;
        rig.i2c.stop().await;

        if map.soft_reset.is_some_and(|field| field.register.address == address) {
            clocks(self.shows_within / 4).await;
            self.set_up(rig).await?;
        }
        clocks(self.shows_within).await;
        if let Some(status) = chip.status {
            rig.regs.read(status).await?;
        }
        trains.into_iter().for_each(|train| train.cancel());
        self.trains.iter().filter_map(|train| input(train.pin)).for_each(|pin| pin.set(0));
        Ok(())
    }
}
