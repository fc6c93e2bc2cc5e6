//! Takes the recorded slave out of the messages that go to the chip, and readdresses them.

use crate::bus::Message;
use crate::capture::framer::{Framer, Levels, Token};
use crate::capture::messages::Assembler;
use anyhow::Result;

/// So many changes within one bit or address are noise, which is played as it was recorded.
const MOST_HELD: usize = 4096;
/// The seconds between the edges of a STOP that is made up.
const STOP_STEP: f64 = 5e-6;

/// Which recorded slave the chip stands in for.
#[derive(Clone, Copy)]
pub struct Route {
    pub recorded: u8,
    pub chip: u8,
}

impl Route {
    /// The two swap, so that the chip does not also answer for a recorded slave at its own address.
    fn readdress(self, address: u8) -> u8 {
        match address {
            _ if address == self.recorded => self.chip,
            _ if address == self.chip => self.recorded,
            _ => address,
        }
    }
}

pub enum Cue {
    Drive(Levels),
    /// A message that started at `time` has been driven. `is_last` if the record ends inside it.
    Ended {
        time: f64,
        recorded: Message,
        is_last: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// No START yet. What comes before one could only give the chip a false one.
    Waiting,
    Address,
    /// The chip acknowledges the address, and then each byte unless the master reads.
    Answering {
        read: bool,
    },
    Sending,
    NotInvolved,
}

pub struct MasterSide<'a> {
    route: Route,
    sink: &'a mut dyn FnMut(Cue) -> Result<()>,
    framer: Framer,
    assembler: Assembler,
    phase: Phase,
    /// Changes, each with its slot, until it is known whose they are: a slot that ends in a START or
    /// STOP is the master's, and an address is known only after its last bit.
    held: Vec<(Levels, Option<u8>)>,
    slot_is_chips: bool,
    scl: bool,
}

impl<'a> MasterSide<'a> {
    pub fn new(route: Route, sink: &'a mut dyn FnMut(Cue) -> Result<()>) -> Self {
        let (framer, assembler) = Default::default();
        Self {
            route,
            sink,
            framer,
            assembler,
            phase: Phase::Waiting,
            held: Vec::new(),
            slot_is_chips: false,
            scl: false,
        }
    }

    pub fn add(&mut self, levels: Levels) -> Result<()> {
        if levels.hidden {
            return self.break_off(levels);
        }
        let fell = std::mem::replace(&mut self.scl, levels.scl) && !levels.scl;
        let token = self.framer.step(levels);
        match (token, self.phase) {
            (None | Some(Token::Stop), Phase::Waiting) => return Ok(()),
            (Some(condition @ (Token::Start | Token::Stop)), _) => {
                self.phase = if condition == Token::Start { Phase::Address } else { Phase::NotInvolved };
                self.slot_is_chips = false;
                self.flush()?;
            }
            (Some(Token::Byte(byte)), Phase::Address) => self.address(byte),
            (Some(Token::Ack(_)), Phase::Answering { read: true }) => self.phase = Phase::Sending,
            (Some(Token::Ack(false)), Phase::Sending) => self.phase = Phase::NotInvolved,
            _ => {}
        }
        if fell && self.phase != Phase::Address {
            self.flush()?;
            self.slot_is_chips = matches!(
                (self.phase, self.framer.slot()),
                (Phase::Answering { .. }, Some(8)) | (Phase::Sending, Some(0..8))
            );
        } else if self.held.len() >= MOST_HELD {
            self.flush()?;
        }
        self.held.push((levels, self.framer.slot()));
        let ended = token.map_or(Ok(None), |token| self.assembler.add(levels.time, token))?;
        ended.map_or(Ok(()), |ended| self.end(ended, false))
    }

    /// Ends a message whose rest was not recorded with a STOP, and waits for the next.
    fn break_off(&mut self, gap: Levels) -> Result<()> {
        self.flush()?;
        (self.phase, self.slot_is_chips) = (Phase::Waiting, false);
        let Some(stop) = self.framer.step(gap) else { return Ok(()) };
        for (step, (scl, sda)) in (1..).zip([(false, false), (true, false), (true, true)]) {
            (self.sink)(Cue::Drive(Levels::new(gap.time + f64::from(step) * STOP_STEP, scl, sda)))?;
        }
        self.assembler.add(gap.time, stop)?.map_or(Ok(()), |ended| self.end(ended, true))
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        self.assembler.finish().map_or(Ok(()), |ended| self.end(ended, true))
    }

    fn end(&mut self, (time, recorded): (f64, Message), is_last: bool) -> Result<()> {
        self.flush()?;
        (self.sink)(Cue::Ended { time, recorded, is_last })
    }

    fn address(&mut self, byte: u8) {
        let (old, read) = (byte >> 1, byte & 1 == 1);
        let new = self.route.readdress(old);
        self.phase = if old == self.route.recorded { Phase::Answering { read } } else { Phase::NotInvolved };
        for (levels, slot) in self.held.iter_mut().filter(|_| new != old) {
            if let Some(slot @ 0..7) = *slot {
                levels.sda = new >> (6 - slot) & 1 == 1;
            }
        }
    }

    fn flush(&mut self) -> Result<()> {
        let release = self.slot_is_chips;
        self.held
            .drain(..)
            .try_for_each(|(held, _)| (self.sink)(Cue::Drive(Levels { sda: held.sda || release, ..held })))
    }
}
