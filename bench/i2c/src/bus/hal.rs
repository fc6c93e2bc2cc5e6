//! The master as `embedded-hal` sees it, so that real drivers run against RTL.
//!
//! A blocking call runs the clock itself. Monitors, drivers and checks go on meanwhile, but other
//! tasks stand still until it returns.

use super::master::{Master, Nack};
use embedded_hal::i2c::{ErrorKind, ErrorType, NoAcknowledgeSource, Operation};
use neckboard_core::check::warn;
use neckboard_core::sim::block_on;
use neckboard_core::sim::delay;
use neckboard_core::time::ns;

impl embedded_hal::i2c::Error for Nack {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Address(0x80..) => ErrorKind::Other,
            Self::Address(_) => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::Data { .. } => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
        }
    }
}

impl ErrorType for Master {
    type Error = Nack;
}

impl embedded_hal_async::i2c::I2c for Master {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Nack> {
        if address > 0x7f {
            warn(format!("{address:#04x} is no 7-bit address, so nothing was sent; try {:#04x}", address >> 1));
            return Err(Nack::Address(address));
        }
        if operations.is_empty() {
            return Ok(());
        }
        let turn = self.take_turn().await;
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        let mut result = Ok(());
        // Adjacent operations of one kind share a message.
        for run in operations.chunk_by_mut(|a, b| is_read(a) == is_read(b)) {
            result = if is_read(&run[0]) {
                self.receive(address, run.iter_mut().flat_map(read_buffer)).await
            } else {
                self.send(address, run.iter().flat_map(written_bytes).copied()).await
            };
            if result.is_err() {
                break;
            }
        }
        self.finish(turn, result).await
    }
}

fn read_buffer<'a>(operation: &'a mut Operation<'_>) -> &'a mut [u8] {
    match operation {
        Operation::Read(buffer) => buffer,
        Operation::Write(_) => &mut [],
    }
}

fn written_bytes<'a>(operation: &'a Operation<'_>) -> &'a [u8] {
    match operation {
        Operation::Write(bytes) => bytes,
        Operation::Read(_) => &[],
    }
}

impl embedded_hal::i2c::I2c for Master {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Nack> {
        block_on(embedded_hal_async::i2c::I2c::transaction(self, address, operations))
    }
}

/// `embedded-hal`'s delays, blocking and async, in simulated time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Delay;

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, count: u32) {
        delay(ns(count.into())).await;
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, count: u32) {
        block_on(delay(ns(count.into())));
    }
}
