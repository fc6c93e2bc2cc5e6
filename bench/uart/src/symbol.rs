//! What a sender can put on its line, and the levels of each.

use crate::format::Format;
use neckboard_core::time::{Ticks, ticks_at};
use std::fmt;

/// What is wrong with a frame that [`Sender::send_faulty`](crate::Sender::send_faulty) sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The parity bit is inverted.
    Parity,
    /// The first stop bit is low. An idle bit follows the frame, so that the next has an edge to start with.
    Framing,
}

#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    Frame(u16, Option<Fault>),
    /// In bits.
    Break(u32),
    /// In percent of a bit.
    Glitch(f64),
}

impl Symbol {
    pub const KINDS: [&str; 5] = ["frame", "parity_error", "framing_error", "break", "glitch"];

    /// Its place in [`Self::KINDS`].
    pub fn kind(self) -> u64 {
        match self {
            Self::Frame(_, None) => 0,
            Self::Frame(_, Some(Fault::Parity)) => 1,
            Self::Frame(_, Some(Fault::Framing)) => 2,
            Self::Break(_) => 3,
            Self::Glitch(_) => 4,
        }
    }

    /// Each level, and how long it lasts. The last is high.
    pub fn levels(self, format: Format, bit: Ticks) -> Vec<(bool, Ticks)> {
        match self {
            Self::Frame(data, fault) => {
                let (spoils_parity, spoils_stop) = (fault == Some(Fault::Parity), fault == Some(Fault::Framing));
                let parity = format.parity_of(data).map(|parity| parity != spoils_parity);
                let data = (0..format.data_bits).map(|place| data >> place & 1 == 1);
                let stops = (0..format.stop_bits + u32::from(spoils_stop)).map(|place| place > 0 || !spoils_stop);
                [false].into_iter().chain(data).chain(parity).chain(stops).map(|level| (level, bit)).collect()
            }
            Self::Break(bits) => vec![(false, u64::from(bits) * bit), (true, u64::from(format.stop_bits) * bit)],
            Self::Glitch(percent) => {
                // Whole clocks, so that rounding neither loses it nor takes it to half a bit.
                let clocks = (bit as f64 * percent / 100.0) as Ticks / ticks_at(1);
                vec![(false, ticks_at(clocks.max(1))), (true, bit)]
            }
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = Self::KINDS[self.kind() as usize];
        match self {
            Self::Frame(data, None) => write!(f, "{data:#04x}"),
            Self::Frame(data, Some(_)) => write!(f, "{data:#04x},{kind}"),
            Self::Break(_) | Self::Glitch(_) => f.write_str(kind),
        }
    }
}
