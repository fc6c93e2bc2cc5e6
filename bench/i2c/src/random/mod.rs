//! Constrained-random stimulus: proptest strategies whose values are lines of a script.
//!
//! Because a step is text, a shrunk failure can be read, edited, saved and run as it stands. Saved
//! seeds depend on every draw, so a strategy never changes: add another beside it.

mod long_tails;

pub use long_tails::{bursts, long_wait, pauses, pulses};

use crate::regs::{Map, Register};
use proptest::prelude::*;
use proptest::sample::select;

/// A strategy for one step.
pub type Steps = BoxedStrategy<String>;

fn write_line(map: Map, address: u16, data: &[u8]) -> String {
    let bytes = [&map.sub_address(address), data].concat();
    bytes.iter().fold(format!("try w{}@{:#04x}", bytes.len(), map.address), |line, byte| format!("{line} {byte:#04x}"))
}

/// A write of one of `values` to `register`.
pub fn write(map: Map, register: Register, values: impl Strategy<Value = u8> + 'static) -> Steps {
    values
        .prop_map(move |value| format!("{}  # {}", write_line(map, register.address, &[value]), register.name))
        .boxed()
}

/// A read of `register`.
pub fn read(map: Map, register: Register) -> Steps {
    Just(format!("{} r1  # {}", write_line(map, register.address, &[]), register.name)).boxed()
}

/// Writes, bursts and reads, mostly of mapped registers.
pub fn transfers(map: Map) -> Steps {
    let mapped = || select(map.registers);
    let start = || prop_oneof![6 => mapped().prop_map(|register| register.address), 1 => 0..=map.last_address()];
    prop_oneof![
        6 => (mapped(), any::<u8>()).prop_map(move |(register, value)| format!("{}  # {}", write_line(map, register.address, &[value]), register.name)),
        2 => (start(), prop::collection::vec(any::<u8>(), 0..6)).prop_map(move |(address, data)| write_line(map, address, &data)),
        3 => (start(), 1..5).prop_map(move |(address, count)| format!("{} r{count}", write_line(map, address, &[]))),
        1 => (1..4).prop_map(move |count| format!("try r{count}@{:#04x}", map.address)),
    ]
    .boxed()
}

/// Foreign transfers, bytes cut short, spikes and changes of speed.
pub fn bus_faults(map: Map) -> Steps {
    let bits = |most: usize| prop::collection::vec(select(&['0', '1'][..]), 1..=most).prop_map(String::from_iter);
    let ending = || select(&["stop", "start stop", "0b111111111 start stop"][..]);
    let ours = move |read: bool| map.address << 1 | u8::from(read);
    prop_oneof![
        (0..0x80, any::<u8>()).prop_map(|(address, byte)| format!("try w1@{address:#04x} {byte:#04x}")),
        (bits(12), ending()).prop_map(|(bits, ending)| format!("bus start 0b{bits} {ending}")),
        (any::<bool>(), bits(30), ending())
            .prop_map(move |(read, bits, ending)| format!("bus start {:#04x} ack 0b{bits} {ending}", ours(read))),
        (select(&["scl", "sda"][..]), 0..60_000).prop_map(|(line, after)| format!("spike {line} {after}ns")),
        select(&[400, 400, 400, 333, 250, 100][..]).prop_map(|khz| format!("speed {khz}kHz")),
    ]
    .boxed()
}

/// Sets one of `inputs`, each given with its highest value.
pub fn pins(inputs: &'static [(&'static str, u64)]) -> Steps {
    select(inputs).prop_flat_map(|(name, most)| (0..=most).prop_map(move |value| format!("pin {name} {value}"))).boxed()
}

/// A wait of up to `most_us` microseconds.
pub fn wait(most_us: u64) -> Steps {
    (0..=most_us * 1000).prop_map(|nanos| format!("wait {nanos}ns")).boxed()
}

/// A pulse of the reset pin.
pub fn reset() -> Steps {
    Just("reset".to_owned()).boxed()
}
