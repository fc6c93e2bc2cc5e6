//! What the register layer needs of a bus, and where a register's bits lie on it.

use super::map::Register;
use anyhow::Result;
use std::pin::Pin;

/// A master that can reach registers.
#[allow(async_fn_in_trait, reason = "a simulation has one thread")]
pub trait Bus: 'static {
    /// How many bytes one transfer carries: 1, 2, 4 or 8.
    fn data_bytes(&self) -> usize;
    /// Reads one word.
    async fn read(&self, address: u64) -> Result<u64>;
    /// Writes those bytes of one word whose bits are set in `strobes`.
    async fn write(&self, address: u64, value: u64, strobes: u8) -> Result<()>;

    /// Whether it can write part of a word.
    fn has_strobes(&self) -> bool {
        false
    }

    /// Whether it can read at all.
    fn can_read(&self) -> bool {
        true
    }

    /// Whether addresses count words and not bytes.
    fn counts_words(&self) -> bool {
        false
    }
}

type Boxed<'a, T> = Pin<Box<dyn Future<Output = Result<T>> + 'a>>;

/// A [`Bus`] of any type.
pub(super) trait AnyBus {
    fn read(&self, address: u64) -> Boxed<'_, u64>;
    fn write(&self, address: u64, value: u64, strobes: u8) -> Boxed<'_, ()>;
}

impl<B: Bus> AnyBus for B {
    fn read(&self, address: u64) -> Boxed<'_, u64> {
        Box::pin(Bus::read(self, address))
    }

    fn write(&self, address: u64, value: u64, strobes: u8) -> Boxed<'_, ()> {
        Box::pin(Bus::write(self, address, value, strobes))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub data_bytes: u64,
    /// The bytes from one address to the next.
    pub unit: u64,
    pub has_strobes: bool,
    pub can_read: bool,
}

/// The bits of a register that are in one word of the bus. Low bits come at low addresses.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub address: u64,
    /// Its bits in the register.
    pub mask: u64,
    /// Its lowest bit in the word.
    lane: u32,
}

impl Piece {
    pub fn to_word(self, register: u64) -> u64 {
        (register & self.mask) >> self.mask.trailing_zeros() << self.lane
    }

    pub fn of_word(self, word: u64) -> u64 {
        word >> self.lane << self.mask.trailing_zeros() & self.mask
    }

    /// The strobes for those of its bytes that have a bit in `written`.
    pub fn strobes(self, written: u64) -> u8 {
        let bytes = self.to_word(written).to_le_bytes().into_iter().rev();
        bytes.fold(0, |strobes, byte| strobes << 1 | u8::from(byte != 0))
    }
}

impl Shape {
    pub fn of(bus: &impl Bus) -> Self {
        let data_bytes = bus.data_bytes() as u64;
        assert!(matches!(data_bytes, 1 | 2 | 4 | 8), "registers need a bus of 1, 2, 4 or 8 bytes, not {data_bytes}");
        let unit = if bus.counts_words() { data_bytes } else { 1 };
        Self { data_bytes, unit, has_strobes: bus.has_strobes(), can_read: bus.can_read() }
    }

    pub fn pieces(self, register: Register) -> impl Iterator<Item = Piece> {
        let (first, end) = (register.address * self.unit, register.address * self.unit + u64::from(register.width / 8));
        (first - first % self.data_bytes..end).step_by(self.data_bytes as usize).map(move |word| {
            let (from, to) = (word.max(first), (word + self.data_bytes).min(end));
            let mask = u64::MAX >> (64 - 8 * (to - from)) << (8 * (from - first));
            Piece { address: word / self.unit, mask, lane: 8 * (from - word) as u32 }
        })
    }
}
