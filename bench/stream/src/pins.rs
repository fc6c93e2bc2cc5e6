//! A stream's pins.

use crate::beat::{Beat, ones};
use neckboard_core::sim::Signal;
use verilator_sys::{Pin, Value};

/// A stream's pins, as `stream_pins!` finds them.
///
/// `D` is the data pin. Into a design, `F` is `Input<u64>` and `B` is `Output<u64>`; out of it they swap. `into`
/// widens a narrower pin.
#[derive(Clone, Copy, Debug)]
pub struct Pins<D, F, B> {
    /// The agent's name in failures, cover bins and waves.
    pub name: &'static str,
    /// The sender offers a word.
    pub valid: F,
    /// The receiver takes it.
    pub ready: B,
    /// The word.
    pub data: D,
    /// The word ends a packet.
    pub last: Option<F>,
    /// A bit for each byte of the word that counts.
    pub keep: Option<F>,
}

impl<D: Pin, F: Pin<Value = u64>, B: Pin<Value = u64>> Pins<D, F, B> {
    #[track_caller]
    pub(crate) fn check_widths(&self) {
        for port in [self.valid.port(), self.ready.port()].into_iter().chain(self.last.map(Pin::port)) {
            assert!(port.width == 1, "{}: {} must be one bit", self.name, port.name);
        }
        if let (Some(keep), data) = (self.keep.map(Pin::port), self.data.port()) {
            assert!(
                8 * keep.width == data.width,
                "{}: {} needs a bit for each byte of {}",
                self.name,
                keep.name,
                data.name
            );
        }
    }

    pub(crate) fn keep_all(&self) -> u64 {
        ones(self.data.port().width.div_ceil(8))
    }

    /// How many bytes of a packet a word holds.
    #[track_caller]
    pub(crate) fn packet_bytes(&self) -> usize {
        assert!(self.last.is_some(), "{}: packets need a `last` pin", self.name);
        let data = self.data.port();
        assert!(data.width.is_multiple_of(8), "{}: packets need whole bytes in {}", self.name, data.name);
        data.width as usize / 8
    }

    #[inline]
    pub(crate) fn beat(&self) -> Beat<D::Value> {
        let mut beat = Beat::new(self.data.get(), self.last.is_some_and(|last| last.get() != 0), self.keep_all());
        if let Some(keep) = self.keep.map(Signal::get).filter(|keep| *keep != beat.keep) {
            beat.keep = keep;
            beat.data = beat.filled(Value::from_pieces(|_| 0));
        }
        beat
    }
}
