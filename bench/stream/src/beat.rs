//! One transfer, and the bytes in it.

use verilator_sys::Value;

/// What one handshake moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Beat<T> {
    /// In a beat that was observed, the bytes that are not kept are 0.
    pub data: T,
    /// Whether it ends a packet. With no such pin, never.
    pub last: bool,
    /// A bit for each byte that counts, the lowest first. With no such pin, all do.
    pub keep: u64,
}

impl<T> Beat<T> {
    /// A beat for [`Source::send_beats`](crate::Source::send_beats), or for a scoreboard.
    pub fn new(data: T, last: bool, keep: u64) -> Self {
        Self { data, last, keep }
    }
}

impl<T: Value> Beat<T> {
    /// The bytes fill it from the lowest.
    pub(crate) fn of_bytes(bytes: &[u8], last: bool) -> Self {
        let piece = |index: usize| {
            bytes.iter().skip(8 * index).take(8).rev().fold(0, |piece, &byte| piece << 8 | u64::from(byte))
        };
        Self { data: T::from_pieces(piece), last, keep: ones(bytes.len() as u32) }
    }

    /// The bytes that are kept, of the `count` that it has.
    pub(crate) fn bytes(self, count: usize) -> impl Iterator<Item = u8> {
        let is_kept = move |index: &usize| *index >= 64 || self.keep >> index & 1 != 0;
        (0..count).filter(is_kept).map(move |index| self.data.piece(index / 8).to_le_bytes()[index % 8])
    }

    /// Its data, with the bytes that are not kept taken from `filler`.
    pub(crate) fn filled(self, filler: T) -> T {
        T::from_pieces(|index| {
            let keep = self.keep.checked_shr(8 * index as u32).unwrap_or(0);
            let kept = u64::from_le_bytes(std::array::from_fn(|byte| if keep >> byte & 1 != 0 { 0xff } else { 0 }));
            self.data.piece(index) & kept | filler.piece(index) & !kept
        })
    }
}

/// The lowest `count` bits, or all 64.
pub(crate) fn ones(count: u32) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}
