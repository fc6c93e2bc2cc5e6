//! Timings and noise for the bus.

use super::chance::{Rng, any_size};
use neckboard_bench::check::fail;
use neckboard_bench::i2c::{Line, Timing};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{clock_hz, in_reset, input, monitor, output};
use std::time::Duration;

/// A little under so many clocks, so that rounding up gives them.
pub fn time(clocks: u64) -> Duration {
    ns(clocks * 1_000_000_000 / clock_hz())
}

/// A level on the bus counts on the last of so many samples, which outlast a spike.
pub fn filter_samples() -> u64 {
    Clock::MAIN.rate().cycles_within(ns(50)) + 2
}

/// The clocks that cover 300 ns, for which a START or STOP must last.
pub fn hold_clocks() -> u64 {
    Clock::MAIN.rate().cycles_covering(ns(300))
}

/// Any legal timing of fast mode, with each time often at its limit.
pub fn any_timing(rng: &mut Rng) -> Timing {
    let mut timing = Timing::FAST;
    let mut pick = |least: u64, most: u64| ns([least, most, rng.random_range(least..=most)][rng.random_range(0..3)]);
    timing.high = pick(600, 1200);
    timing.low = ns(2500) - timing.high;
    (timing.data_hold, timing.data_lead) = match pick(0, timing.low.as_nanos() as u64 - 100) {
        hold if hold.is_zero() => (hold, pick(0, 300)),
        hold => (hold, Duration::ZERO),
    };
    (timing.start_hold, timing.start_setup, timing.stop_setup) = (pick(600, 900), pick(600, 900), pick(600, 900));
    timing
}

/// Far beyond fast mode, and as quick as the slave's filter and latency let it follow, but for `slack` clocks.
pub fn hurried(slack: u64) -> Timing {
    let (samples, mut timing) = (filter_samples(), Timing::FAST);
    let condition = time(hold_clocks() + 2 + slack);
    (timing.low, timing.high, timing.data_hold) = (time(samples + 3 + slack), time(samples), time(1));
    (timing.start_hold, timing.bus_free) = (condition, condition);
    (timing.start_setup, timing.stop_setup) = (time(samples), time(samples));
    timing
}

/// Rings either line now and then: a few spikes, each as close to the last as the filter can tell apart.
pub fn ring(rig: &Rig, lasting: Duration, rng: &mut Rng) {
    let (mut after, rest) = (Duration::ZERO, any_size(rng, 300..=8000));
    loop {
        let line = if rng.random() { Line::Scl } else { Line::Sda };
        after += time(2) + ns(rng.random_range(0..rest));
        for _ in 0..rng.random_range(1..=3) {
            if after + time(2) + ns(50) > lasting {
                return;
            }
            rig.i2c.spike(line, after, ns(50));
            after += ns(50) + time(rng.random_range(6..16)) / 4;
        }
    }
}

/// The monitor gives a slow bus standard mode's time, and the chips need no more than fast mode's. A reset may
/// release SDA at any time.
pub fn hold_answers_to_fast_mode() -> Option<()> {
    let (scl, pull, clock_hz, mut fell) = (input("scl_i")?, output("sda_oe_o")?, clock_hz(), 0);
    let mut last_reset = 0;
    monitor(&[scl.port(), pull.port()], move |now| {
        if in_reset() {
            last_reset = now;
        }
        if scl.sampled() > scl.get() {
            fell = now;
        } else if !pull.stable() && now > last_reset + 1 {
            check_range("ns from SCL's fall to the answer", (now - fell) * 1_000_000_000 / clock_hz, ..=900)
                .unwrap_or_else(fail);
        }
        None
    });
    Some(())
}
