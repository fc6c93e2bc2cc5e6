//! Timing a pin event against the clock on which a bus event acts.

use neckboard_bench::i2c::Timing;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::Map;

/// Offsets for [`racing`] that put the pin event before, on and after the bus event's clock.
pub const RACE: std::ops::Range<u64> = 0..12;

/// Runs `transfer`, and starts `event` `offset` clocks after a moment just before SCL falls for
/// the `falls`th time.
pub async fn racing<T>(
    transfer: impl Future<Output = T>,
    scl: Input<bool>,
    falls: usize,
    offset: u64,
    event: impl Future<Output = ()>,
) -> T {
    let timed = async {
        for _ in 1..falls {
            scl.falling().await;
        }
        scl.rising().await;
        delay(Timing::FAST.high - ns(120)).await;
        clocks(offset).await;
        event.await;
    };
    join!(transfer, timed).0
}

/// Which fall of SCL, from 1, stores the data byte of a write.
pub fn storing_fall(map: Map) -> usize {
    9 * (2 + map.sub_address_bytes)
}

/// Which fall of SCL, from 1, fetches the byte of a register read.
pub fn fetching_fall(map: Map) -> usize {
    storing_fall(map) + 2
}
