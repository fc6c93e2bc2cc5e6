//! A device for a responder: a memory that is addressed as a serial EEPROM is.

use crate::bus::target::{SentByte, Target};
use neckboard_core::sim::now;
use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

/// A memory behind one address. Clones share it.
///
/// A write's first byte sets the pointer, or its first two if there are more than 256 bytes, the high one first. Each
/// byte that is then written or read moves it on. A write takes effect at once, and a reset keeps the contents.
#[derive(Clone)]
pub struct Memory(Rc<RefCell<State>>);

struct State {
    address: u8,
    bytes: Vec<u8>,
    page: usize,
    write_time: Duration,
    pointer: usize,
    pointer_bytes_due: u8,
    is_written: bool,
    busy_until: Duration,
}

impl Memory {
    /// `size` bytes of 0xff at a 7-bit address. The size is a power of two, up to 65,536.
    #[track_caller]
    pub fn new(address: u8, size: usize) -> Self {
        assert!(address < 0x80, "an address has 7 bits, and {address:#x} has more");
        assert!(size.is_power_of_two() && size <= 1 << 16, "a memory's size is a power of two up to 65536, not {size}");
        Self(Rc::new(RefCell::new(State {
            address,
            bytes: vec![0xff; size],
            page: size,
            write_time: Duration::ZERO,
            pointer: 0,
            pointer_bytes_due: 0,
            is_written: false,
            busy_until: Duration::ZERO,
        })))
    }

    /// Makes a write wrap within a page of so many bytes, a power of two.
    #[track_caller]
    pub fn page(&self, size: usize) -> Self {
        let mut state = self.0.borrow_mut();
        assert!(size.is_power_of_two() && size <= state.bytes.len(), "pages of {size} bytes do not fill the memory");
        state.page = size;
        self.clone()
    }

    /// Makes it refuse its address for so long after the STOP of a write.
    pub fn write_time(&self, time: Duration) -> Self {
        self.0.borrow_mut().write_time = time;
        self.clone()
    }

    /// Puts bytes in, without the bus.
    #[track_caller]
    pub fn load(&self, from: usize, bytes: &[u8]) {
        self.0.borrow_mut().bytes[from..from + bytes.len()].copy_from_slice(bytes);
    }

    /// Reads bytes, without the bus.
    #[track_caller]
    pub fn dump(&self, from: usize, count: usize) -> Vec<u8> {
        self.0.borrow().bytes[from..from + count].to_vec()
    }
}

impl Target for Memory {
    fn select(&mut self, address: u8, _read: bool) -> bool {
        let mut state = self.0.borrow_mut();
        state.pointer_bytes_due = if state.bytes.len() > 256 { 2 } else { 1 };
        address == state.address && now() >= state.busy_until
    }

    fn write(&mut self, byte: u8) -> bool {
        let state = &mut *self.0.borrow_mut();
        if state.pointer_bytes_due > 0 {
            state.pointer_bytes_due -= 1;
            state.pointer = (state.pointer << 8 | usize::from(byte)) % state.bytes.len();
        } else {
            (state.bytes[state.pointer], state.is_written) = (byte, true);
            state.pointer = state.pointer - state.pointer % state.page + (state.pointer + 1) % state.page;
        }
        true
    }

    fn read(&mut self) -> SentByte {
        let state = self.0.borrow();
        state.bytes[state.pointer].into()
    }

    fn read_done(&mut self) {
        let mut state = self.0.borrow_mut();
        state.pointer = (state.pointer + 1) % state.bytes.len();
    }

    fn stop(&mut self) {
        let mut state = self.0.borrow_mut();
        if std::mem::take(&mut state.is_written) {
            state.busy_until = now() + state.write_time;
        }
    }

    fn reset(&mut self) {
        self.0.borrow_mut().is_written = false;
    }

    fn peek(&self, sub_address: u16) -> Option<u8> {
        self.0.borrow().bytes.get(usize::from(sub_address)).copied()
    }
}
