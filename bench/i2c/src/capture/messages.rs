//! Gathers tokens into messages.

use super::framer::Token;
use crate::bus::Message;
use anyhow::{Result, ensure};

/// The most bytes in one message, which is held whole.
const LONGEST_MESSAGE: usize = 1 << 20;

#[derive(Default)]
pub struct Assembler {
    /// The time of the START, until the STOP.
    started: Option<f64>,
    message: Option<Message>,
    found_any: bool,
}

impl Assembler {
    /// Returns the message that `token` ends, with the time of its START.
    pub fn add(&mut self, time: f64, token: Token) -> Result<Option<(f64, Message)>> {
        match (token, &mut self.message) {
            (Token::Start | Token::Stop, _) => {
                let ended = self.finish();
                self.started = (token == Token::Start).then_some(time);
                return Ok(ended);
            }
            (Token::Byte(byte), Some(message)) => {
                ensure!(message.data.len() < LONGEST_MESSAGE, "a message passes the limit of {LONGEST_MESSAGE} bytes");
                message.data.push(byte);
            }
            (Token::Byte(byte), None) if self.started.is_some() => {
                (self.message, self.found_any) = (Some(Message::new(byte >> 1, byte & 1 == 1)), true);
            }
            (Token::Ack(acked), Some(message)) => message.acks.push(acked),
            (_, None) => {}
        }
        Ok(None)
    }

    /// The message that is still open.
    pub fn finish(&mut self) -> Option<(f64, Message)> {
        self.started.zip(self.message.take())
    }

    /// What is doubtful if the capture ends here.
    pub fn warning(&self) -> Option<String> {
        match (self.found_any, self.started) {
            (false, _) => Some("found no whole I²C address after a START".into()),
            (true, Some(_)) => Some("the capture is cut short: it ends inside a transfer".into()),
            (true, None) => None,
        }
    }
}
