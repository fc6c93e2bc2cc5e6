//! One read or write, and how it can go wrong.

use std::fmt;

/// Why a read or write did not succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The slave answered with AXI's SLVERR, APB's PSLVERR or Wishbone's ERR.
    Slave,
    /// The answer was AXI's DECERR: no slave has that address.
    Decode,
    /// A reset came before the answer. A write may or may not have been done.
    Reset,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Slave => "the slave answered with an error",
            Self::Decode => "no slave has that address",
            Self::Reset => "a reset cut the transfer short",
        })
    }
}

impl std::error::Error for Error {}

/// A read or write, with its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// Otherwise it is a read.
    pub is_write: bool,
    /// In bytes.
    pub address: u64,
    /// The bytes that a write leaves out are 0, and so is a read that failed.
    pub data: u64,
    /// A bit for each byte of a write, the lowest first. A read has them all, or Wishbone's SEL.
    pub strobes: u64,
    /// AXI's or APB's protection bits, or 0.
    pub prot: u64,
    /// What the slave answered.
    pub response: Result<(), Error>,
}

impl Transfer {
    /// What a request shows on the pins, less the bits that mean nothing.
    #[inline]
    pub(crate) fn request(is_write: bool, address: u64, data: u64, strobes: u64, prot: u64) -> Self {
        let data = if is_write { data & lanes(strobes) } else { 0 };
        Self { is_write, address, data, strobes, prot, response: Ok(()) }
    }

    #[inline]
    pub(crate) fn answered(self, response: Result<(), Error>, read_data: u64) -> Self {
        let data = if self.is_write { self.data } else { response.map_or(0, |()| read_data) };
        Self { data, response, ..self }
    }
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { address, data, strobes, .. } = self;
        match self.is_write {
            true => write!(f, "write {address:#x} <- {data:#x} (strobes {strobes:#b})")?,
            false => write!(f, "read {address:#x} -> {data:#x}")?,
        }
        self.response.err().map_or(Ok(()), |error| write!(f, ": {error}"))
    }
}

/// The bits of the bytes that `strobes` selects.
#[inline]
pub fn lanes(strobes: u64) -> u64 {
    u64::from_le_bytes(std::array::from_fn(|byte| if strobes >> byte & 1 != 0 { 0xff } else { 0 }))
}
