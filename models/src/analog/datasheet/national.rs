//! What the figures and controls of National's three bus chips have in common.

use super::control::Direction::Rises;
use super::control::{Control, field};
use super::meter::{Meter, linearity_error, mean, outlier, spread, steps};
use super::probe::Measure;
use super::{Fixture, Setting};
use crate::analog::Rgb;

pub const TABLE_WINS: &str = "the electrical table differs";
pub const TYPICAL_WINS: &str = "the table's limits allow it, but the model takes the table's typical";

/// The DACs at `registers`, in the order of their pins, under `base`.
pub struct Dacs<C: Fixture> {
    pub base: Setting<C>,
    pub registers: &'static [u16],
}

impl<C: Fixture> Dacs<C> {
    /// Each DAC at each of `codes`, with the others at 0. Gives the worst of `summary` over them.
    fn each(&self, codes: Vec<u8>, summary: fn(&[f64]) -> f64) -> Meter<C> {
        let base = self.base.with_all(self.registers, 0);
        Meter::worst(self.registers.iter().enumerate().map(|(pin, &register)| {
            let levels = codes.iter().map(|&code| base.with(register, code).dc(pin));
            Meter::all(levels).map(move |levels| summary(&levels))
        }))
    }

    pub fn at(&self, code: u8) -> Meter<C> {
        self.each(vec![code], |levels| levels[0])
    }

    /// The datasheets define no DAC linearity, so this is their staircase measure for video.
    pub fn linearity_error(&self) -> Meter<C> {
        self.each((0..=255).step_by(17).collect(), linearity_error)
    }

    /// The worst step's error, in steps.
    pub fn step_error(&self) -> Meter<C> {
        self.each((0..=255).collect(), |levels| {
            let steps = steps(levels);
            outlier(&steps) / mean(&steps) - 1.0
        })
    }

    /// The part of a change in DAC 4 that shows on the others, in percent.
    pub fn mixed_percent(&self, dac4: u16) -> Meter<C> {
        let change = |pin| {
            let [low, high] = [0x00, 0xff].map(|code| self.base.with(dac4, code).dc(pin));
            high.minus(low)
        };
        Meter::worst((0..3).map(change)).percent_of(change(3))
    }

    pub fn controls(&self) -> impl Iterator<Item = Control<C>> {
        let names = ["DAC1", "DAC2", "DAC3", "DAC4"];
        self.registers.iter().enumerate().map(move |(pin, &register)| {
            field(names[pin], register, 7, 0).moves("its pin", Rises, &self.base, |s| s.dc(pin))
        })
    }
}

/// The three gains and the contrast, given the registers of red, green and blue.
pub fn gain_controls<C: Fixture>(gains: [u16; 3], contrast: u16) -> Vec<Control<C>> {
    let base = Setting::new(&[]);
    let gain = |name, quantity, channel: usize| {
        field(name, gains[channel], 6, 0).moves(quantity, Rises, &base, |s| s.swing_of(channel))
    };
    vec![
        gain("RED_GAIN", "red's swing", 0),
        gain("GREEN_GAIN", "green's swing", 1),
        gain("BLUE_GAIN", "blue's swing", 2),
        field("CONTRAST", contrast, 6, 0).moves("the swing", Rises, &base, Setting::swing),
    ]
}

/// The largest difference between channels, in percent.
pub fn mismatch(values: Rgb) -> f64 {
    100.0 * spread(&values) / mean(&values)
}

/// The same for the ratio of two readings.
pub fn tracking<C: Fixture>(first: Meter<C, Rgb>, second: Meter<C, Rgb>) -> Meter<C> {
    Meter::all([first, second]).map(|v| mismatch(std::array::from_fn(|c| v[1][c] / v[0][c])))
}

/// Each channel of `level` less that of `black`.
pub fn above<C: Fixture>(level: Meter<C, Rgb>, black: Meter<C, Rgb>) -> Meter<C, Rgb> {
    Meter::all([level, black]).map(|v| std::array::from_fn(|c| v[0][c] - v[1][c]))
}
