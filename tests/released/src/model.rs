//! What the EEPROM must do, a byte at a time.

use neckboard_bench::i2c::{SentByte, Target};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::now;
use std::time::Duration;

pub const ADDRESS: u8 = 0x50;
pub const WRITE_TIME: Duration = ms(5);

pub struct Model {
    write_protect: Input<bool>,
    memory: [u8; 256],
    pointer: u8,
    has_pointer: bool,
    /// Bytes that a STOP will store.
    page: Vec<(u8, u8)>,
    busy_until: Duration,
}

impl Model {
    pub fn new(write_protect: Input<bool>) -> Self {
        Self {
            write_protect,
            memory: [0xff; 256],
            pointer: 0,
            has_pointer: false,
            page: Vec::new(),
            busy_until: Duration::ZERO,
        }
    }
}

impl Target for Model {
    fn select(&mut self, address: u8, _read: bool) -> bool {
        address == ADDRESS && now() >= self.busy_until
    }

    fn write(&mut self, byte: u8) -> bool {
        if !std::mem::replace(&mut self.has_pointer, true) {
            self.pointer = byte;
        } else if self.write_protect.get() {
            return false;
        } else {
            self.page.push((self.pointer, byte));
            self.pointer = self.pointer & !7 | self.pointer.wrapping_add(1) & 7;
        }
        true
    }

    fn read(&mut self) -> SentByte {
        self.memory[usize::from(self.pointer)].into()
    }

    fn read_done(&mut self) {
        self.pointer = self.pointer.wrapping_add(1);
    }

    fn start(&mut self) {
        self.has_pointer = false;
        self.page.clear();
    }

    fn stop(&mut self) {
        for (address, byte) in self.page.drain(..) {
            self.memory[usize::from(address)] = byte;
            self.busy_until = now() + WRITE_TIME;
        }
    }

    fn reset(&mut self) {
        *self = Self { memory: self.memory, ..Self::new(self.write_protect) };
    }
}
