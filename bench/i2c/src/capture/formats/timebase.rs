//! What the times in a file count.

use crate::capture::Hints;
use crate::capture::names::words;
use anyhow::{Context, Result, ensure};
use neckboard_core::input::quote;

#[derive(Clone, Copy)]
pub enum Timebase {
    /// Samples, at this rate in hertz if the file gives it.
    Samples(Option<f64>),
    /// Units of this many seconds, if the file gives that.
    Units(Option<f64>),
}

impl Timebase {
    /// Either flag will do for a file that states nothing, since a heading may have misled.
    pub fn overridden(self, hints: &Hints) -> Self {
        match self {
            Self::Samples(rate) => Self::Samples(hints.sample_rate.or(rate).or(hints.time_unit.map(f64::recip))),
            Self::Units(unit) => Self::Units(hints.time_unit.or(unit).or(hints.sample_rate.map(f64::recip))),
        }
    }

    /// The seconds in one count.
    pub fn seconds(self) -> Result<f64> {
        match self {
            Self::Samples(rate) => rate
                .map(f64::recip)
                .context("the file counts samples and states no rate; give it, as in --sample-rate 2MHz"),
            Self::Units(unit) => unit.context("the file's times state no unit; give it, as in --time-unit us"),
        }
    }
}

/// The seconds in a unit such as `us` or `microseconds`, in lower case.
pub fn unit(word: &str) -> Option<f64> {
    Some(match word {
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "ms" | "msec" | "milliseconds" => 1e-3,
        "us" | "µs" | "μs" | "usec" | "microseconds" => 1e-6,
        "ns" | "nsec" | "nanoseconds" => 1e-9,
        "ps" | "picoseconds" => 1e-12,
        "fs" | "femtoseconds" => 1e-15,
        _ => return None,
    })
}

/// The unit in a heading such as `Time [s]`, `t_us` or `timeNs`.
pub fn unit_in(heading: &str) -> Option<f64> {
    // A code page may have lost the micro sign, and `mS` is one word.
    let heading = heading.replace('\u{fffd}', "µ");
    [words(&heading.to_lowercase()), words(&heading)].iter().flatten().find_map(|word| unit(word))
}

/// Splits `2,5 MHz` into 2.5 and `mhz`. With no number it is 1.
fn split_quantity(text: &str) -> Option<(f64, String)> {
    let text = text.trim().to_lowercase().replace(',', ".");
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = if number.is_empty() { 1.0 } else { number.trim().parse().ok()? };
    (1e-18..1e18).contains(&value).then(|| (value, text[number.len()..].to_owned()))
}

/// The seconds in `us` or `100 ns`.
pub fn parse_unit(text: &str) -> Result<f64> {
    split_quantity(text)
        .and_then(|(count, word)| Some(count * unit(&word)?))
        .with_context(|| format!("expected a time unit such as s, us or 100ns, not {}", quote(text)))
}

/// The hertz in `2 MHz` or `2000000`.
pub fn parse_rate(text: &str) -> Result<f64> {
    let scale = |word: &str| ["", "k", "m", "g"].iter().position(|&prefix| prefix == word.trim_end_matches("hz"));
    split_quantity(text)
        .filter(|_| text.contains(|c: char| c.is_ascii_digit()))
        .and_then(|(count, word)| Some(count * 1e3_f64.powi(scale(&word)? as i32)))
        .with_context(|| format!("expected a sample rate such as 2MHz, not {}", quote(text)))
}

/// Refuses times that go back.
#[derive(Default)]
pub struct Order(Option<f64>);

impl Order {
    pub fn check(&mut self, time: f64) -> Result<f64> {
        let last = self.0.unwrap_or(time);
        ensure!(time >= last, "time goes back, from {last} to {time}");
        self.0 = Some(time);
        Ok(time)
    }
}
