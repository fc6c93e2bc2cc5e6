//! The bytes behind a memory.

use super::transfer::{Error, Transfer, lanes};
use neckboard_core::rng;
use rand::RngExt;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{Bound, RangeBounds};
use std::rc::Rc;

/// What a byte reads as before it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unwritten {
    /// A value that follows from the seed and the address.
    Random,
    /// This value.
    Byte(u8),
    /// Like `Random`, but a design that reads a word with no written byte breaks the rule `written_before_read`.
    Fail,
}

/// A sparse, little-endian address space of 64 bits. A reset leaves it alone. Clones share it.
#[derive(Clone)]
pub struct Store(Rc<Contents>);

type Addresses = (Bound<u64>, Bound<u64>);
type Callback = Box<dyn FnMut(Transfer)>;

struct Contents {
    /// By address / 8.
    blocks: RefCell<HashMap<u64, Block>>,
    unwritten: Cell<Unwritten>,
    seed: u64,
    refused: RefCell<Vec<(Addresses, Error)>>,
    callbacks: RefCell<Vec<Callback>>,
}

#[derive(Clone, Copy, Default)]
struct Block {
    value: u64,
    written_bits: u64,
}

impl Default for Store {
    fn default() -> Self {
        Self::new()
    }
}

impl Store {
    /// An empty store, whose bytes read as [`Unwritten::Random`].
    pub fn new() -> Self {
        Self(Rc::new(Contents {
            blocks: RefCell::default(),
            unwritten: Cell::new(Unwritten::Random),
            seed: rng().random(),
            refused: RefCell::default(),
            callbacks: RefCell::default(),
        }))
    }

    /// Sets what bytes read as before they are written.
    pub fn unwritten(&self, reads_as: Unwritten) -> Self {
        self.0.unwritten.set(reads_as);
        self.clone()
    }

    /// Answers the design's reads and writes of these addresses with `error`, and does not do them.
    ///
    /// Only AXI4-Lite tells errors apart. On a bus with no pin for them, such a request breaks `address_allowed`.
    #[track_caller]
    pub fn refuse(&self, addresses: impl RangeBounds<u64>, error: Error) -> Self {
        assert!(error != Error::Reset, "a memory cannot answer with a reset");
        self.0.refused.borrow_mut().push(((addresses.start_bound().cloned(), addresses.end_bound().cloned()), error));
        self.clone()
    }

    /// Calls `callback` with each of the design's reads and writes, in the order in which they take effect and just
    /// after they do. It may read and write the store.
    pub fn on_access(&self, callback: impl FnMut(Transfer) + 'static) -> Self {
        self.0.callbacks.borrow_mut().push(Box::new(callback));
        self.clone()
    }

    /// Writes bytes, such as a program, from `address` on.
    pub fn load(&self, address: u64, bytes: &[u8]) {
        (0..).zip(bytes).for_each(|(offset, &byte)| self.put(address.wrapping_add(offset), byte.into(), 0xff));
    }

    /// Reads `count` bytes from `address` on.
    pub fn dump(&self, address: u64, count: usize) -> Vec<u8> {
        (0..count as u64).map(|offset| self.get(address.wrapping_add(offset)).value as u8).collect()
    }

    /// Reads a value of `size` bytes, at most 8.
    #[track_caller]
    pub fn read(&self, address: u64, size: usize) -> u64 {
        assert!(size <= 8, "a value has at most 8 bytes, not {size}");
        self.dump(address, size).iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
    }

    /// Writes a value of `size` bytes, at most 8.
    #[track_caller]
    pub fn write(&self, address: u64, size: usize, value: u64) {
        assert!(size <= 8 && value <= lanes((1 << size) - 1), "{value:#x} is no value of {size} byte(s)");
        self.load(address, &value.to_le_bytes()[..size]);
    }

    /// Does a request on a bus of `size` bytes. Also returns whether it was a read that `Unwritten::Fail` forbids.
    pub(super) fn access(&self, request: Transfer, size: usize) -> (Transfer, bool) {
        let (address, word) = (request.address & !(size as u64 - 1), lanes((1 << size) - 1));
        let refusal = self.0.refused.borrow().iter().rfind(|(range, _)| range.contains(&request.address)).copied();
        let (transfer, is_unwritten) = match refusal {
            Some((_, error)) => (request.answered(Err(error), 0), false),
            None if request.is_write => {
                self.put(address, request.data, lanes(request.strobes));
                (request, false)
            }
            None => {
                let block = self.get(address);
                (request.answered(Ok(()), block.value & word), block.written_bits & word == 0)
            }
        };
        self.0.callbacks.borrow_mut().iter_mut().for_each(|callback| callback(transfer));
        (transfer, is_unwritten && self.0.unwritten.get() == Unwritten::Fail)
    }

    /// Writes the bits of `mask`, which stay within the block.
    fn put(&self, address: u64, value: u64, mask: u64) {
        let (mut blocks, shift) = (self.0.blocks.borrow_mut(), address % 8 * 8);
        let block = blocks.entry(address / 8).or_default();
        block.value = block.value & !(mask << shift) | (value & mask) << shift;
        block.written_bits |= mask << shift;
    }

    /// The block from `address` to its end.
    fn get(&self, address: u64) -> Block {
        let Block { value, written_bits } = self.0.blocks.borrow().get(&(address / 8)).copied().unwrap_or_default();
        let filler = match self.0.unwritten.get() {
            _ if written_bits == u64::MAX => 0,
            Unwritten::Byte(byte) => u64::from_le_bytes([byte; 8]),
            Unwritten::Random | Unwritten::Fail => {
                let mut hasher = DefaultHasher::new();
                (self.0.seed, address / 8).hash(&mut hasher);
                hasher.finish()
            }
        };
        let shift = address % 8 * 8;
        Block { value: (value | filler & !written_bits) >> shift, written_bits: written_bits >> shift }
    }
}
