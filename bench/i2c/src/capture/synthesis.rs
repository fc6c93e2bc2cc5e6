//! Makes up the levels for a decoded export, which times only its bytes.

use super::formats::Entry;
use super::framer::{Levels, Token};
use anyhow::Result;

const STANDARD_BIT: f64 = 10e-6;
const FAST_BIT: f64 = 2.5e-6;
/// The share of a bit for which SCL is low. It gives tLOW in both modes.
const LOW_SHARE: f64 = 0.52;

/// Finds a bit time in which each byte is over before the next is due.
#[derive(Clone, Copy)]
pub struct Pace {
    last_byte: f64,
    /// How many had that time, since some exports time only whole messages.
    bytes: f64,
    bit: f64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { last_byte: f64::NEG_INFINITY, bytes: 1.0, bit: STANDARD_BIT }
    }
}

impl Pace {
    pub fn add(&mut self, time: f64, entry: Entry) {
        if !matches!(entry, Entry::Address { .. } | Entry::Token(Token::Byte(_))) {
            return;
        }
        if time > self.last_byte {
            self.bit = ((time - self.last_byte) / (9.0 * self.bytes)).clamp(FAST_BIT, self.bit);
            (self.last_byte, self.bytes) = (time, 1.0);
        } else {
            self.bytes += 1.0;
        }
    }
}

pub struct Synthesiser<'a> {
    sink: &'a mut dyn FnMut(Levels) -> Result<()>,
    low: f64,
    high: f64,
    /// The levels now, and when they may next change.
    bus: Option<Levels>,
}

impl<'a> Synthesiser<'a> {
    pub fn new(pace: Pace, sink: &'a mut dyn FnMut(Levels) -> Result<()>) -> Self {
        Self { sink, low: pace.bit * LOW_SHARE, high: pace.bit * (1.0 - LOW_SHARE), bus: None }
    }

    /// Plays `token` at `time`, or as soon after as the bus allows.
    pub fn add(&mut self, time: f64, token: Token) -> Result<()> {
        let mut bus = match self.bus {
            Some(bus) => Levels { time: bus.time.max(time), ..bus },
            None => self.hold(time - self.low, true, true, self.low)?,
        };
        let (low, high) = (self.low, self.high);
        match token {
            Token::Start | Token::Stop => {
                let stop = token == Token::Stop;
                if !bus.scl || bus.sda == stop {
                    bus = self.hold(bus.time, false, !stop, low)?;
                    bus = self.hold(bus.time, true, !stop, high)?;
                }
                bus = self.hold(bus.time, true, stop, low)?;
                if !stop {
                    bus = self.hold(bus.time, false, false, 0.0)?;
                }
            }
            Token::Byte(byte) => bus = (0..8).rev().try_fold(bus, |bus, bit| self.bit(bus, byte >> bit & 1 == 1))?,
            Token::Ack(acked) => bus = self.bit(bus, !acked)?,
        }
        self.bus = Some(bus);
        Ok(())
    }

    /// Ends with SCL low, where a master rests between bytes.
    fn bit(&mut self, bus: Levels, sda: bool) -> Result<Levels> {
        let bus = self.hold(bus.time, false, sda, self.low)?;
        let bus = self.hold(bus.time, true, sda, self.high)?;
        self.hold(bus.time, false, sda, 0.0)
    }

    fn hold(&mut self, time: f64, scl: bool, sda: bool, span: f64) -> Result<Levels> {
        (self.sink)(Levels::new(time, scl, sda))?;
        Ok(Levels::new(time + span, scl, sda))
    }
}
