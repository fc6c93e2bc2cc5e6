//! A master as the register layer's bus.

use super::master::Master;
use anyhow::Result;
use neckboard_core::registers::Bus;

impl Bus for Master {
    fn data_bytes(&self) -> usize {
        self.data_bytes()
    }

    async fn read(&self, address: u64) -> Result<u64> {
        Ok(self.read(address).await?)
    }

    async fn write(&self, address: u64, value: u64, strobes: u8) -> Result<()> {
        Ok(self.write_bytes(address, value, strobes.into()).await?)
    }

    fn has_strobes(&self) -> bool {
        self.has_strobes()
    }
}
