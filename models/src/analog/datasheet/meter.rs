//! Settings, and numbers worked out from the outputs that they give.

use std::collections::HashMap;

use crate::chip::Chip;

/// A state to put a chip in.
pub struct Setting<C: Chip> {
    /// Sub-address and byte, one transfer each. They add to those of the settings before.
    pub writes: Vec<(u16, u8)>,
    /// The digital inputs to hold afterwards.
    pub inputs: C::Inputs,
}

impl<C: Chip> Clone for Setting<C> {
    fn clone(&self) -> Self {
        Self { writes: self.writes.clone(), inputs: self.inputs }
    }
}

impl<C: Chip> Setting<C> {
    pub(super) fn new(writes: &[(u16, u8)]) -> Self {
        Self { writes: writes.to_vec(), inputs: C::Inputs::default() }
    }

    /// The same with one register added or changed.
    pub(super) fn with(&self, sub_address: u16, byte: u8) -> Self {
        let mut setting = self.clone();
        setting.writes.retain(|write| write.0 != sub_address);
        setting.writes.push((sub_address, byte));
        setting
    }

    pub(super) fn with_all(&self, sub_addresses: &[u16], byte: u8) -> Self {
        let add = |setting: Self, &sub_address| setting.with(sub_address, byte);
        sub_addresses.iter().fold(self.clone(), add)
    }

    /// The same with some inputs changed.
    pub(super) fn holding(&self, change: impl FnOnce(&mut C::Inputs)) -> Self {
        let mut setting = self.clone();
        change(&mut setting.inputs);
        setting
    }
}

type Read<C, T> = Box<dyn Fn(&[<C as Chip>::Outputs]) -> T>;

/// How to measure something: the settings that it needs, and the sums to do on their outputs.
///
/// Settings add up, so meters that are joined must all write the same registers.
pub(super) struct Meter<C: Chip, T = f64> {
    pub settings: Vec<Setting<C>>,
    read: Read<C, T>,
}

impl<C: Chip + 'static, T: 'static> Meter<C, T> {
    pub fn new(settings: Vec<Setting<C>>, read: impl Fn(&[C::Outputs]) -> T + 'static) -> Self {
        let read = Box::new(read);
        Self { settings, read }
    }

    pub fn read(&self, outputs: &[C::Outputs]) -> T {
        let needed = self.settings.len();
        assert_eq!(outputs.len(), needed, "each setting needs its outputs");
        (self.read)(outputs)
    }

    /// Reads each of `meters` in turn.
    pub fn all(meters: impl IntoIterator<Item = Self>) -> Meter<C, Vec<T>> {
        let meters: Vec<_> = meters.into_iter().collect();
        let settings = meters.iter().flat_map(|m| m.settings.clone()).collect();
        Meter::new(settings, move |mut rest| {
            let read = |meter: &Self| {
                let own;
                (own, rest) = rest.split_at(meter.settings.len());
                meter.read(own)
            };
            meters.iter().map(read).collect()
        })
    }

    pub fn map<U: 'static>(self, then: impl Fn(T) -> U + 'static) -> Meter<C, U> {
        Meter::new(self.settings, move |outputs| then((self.read)(outputs)))
    }

    /// Drops writes of what a register holds already, which would only cost bus time.
    pub fn without_repeats(mut self) -> Self {
        let mut written = HashMap::new();
        for setting in &mut self.settings {
            let is_new = |&(address, byte): &(u16, u8)| written.insert(address, byte) != Some(byte);
            setting.writes.retain(is_new);
        }
        self
    }
}

impl<C: Chip + 'static> Meter<C> {
    pub fn minus(self, other: Self) -> Self {
        Self::all([self, other]).map(|values| values[0] - values[1])
    }

    pub fn over(self, other: Self) -> Self {
        Self::all([self, other]).map(|values| values[0] / values[1])
    }

    pub fn db_over(self, other: Self) -> Self {
        self.over(other).map(db)
    }

    pub fn percent_of(self, other: Self) -> Self {
        self.over(other).times(100.0)
    }

    pub fn times(self, factor: f64) -> Self {
        self.map(move |value| value * factor)
    }

    /// The [`outlier`] of meters that should agree.
    pub fn worst(meters: impl IntoIterator<Item = Self>) -> Self {
        Self::all(meters).map(|values| outlier(&values))
    }
}

pub(super) fn db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

/// Of three or more values that should agree, the one furthest from their mean. So a figure fails
/// if any one channel does.
pub(super) fn outlier(values: &[f64]) -> f64 {
    let mean = mean(values);
    let furthest = |a: &f64, b: &f64| (a - mean).abs().total_cmp(&(b - mean).abs());
    values.iter().copied().max_by(furthest).unwrap_or(f64::NAN)
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The largest less the smallest.
pub(super) fn spread(values: &[f64]) -> f64 {
    let pick = |better: fn(f64, f64) -> f64| values.iter().copied().fold(f64::NAN, better);
    pick(f64::max) - pick(f64::min)
}

/// The difference between each value and the next.
pub(super) fn steps(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// The variation in the height of a staircase's steps, in percent.
pub(super) fn linearity_error(levels: &[f64]) -> f64 {
    let steps = steps(levels);
    100.0 * spread(&steps) / mean(&steps)
}

/// The lowest and highest voltage of a pin between which `response` changes, to 10 mV.
pub(super) fn active_range(response: impl FnMut(f64) -> f64) -> [f64; 2] {
    let volts = |index: usize| index as f64 / 100.0;
    let steps = steps(&(0..=600).map(volts).map(response).collect::<Vec<_>>());
    let moves = |step: &f64| step.abs() > 1e-7;
    let low = steps.iter().position(moves);
    let high = steps.iter().rposition(moves).map(|index| index + 1);
    [low, high].map(|index| index.map_or(f64::NAN, volts))
}
