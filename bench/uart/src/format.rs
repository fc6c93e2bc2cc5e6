//! The shape and speed of a frame.

use neckboard_core::sim::Clock;
use neckboard_core::time::{Ticks, ticks_at};

/// What the parity bit makes of the count of ones in the data and itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// There is no such bit.
    None,
    /// An even count.
    Even,
    /// An odd count.
    Odd,
}

/// The baud rate and the bits of a frame: a low start bit, the data from its lowest bit, any parity, high stop bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub(crate) baud: u64,
    pub(crate) data_bits: u32,
    pub(crate) parity: Parity,
    pub(crate) stop_bits: u32,
}

impl Format {
    /// So many bits a second, with 8 data bits, no parity and 1 stop bit.
    #[track_caller]
    pub const fn new(baud: u64) -> Self {
        assert!(baud > 0, "a baud rate is above 0");
        Self { baud, data_bits: 8, parity: Parity::None, stop_bits: 1 }
    }

    /// Sets the count of data bits, from 5 to 9.
    #[track_caller]
    pub const fn data_bits(self, data_bits: u32) -> Self {
        assert!(matches!(data_bits, 5..=9), "a frame has 5 to 9 data bits");
        Self { data_bits, ..self }
    }

    /// Sets the parity.
    pub const fn parity(self, parity: Parity) -> Self {
        Self { parity, ..self }
    }

    /// Sets the count of stop bits, 1 or 2.
    #[track_caller]
    pub const fn stop_bits(self, stop_bits: u32) -> Self {
        assert!(matches!(stop_bits, 1..=2), "a frame has 1 or 2 stop bits");
        Self { stop_bits, ..self }
    }

    /// The place of the first stop bit, where the start bit's is 0.
    pub(crate) fn first_stop(self) -> u32 {
        1 + self.data_bits + u32::from(self.parity != Parity::None)
    }

    pub(crate) fn bits(self) -> u32 {
        self.first_stop() + self.stop_bits
    }

    pub(crate) fn all_ones(self) -> u16 {
        (1 << self.data_bits) - 1
    }

    pub(crate) fn parity_of(self, data: u16) -> Option<bool> {
        (self.parity != Parity::None).then(|| (data.count_ones() % 2 == 1) == (self.parity == Parity::Even))
    }

    /// How long a bit lasts at the clock's present rate.
    #[track_caller]
    pub(crate) fn bit_ticks(self, agent: &str, clock: Clock) -> Ticks {
        let (rate, baud) = (clock.rate(), self.baud);
        let ticks = rate.ticks_in_seconds(1.0 / baud as f64);
        assert!(ticks >= ticks_at(2), "{agent}: a bit at {baud} baud is shorter than two clocks of {} Hz", rate.hz());
        ticks
    }
}
