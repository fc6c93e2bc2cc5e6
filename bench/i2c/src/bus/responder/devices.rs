//! The devices on the bus, and the refusals that a scenario has asked for.

use crate::bus::target::Target;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

#[derive(Default)]
pub struct Devices {
    pub all: Vec<Box<dyn Target>>,
    pub addresses_to_refuse: usize,
    /// Counted from 1.
    pub byte_to_refuse: Option<usize>,
    selected: usize,
}

impl Devices {
    pub fn select(&mut self, address: u8, read: bool) -> bool {
        if self.addresses_to_refuse > 0 {
            self.addresses_to_refuse -= 1;
            return false;
        }
        let found = self.all.iter_mut().position(|device| device.select(address, read));
        self.selected = found.unwrap_or(0);
        found.is_some()
    }

    pub fn write(&mut self, place: usize, byte: u8) -> bool {
        self.byte_to_refuse.take_if(|refused| *refused == place).is_none() && self.all[self.selected].write(byte)
    }

    /// The bits that the device leaves open are random.
    pub fn read(&mut self, rng: &mut ChaCha8Rng) -> u8 {
        let sent = self.all[self.selected].read();
        sent.value & sent.known | rng.random::<u8>() & !sent.known
    }

    pub fn read_done(&mut self) {
        self.all[self.selected].read_done();
    }
}
