//! One analog control, and which way it must move its quantity.

use std::ops::RangeInclusive;

use super::meter::{Meter, Setting};
use crate::chip::Chip;

/// What a quantity does as a control's code goes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Each code gives more than the last.
    Rises,
    /// Each code gives less than the last.
    Falls,
}

/// A register field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// Its name in the chip's page of the manual.
    pub name: &'static str,
    /// Its register.
    pub sub_address: u16,
    /// Its lowest and highest bit.
    pub bits: RangeInclusive<u8>,
    /// The values that the datasheet allows.
    pub codes: RangeInclusive<u8>,
}

pub(super) fn field(name: &'static str, sub_address: u16, high: u8, low: u8) -> Field {
    Field { name, sub_address, bits: low..=high, codes: 0..=0xff >> (7 - high + low) }
}

impl Field {
    pub(super) fn only(self, codes: RangeInclusive<u8>) -> Self {
        Self { codes, ..self }
    }

    /// `meter` measures `quantity` under `base` with each code. The register's other bits are as in
    /// `base`, or 0.
    pub(super) fn moves<C: Chip + 'static>(
        self,
        quantity: &'static str,
        direction: Direction,
        base: &Setting<C>,
        meter: impl Fn(&Setting<C>) -> Meter<C>,
    ) -> Control<C> {
        let (low, high) = (*self.bits.start(), *self.bits.end());
        let mask = (0xff >> (7 - high)) & (0xff << low);
        let written = base.writes.iter().find(|w| w.0 == self.sub_address);
        let others = written.map_or(0, |w| w.1) & !mask;
        let with_code = |code: u8| meter(&base.with(self.sub_address, others | code << low));
        Control {
            meter: Meter::all(self.codes.clone().map(with_code)).without_repeats(),
            field: self,
            quantity,
            direction,
        }
    }
}

/// A register field that sets an analog quantity, and how to sweep it.
pub struct Control<C: Chip> {
    /// The field.
    pub field: Field,
    /// What it moves.
    pub quantity: &'static str,
    /// Which way, from its register description or else the electrical tables.
    pub direction: Direction,
    meter: Meter<C, Vec<f64>>,
}

impl<C: Chip + 'static> Control<C> {
    /// The settings to apply in turn, from power-on reset. They go through every code.
    pub fn settings(&self) -> &[Setting<C>] {
        &self.meter.settings
    }

    /// The quantity at each code, or the first step that does not go the right way.
    ///
    /// # Panics
    ///
    /// If there are not as many outputs as settings.
    pub fn check(&self, outputs: &[C::Outputs]) -> Result<Vec<f64>, String> {
        let values = self.meter.read(outputs);
        for (code, pair) in self.field.codes.clone().zip(values.windows(2)) {
            let (verb, progress) = match self.direction {
                Direction::Rises => ("rise", pair[1] - pair[0]),
                Direction::Falls => ("fall", pair[0] - pair[1]),
            };
            if progress.is_nan() || progress < 1e-9 {
                return Err(format!(
                    "{}: {} must {verb} after code {code:#04x}, but goes from {:.5} to {:.5}",
                    self.field.name, self.quantity, pair[0], pair[1]
                ));
            }
        }
        Ok(values)
    }
}
