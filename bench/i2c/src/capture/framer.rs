//! Finds conditions, bytes and acknowledges in sampled levels.
//!
//! Unlike the monitor it has no filters, since a capture may be of any speed or have no time unit.

/// The bus from a time on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    pub time: f64,
    pub scl: bool,
    pub sda: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Start,
    Stop,
    /// An address or data, given when SCL falls after its eighth bit.
    Byte(u8),
    Ack(bool),
}

/// The lines start low, so the first sample is never a condition.
#[derive(Clone, Default)]
pub struct Framer {
    scl: bool,
    sda: bool,
    /// SCL's rises in this byte, or `None` on a free bus.
    rises: Option<u8>,
    byte: u8,
    /// Bytes that a condition cut off.
    pub broken_bytes: u64,
}

impl Framer {
    /// SDA changing in the same sample as SCL is data, and on a rise its new value is the bit.
    pub fn step(&mut self, Levels { scl, sda, .. }: Levels) -> Option<Token> {
        let (old_scl, old_sda) = (std::mem::replace(&mut self.scl, scl), std::mem::replace(&mut self.sda, sda));
        match (old_scl, scl, self.rises) {
            (true, true, rises) if sda != old_sda => {
                // The one rise that a condition needs is no data bit.
                self.broken_bytes += u64::from(matches!(rises, Some(2..=8)));
                self.rises = (!sda).then_some(0);
                return Some(if sda { Token::Stop } else { Token::Start });
            }
            (false, true, Some(8)) => {
                self.rises = Some(9);
                return Some(Token::Ack(!sda));
            }
            (false, true, Some(rises)) => (self.byte, self.rises) = (self.byte << 1 | u8::from(sda), Some(rises + 1)),
            (true, false, Some(8)) => return Some(Token::Byte(self.byte)),
            (true, false, Some(9)) => self.rises = Some(0),
            _ => {}
        }
        None
    }

    /// Which bit of a byte is on the bus: 0 to 7 from the highest, or 8 for the acknowledge.
    pub fn slot(&self) -> Option<u8> {
        self.rises?.checked_sub(self.scl.into())
    }

    /// The byte whose eighth bit the capture ends in.
    pub fn last_byte(&self) -> Option<Token> {
        (self.scl && self.rises == Some(8)).then_some(Token::Byte(self.byte))
    }

    pub fn warning(&self) -> Option<String> {
        (self.broken_bytes > 0).then(|| format!("left out {} byte(s) that a START or STOP cut off", self.broken_bytes))
    }
}
