//! Tells whether a decoded export shows 7-bit or 8-bit addresses, which its header never says.

use super::formats::{Entry, Widths};
use anyhow::{Result, bail, ensure};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum AddressWidth {
    /// The address alone
    #[value(name = "7")]
    Seven,
    /// The address, then the read/write bit
    #[value(name = "8")]
    Eight,
}

impl AddressWidth {
    /// The byte that was on the bus.
    pub(super) fn byte(self, shown: u8, read: bool) -> Result<u8> {
        ensure!(self == Self::Eight || shown < 0x80, "{shown:#04x} is no 7-bit address; try --address-bits 8");
        Ok(if self == Self::Seven { shown << 1 } else { shown & !1 } | u8::from(read))
    }
}

/// Which addresses, as shown, were written and read.
pub struct Evidence {
    seen: [[bool; 256]; 2],
    widths: Widths,
}

impl Evidence {
    pub fn new(widths: Widths) -> Self {
        Self { seen: [[false; 256]; 2], widths }
    }

    pub fn add(&mut self, entry: Entry) {
        if let Entry::Address { shown, read } = entry {
            self.seen[usize::from(read)][usize::from(shown)] = true;
        }
    }

    /// The width, and a sentence that says why.
    pub fn settle(&self, given: Option<AddressWidth>) -> Result<(AddressWidth, String)> {
        use AddressWidth::{Eight, Seven};
        let [written, read] = &self.seen;
        let high = (0x80..0x100).find(|&shown| written[shown] || read[shown]);
        let odd_write = (1..0x80).step_by(2).find(|&shown| written[shown]);
        let even_read = (0..0x80).step_by(2).find(|&shown| read[shown]);
        let pair = (0..0x80).step_by(2).find(|&shown| written[shown] && read[shown + 1]);
        let any = (0..0x80).find(|&shown| written[shown] || read[shown]);

        let (width, why) = if let Some(width) = given {
            (width, "as --address-bits says".into())
        } else if let (Some(high), Some(odd)) = (high, odd_write) {
            bail!(
                "{high:#04x} can only be an 8-bit address, and a write to {odd:#04x} only a 7-bit one; \
                 mend the file, or give --address-bits 8"
            );
        } else if let Some(high) = high {
            (Eight, format!("since {high:#04x} needs 8 bits"))
        } else if self.widths == Widths::Seven {
            (Seven, "as is usual in this format".into())
        } else if let Some(odd) = odd_write {
            (Seven, format!("since {odd:#04x} is written"))
        } else if let Some(even) = even_read {
            (Seven, format!("since {even:#04x} is read"))
        } else if let Some(even) = pair {
            (Eight, format!("since {even:#04x} is only written and {:#04x} only read", even + 1))
        } else if self.widths != Widths::Either {
            let usual = if self.widths == Widths::UsuallyEight { Eight } else { Seven };
            (usual, "as is usual in this format; --address-bits sets that".into())
        } else if let Some(shown) = any {
            bail!(
                "{shown:#04x} may be a 7-bit address, or the 8-bit form of {:#04x}; \
                 say which with --address-bits 7 or --address-bits 8",
                shown >> 1
            );
        } else {
            return Ok((Seven, "a decoded export with no addresses".into()));
        };
        Ok((width, format!("addresses have {} bits, {why}", if width == Seven { 7 } else { 8 })))
    }
}
