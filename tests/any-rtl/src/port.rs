//! A master for the bare port of `rtl/registers.sv`.

use crate::registers;
use neckboard_bench::prelude::*;
use neckboard_bench::registers::Bus;

pub struct Port {
    pub pins: registers::Pins,
    pub has_strobes: bool,
}

impl Bus for Port {
    fn data_bytes(&self) -> usize {
        4
    }

    fn has_strobes(&self) -> bool {
        self.has_strobes
    }

    async fn read(&self, address: u64) -> Result<u64> {
        self.pins.address.set(address as u8);
        self.pins.read.set(true);
        clocks(1).await;
        self.pins.read.set(false);
        Ok(self.pins.rdata.sampled().into())
    }

    async fn write(&self, address: u64, value: u64, strobes: u8) -> Result<()> {
        self.pins.address.set(address as u8);
        self.pins.wdata.set(value as u32);
        self.pins.write.set(strobes);
        clocks(1).await;
        self.pins.write.set(0);
        Ok(())
    }
}
