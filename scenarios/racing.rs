//! Timing a pin event against the clock on which a bus event acts.

use neckboard_bench::prelude::*;
use neckboard_bench::regs::Map;
use neckboard_bench::sim::clock_hz;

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
        for _ in 2..falls {
            scl.falling().await;
        }
        let high = scl.pulse().await.clocks();
        scl.rising().await;
        clocks(high - clock_hz() / 6_000_000 + offset).await;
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
