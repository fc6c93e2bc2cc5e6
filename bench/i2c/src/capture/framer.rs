//! Finds conditions, bytes and acknowledges in sampled levels.
//!
//! It has no filters: those come before it, where the capture has a time base.

/// The bus from a time on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    pub time: f64,
    pub scl: bool,
    pub sda: bool,
    /// Nothing was recorded, so any message ends here.
    pub hidden: bool,
}

impl Levels {
    pub fn new(time: f64, scl: bool, sda: bool) -> Self {
        Self { time, scl, sda, hidden: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Start,
    Stop,
    /// An address or data, given when SCL falls after its eighth bit.
    Byte(u8),
    Ack(bool),
}

#[derive(Clone, Default)]
pub struct Framer {
    /// SCL and SDA, once they are known.
    lines: Option<(bool, bool)>,
    /// SCL's rises in this byte, or `None` on a free bus.
    rises: Option<u8>,
    byte: u8,
    has_byte: bool,
    /// The capture's first levels, and whether a START has come since.
    first_lines: Option<(bool, bool)>,
    has_started: bool,
    /// SCL's rises before the first START, and those on a free bus later.
    stray_rises: [u64; 2],
    bytes: u64,
    /// Bytes that a condition cut off, and messages that ended after a whole one.
    pub broken_bytes: u64,
    pub whole_messages: u64,
}

impl Framer {
    /// SDA changing in the same sample as SCL is data, and on a rise its new value is the bit.
    pub fn step(&mut self, Levels { scl, sda, hidden, .. }: Levels) -> Option<Token> {
        if hidden {
            (self.lines, self.has_byte) = (None, false);
            return self.rises.take().map(|_| Token::Stop);
        }
        self.first_lines.get_or_insert((scl, sda));
        let (old_scl, old_sda) = self.lines.replace((scl, sda))?;
        match (old_scl, scl, self.rises) {
            (true, true, rises) if sda != old_sda => {
                // The one rise that a condition needs is no data bit.
                let is_broken = matches!(rises, Some(2..=8));
                self.broken_bytes += u64::from(is_broken);
                self.whole_messages += u64::from(std::mem::take(&mut self.has_byte) && !is_broken);
                (self.rises, self.has_started) = ((!sda).then_some(0), self.has_started || !sda);
                return Some(if sda { Token::Stop } else { Token::Start });
            }
            (false, true, None) => self.stray_rises[usize::from(self.has_started)] += 1,
            (false, true, Some(8)) => {
                (self.rises, self.has_byte, self.bytes) = (Some(9), true, self.bytes + 1);
                return Some(Token::Ack(!sda));
            }
            (false, true, Some(rises)) => (self.byte, self.rises) = (self.byte << 1 | u8::from(sda), Some(rises + 1)),
            (true, false, Some(8)) => return Some(Token::Byte(self.byte)),
            (true, false, Some(9)) => self.rises = Some(0),
            _ => {}
        }
        None
    }

    fn scl(&self) -> bool {
        self.lines.is_some_and(|(scl, _)| scl)
    }

    pub fn has_bytes(&self) -> bool {
        self.bytes > 0
    }

    /// The greater, the more its levels look like a bus.
    pub fn score(&self) -> (i64, bool) {
        (self.whole_messages as i64 - self.broken_bytes as i64, self.has_bytes())
    }

    /// Which bit of a byte is on the bus: 0 to 7 from the highest, or 8 for the acknowledge.
    pub fn slot(&self) -> Option<u8> {
        self.rises?.checked_sub(self.scl().into())
    }

    /// The byte whose eighth bit the capture ends in.
    pub fn last_byte(&self) -> Option<Token> {
        (self.scl() && self.rises == Some(8)).then_some(Token::Byte(self.byte))
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let ([before, later], broken) = (self.stray_rises, self.broken_bytes);
        let advice = if self.first_lines == Some((true, false)) {
            "; if its START triggered it, give --assume-start"
        } else {
            ""
        };
        let warnings = [
            // Power-up makes a rise, and so does a STOP.
            (before > 1).then(|| {
                format!("the capture begins inside a transfer: left out {before} clock(s) before any START{advice}")
            }),
            (later > 8).then(|| format!("left out {later} clock(s) that follow no START")),
            (broken > 0).then(|| format!("left out {broken} byte(s) that a START or STOP cut off")),
        ];
        warnings.into_iter().flatten()
    }
}
