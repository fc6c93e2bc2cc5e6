//! Wishbone's pins.

use verilator_sys::Pin;

/// Wishbone's pins, as `wishbone_pins!` finds them.
///
/// The master drives each `M` and the slave each `S`. One is `Input<u64>` and the other `Output<u64>`, and `into`
/// widens a narrower pin.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the protocol names them")]
pub struct Pins<M, S> {
    /// The agent's name in failures, cover bins and waves.
    pub name: &'static str,
    pub cyc: M,
    pub stb: M,
    pub we: M,
    pub adr: M,
    /// The data of a write.
    pub dat_w: M,
    pub sel: Option<M>,
    pub ack: S,
    /// The data of a read.
    pub dat_r: S,
    pub err: Option<S>,
    /// With it, the bus is pipelined.
    pub stall: Option<S>,
    /// It is pipelined even without `stall`.
    pub is_pipelined: bool,
    /// `adr` counts words. The agents' addresses are in bytes all the same.
    pub has_word_addresses: bool,
}

impl<M: Pin, S> Pins<M, S> {
    /// The same with [`is_pipelined`](Self::is_pipelined), for a slave that never stalls.
    pub fn pipelined(self) -> Self {
        Self { is_pipelined: true, ..self }
    }

    /// The same with [`has_word_addresses`](Self::has_word_addresses).
    pub fn word_addresses(self) -> Self {
        Self { has_word_addresses: true, ..self }
    }

    pub(super) fn is_classic(&self) -> bool {
        !self.is_pipelined && self.stall.is_none()
    }

    /// How many bits of a byte address `adr` leaves out.
    pub(super) fn address_shift(&self) -> u32 {
        if self.has_word_addresses { self.dat_w.port().width.div_ceil(8).ilog2() } else { 0 }
    }
}
