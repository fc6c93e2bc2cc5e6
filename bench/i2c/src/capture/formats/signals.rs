//! What VCD and FST have in common: signals in scopes, and values of more than two kinds.

use super::{Channel, Sample};
use anyhow::{Result, ensure};

/// The most bytes that the names of signals may take, with their scopes.
const MOST_NAME_BYTES: usize = 32 << 20;
/// Each costs far more memory than a short name.
const MOST_CHANNELS: usize = 1 << 20;

#[derive(Default)]
pub struct Hierarchy {
    pub channels: Vec<Channel>,
    scopes: Vec<String>,
    name_bytes: usize,
}

impl Hierarchy {
    /// Counts something that is kept in memory against the limit.
    pub fn admit(&mut self, name: &str) -> Result<()> {
        self.name_bytes += name.len() + 1;
        ensure!(self.name_bytes <= MOST_NAME_BYTES, "the names pass the limit of {} MiB", MOST_NAME_BYTES >> 20);
        Ok(())
    }

    fn path(&mut self, name: &str) -> Result<String> {
        let path = self.scopes.last().map_or_else(|| name.into(), |scope| format!("{scope}.{name}"));
        self.admit(&path).map(|()| path)
    }

    pub fn enter(&mut self, scope: &str) -> Result<()> {
        self.path(scope).map(|path| self.scopes.push(path))
    }

    pub fn leave(&mut self) {
        self.scopes.pop();
    }

    /// Adds a one-bit signal, or another name for the channel `known`. Returns its channel.
    pub fn declare(&mut self, name: &str, known: Option<usize>) -> Result<usize> {
        let (path, index) = (self.path(name)?, known.unwrap_or(self.channels.len()));
        ensure!(index < MOST_CHANNELS, "the one-bit signals pass the limit of {MOST_CHANNELS}");
        match self.channels.get_mut(index) {
            Some(channel) => channel.paths.push(path),
            None => self.channels.push(Channel::called(path)),
        }
        Ok(index)
    }
}

/// The present values of the picked signals.
pub struct Values {
    high: u32,
    unknown: u32,
    is_hidden: bool,
}

impl Values {
    pub fn of(count: usize) -> Self {
        Self { high: 0, unknown: ((1_u64 << count) - 1) as u32, is_hidden: false }
    }

    /// `value` is in lower case. A released line is pulled up, and an unknown one keeps its level.
    pub fn set(&mut self, bit: usize, value: char) {
        let (mask, level) = (1 << bit, "0l1zh".find(value).map(|place| place >= 2));
        self.unknown = if level.is_some() { self.unknown & !mask } else { self.unknown | mask };
        self.high = level.map_or(self.high, |high| self.high & !mask | u32::from(high) << bit);
    }

    /// For `$dumpoff` and `$dumpon`.
    pub fn hide(&mut self, is_hidden: bool) {
        self.is_hidden = is_hidden;
    }

    pub fn at(&self, time: f64) -> Sample {
        Sample { time, high: self.high, unknown: if self.is_hidden { u32::MAX } else { self.unknown } }
    }
}
