//! A slave's registers as a bus for the register layer.

use crate::bus::Master;
use anyhow::{Result, ensure};
use neckboard_core::registers::Bus;

/// Reaches a slave's registers, with a message for each byte.
#[derive(Clone)]
pub struct RegisterBus {
    i2c: Master,
    address: u8,
    sub_address_bytes: usize,
    is_high_byte_first: bool,
    can_read: bool,
}

impl RegisterBus {
    /// For the slave at the 7-bit `address`, with sub-addresses of one byte.
    pub fn new(i2c: &Master, address: u8) -> Self {
        Self { i2c: i2c.clone(), address, sub_address_bytes: 1, is_high_byte_first: false, can_read: true }
    }

    /// With two-byte sub-addresses, high byte first.
    pub fn high_byte_first(self) -> Self {
        Self { sub_address_bytes: 2, is_high_byte_first: true, ..self }
    }

    /// With two-byte sub-addresses, low byte first.
    pub fn low_byte_first(self) -> Self {
        Self { sub_address_bytes: 2, is_high_byte_first: false, ..self }
    }

    /// For a slave that acknowledges no read.
    pub fn write_only(self) -> Self {
        Self { can_read: false, ..self }
    }

    fn sub_address(&self, address: u64) -> Result<Vec<u8>> {
        let bytes = self.sub_address_bytes;
        ensure!(address >> (8 * bytes) == 0, "{address:#x} does not fit a sub-address of {bytes} byte(s)");
        let low_first = address.to_le_bytes().into_iter().take(bytes);
        Ok(if self.is_high_byte_first { low_first.rev().collect() } else { low_first.collect() })
    }
}

impl Bus for RegisterBus {
    fn data_bytes(&self) -> usize {
        1
    }

    async fn read(&self, address: u64) -> Result<u64> {
        Ok(self.i2c.write_read(self.address, &self.sub_address(address)?, 1).await?[0].into())
    }

    async fn write(&self, address: u64, value: u64, _strobes: u8) -> Result<()> {
        Ok(self.i2c.write(self.address, &[self.sub_address(address)?, vec![value as u8]].concat()).await?)
    }

    fn can_read(&self) -> bool {
        self.can_read
    }
}
