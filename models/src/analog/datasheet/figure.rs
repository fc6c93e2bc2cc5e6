//! One datasheet figure, and when the model meets it.

use std::fmt;

use super::meter::{Meter, Setting};
use crate::chip::Chip;

/// Allows for floating-point rounding, and no more.
const ROUNDING: f64 = 1e-6;

/// What a datasheet says.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    /// Its symbol, or `text` for a figure from outside the electrical tables.
    pub symbol: &'static str,
    /// What is measured, and under which settings.
    pub conditions: String,
    /// The lower limit.
    pub min: Option<f64>,
    /// The typical value.
    pub typ: Option<f64>,
    /// The upper limit.
    pub max: Option<f64>,
    /// The unit of all three.
    pub unit: &'static str,
}

impl Spec {
    /// Whether `value` is within the limits or, if there are none, within 0.5 dB or 5 % of typical.
    pub fn admits(&self, value: f64) -> bool {
        match (self.min, self.typ, self.max) {
            (None, Some(typ), None) => self.is_near(typ, value),
            (min, _, max) => {
                min.is_none_or(|min| value >= min - ROUNDING) && max.is_none_or(|max| value <= max + ROUNDING)
            }
        }
    }

    pub(super) fn is_near(&self, aim: f64, value: f64) -> bool {
        let tolerance = if self.unit == "dB" { 0.5 } else { 0.05 * aim.abs() };
        (value - aim).abs() <= tolerance + ROUNDING
    }

    pub(super) fn min(mut self, min: f64) -> Self {
        self.min = Some(min);
        self
    }

    pub(super) fn max(mut self, max: f64) -> Self {
        self.max = Some(max);
        self
    }

    pub(super) fn fitted<C: Chip + 'static>(self, meter: Meter<C>) -> Figure<C> {
        Figure::new(self, Basis::Fitted, meter)
    }

    pub(super) fn follows<C: Chip + 'static>(self, meter: Meter<C>) -> Figure<C> {
        Figure::new(self, Basis::Follows, meter)
    }

    /// A figure that follows only because the model has nothing that could make it other than zero.
    pub(super) fn zero<C: Chip + 'static>(self, meter: Meter<C>) -> Figure<C> {
        Figure { zero_by_construction: true, ..self.follows(meter) }
    }

    pub(super) fn not_followed<C: Chip + 'static>(
        self,
        gives: f64,
        reason: &'static str,
        meter: Meter<C>,
    ) -> Figure<C> {
        Figure::new(self, Basis::NotFollowed { gives, reason }, meter)
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}):", self.symbol, self.conditions)?;
        for (name, value) in [("min", self.min), ("typ", self.typ), ("max", self.max)] {
            if let Some(value) = value {
                write!(f, " {name} {value}")?;
            }
        }
        write!(f, " {}", self.unit)
    }
}

/// A figure with no typical value. It needs a `min` or a `max`.
pub(super) fn limit(symbol: &'static str, conditions: impl Into<String>, unit: &'static str) -> Spec {
    Spec { symbol, conditions: conditions.into(), min: None, typ: None, max: None, unit }
}

pub(super) fn typ(symbol: &'static str, conditions: impl Into<String>, value: f64, unit: &'static str) -> Spec {
    Spec { typ: Some(value), ..limit(symbol, conditions, unit) }
}

/// An error that is printed as ±`size`, or a typical mismatch, which a better chip beats.
pub(super) fn within(symbol: &'static str, conditions: &str, size: f64, unit: &'static str) -> Spec {
    limit(symbol, conditions, unit).min(-size).max(size)
}

/// How the model stands to a figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    /// A constant of the model was chosen to meet it.
    Fitted,
    /// It comes out of constants chosen for other figures, or is
    /// [zero by construction](Figure::is_zero_by_construction).
    Follows,
    /// The model does not meet it.
    NotFollowed {
        /// The model's value.
        gives: f64,
        /// Why not.
        reason: &'static str,
    },
}

/// A datasheet figure, and how to measure it on the model.
pub struct Figure<C: Chip> {
    /// What the datasheet says.
    pub spec: Spec,
    /// How the model stands to it.
    pub basis: Basis,
    zero_by_construction: bool,
    meter: Meter<C>,
}

impl<C: Chip + 'static> Figure<C> {
    fn new(spec: Spec, basis: Basis, meter: Meter<C>) -> Self {
        let meter = meter.without_repeats();
        Self { spec, basis, zero_by_construction: false, meter }
    }

    /// Whether the model's form makes it zero, as with the match between identical channels. Its
    /// basis is [`Basis::Follows`], but it predicts nothing.
    pub fn is_zero_by_construction(&self) -> bool {
        self.zero_by_construction
    }

    /// The settings to apply in turn, from power-on reset.
    pub fn settings(&self) -> &[Setting<C>] {
        &self.meter.settings
    }

    /// The model's value, given the outputs under each setting.
    ///
    /// # Panics
    ///
    /// If there are not as many outputs as settings.
    pub fn measure(&self, outputs: &[C::Outputs]) -> f64 {
        self.meter.read(outputs)
    }

    /// Measures, and says what is wrong if the figure is not met. One that is not followed must
    /// give the value that we state for it.
    pub fn check(&self, outputs: &[C::Outputs]) -> Result<f64, String> {
        let (spec, value) = (&self.spec, self.measure(outputs));
        match self.basis {
            Basis::Fitted | Basis::Follows if !spec.admits(value) => Err(format!("{spec}, but measured {value:.4}")),
            Basis::NotFollowed { gives, .. } if !spec.is_near(gives, value) => {
                Err(format!("{spec} is not followed and should give {gives}, but measured {value:.4}"))
            }
            _ => Ok(value),
        }
    }
}
