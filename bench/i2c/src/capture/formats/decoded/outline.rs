//! Keeps an export's entries in the order that a bus has, and counts what was missing.

use super::{Entry, EntrySink, Habits};
use crate::capture::framer::Token;
use anyhow::Result;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Free,
    Started,
    /// After the address or a byte, with the acknowledge that it most likely got if the message ends here.
    AwaitingAck(bool),
    Open,
}

pub struct Outline<'a, 'b> {
    sink: &'a mut EntrySink<'b>,
    habits: Habits,
    state: State,
    reads: bool,
    last_time: f64,
    has_acks: bool,
    missing_starts: u64,
    missing_acks: u64,
    orphans: u64,
}

impl<'a, 'b> Outline<'a, 'b> {
    pub fn new(habits: Habits, sink: &'a mut EntrySink<'b>) -> Self {
        let (state, reads, has_acks) = Default::default();
        Self { sink, habits, state, reads, last_time: 0.0, has_acks, missing_starts: 0, missing_acks: 0, orphans: 0 }
    }

    fn emit(&mut self, time: f64, token: Token) -> Result<()> {
        (self.sink)(time, Entry::Token(token))
    }

    /// With `is_last`, one is assumed only if the export has shown none at all.
    fn assume_ack(&mut self, is_last: bool) -> Result<()> {
        let State::AwaitingAck(if_last) = self.state else { return Ok(()) };
        if is_last && (self.has_acks || !self.habits.may_omit_acks) {
            return Ok(());
        }
        self.missing_acks += 1;
        self.emit(self.last_time, Token::Ack(if_last || !is_last))
    }

    fn end_message(&mut self) -> Result<()> {
        self.assume_ack(true)?;
        if self.habits.shows_stops || self.state == State::Free {
            Ok(())
        } else {
            self.emit(self.last_time, Token::Stop)
        }
    }

    pub fn add(&mut self, time: f64, entry: Entry) -> Result<()> {
        self.state = match (entry, self.state) {
            (Entry::Token(Token::Start), _) => self.end_message().map(|()| State::Started)?,
            (Entry::Token(Token::Stop), _) => self.assume_ack(true).map(|()| State::Free)?,
            (Entry::Address { read, .. }, state) => {
                if state != State::Started {
                    self.missing_starts += 1;
                    self.add(time, Entry::Token(Token::Start))?;
                }
                self.reads = read;
                State::AwaitingAck(true)
            }
            (Entry::Token(Token::Byte(_)), State::Free | State::Started) => {
                self.orphans += 1;
                return Ok(());
            }
            (Entry::Token(Token::Byte(_)), _) => self.assume_ack(false).map(|()| State::AwaitingAck(!self.reads))?,
            (Entry::Token(Token::Ack(_)), State::AwaitingAck(_)) => {
                self.has_acks = true;
                State::Open
            }
            (Entry::Token(Token::Ack(_)), _) => return Ok(()),
        };
        self.last_time = time;
        (self.sink)(time, entry)
    }

    /// Returns warnings.
    pub fn finish(mut self) -> Result<Vec<String>> {
        if !self.habits.shows_stops {
            self.end_message()?;
        }
        let counts = [
            (self.missing_starts, "assumed a START before", "address(es) that had none"),
            (self.orphans, "the export begins or resumes inside a message: left out", "byte(s) with no address"),
            (
                self.missing_acks,
                "assumed",
                "acknowledge(s) that it does not show: ACK, but NACK for a read's last byte",
            ),
        ];
        let described = counts.into_iter().filter(|(count, ..)| *count > 0);
        Ok(described.map(|(count, before, after)| format!("{before} {count} {after}")).collect())
    }
}
