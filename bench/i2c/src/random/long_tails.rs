//! Steps whose lengths, rates and pauses have long tails.

use super::{Steps, write_line};
use crate::regs::{Increment, Map};
use neckboard_core::random::long_tail;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::time::Duration;

fn nanos(longest: Duration) -> BoxedStrategy<u64> {
    let most = u64::try_from(longest.as_nanos()).unwrap_or(u64::MAX);
    long_tail(most.min(100)..=most)
}

/// Mostly mapped, or else one bit away from that, or about to wrap.
fn sub_address(map: Map) -> BoxedStrategy<u16> {
    let mapped = select(map.registers).prop_map(|register| register.address);
    prop_oneof![
        4 => mapped.clone(),
        3 => (mapped, 0..8 * map.sub_address_bytes).prop_map(|(address, bit)| address ^ 1 << bit),
        1 => (0..8_u16).prop_map(move |before| map.last_address() - before),
        1 => 0..=map.last_address(),
    ]
    .boxed()
}

/// Favours those that look like something else on the bus.
fn data(map: Map, most: u64) -> BoxedStrategy<Vec<u8>> {
    let byte = prop_oneof![5 => any::<u8>(), 1 => select(vec![0, 0xff, map.address << 1, map.address << 1 | 1])];
    long_tail(1..=most).prop_flat_map(move |length| prop::collection::vec(byte.clone(), length as usize)).boxed()
}

/// A write that neither resets the slave nor stops its pointer, so that every byte lands.
fn sweep(map: Map, start: u16, mut data: Vec<u8>) -> String {
    let hold = if let Increment::Unless(field) = map.increment { Some(field) } else { None };
    for (offset, byte) in (0..).zip(&mut data) {
        let address = start.wrapping_add(offset) & map.last_address();
        let fields = hold.iter().chain(&map.soft_reset).filter(|field| field.register.address == address);
        fields.for_each(|field| *byte &= !field.mask);
    }
    let release =
        hold.map(|field| write_line(map, field.register.address, &[field.register.default & !field.mask]) + "\n");
    release.unwrap_or_default() + &write_line(map, start, &data)
}

/// Writes, reads and other slaves' transfers of up to `most_bytes`, and chains of up to 42 messages.
pub fn bursts(map: Map, most_bytes: u16) -> Steps {
    let most = u64::from(most_bytes.max(1));
    let message = (sub_address(map), data(map, 2), 0..3).prop_map(move |(address, data, kind)| match kind {
        0 if map.readable => format!("r{}@{:#04x}", data.len(), map.address),
        1 => write_line(map, address, &[]).replace("try ", ""),
        _ => write_line(map, address, &data).replace("try ", ""),
    });
    let chain = long_tail(2..=42).prop_flat_map(move |count| prop::collection::vec(message.clone(), count as usize));
    let foreign = (0..7_u8, any::<bool>(), data(map, most)).prop_map(move |(bit, read, data)| {
        let header = (map.address ^ 1_u8 << bit) << 1 | u8::from(read);
        let bytes: String = [header].iter().chain(&data).map(|byte| format!(" {byte:#04x} 0b0")).collect();
        format!("bus start{bytes} stop")
    });
    prop_oneof![
        2 => (sub_address(map), data(map, most)).prop_map(move |(address, data)| write_line(map, address, &data)),
        3 => (sub_address(map), data(map, most)).prop_map(move |(address, data)| sweep(map, address, data)),
        3 => (sub_address(map), long_tail(1..=most))
            .prop_map(move |(address, count)| format!("{} r{count}", write_line(map, address, &[]))),
        1 => chain.prop_map(|messages| format!("try {}", messages.join(" "))),
        1 => foreign,
    ]
    .boxed()
}

/// A write or a read that stands still for up to `longest` after any bit, with SCL high or low.
pub fn pauses(map: Map, longest: Duration) -> Steps {
    let parts = (select(map.registers), any::<[u8; 2]>(), any::<[bool; 2]>(), any::<Index>(), nanos(longest));
    let step =
        move |(register, data, [read, low], place, nanos): (crate::regs::Register, [u8; 2], [bool; 2], Index, u64)| {
            let bits = |byte: u8, ack: &'static str| {
                (0..8).rev().map(move |bit| if byte >> bit & 1 == 1 { "0b1" } else { "0b0" }).chain([ack])
            };
            let head = [vec![map.address << 1], map.sub_address(register.address)].concat();
            let mut actions: Vec<&str> =
                ["start"].into_iter().chain(head.into_iter().flat_map(|byte| bits(byte, "ack"))).collect();
            if read && map.readable {
                actions.push("start");
                actions.extend(bits(map.address << 1 | 1, "ack").chain(bits(0xff, "0b0")).chain(bits(0xff, "ack")));
            } else {
                actions.extend(data.into_iter().flat_map(|byte| bits(byte, "ack")));
            }
            let (before, after) = actions.split_at(1 + place.index(actions.len()));
            let hold = if low { " low" } else { "" };
            format!("bus {}{hold}\nwait {nanos}ns\nbus {} stop", before.join(" "), after.join(" "))
        };
    parts.prop_map(step).boxed()
}

/// Gives an input, whose highest value is `most`, a level, a pulse or a train of pulses. Pulses go on behind the
/// next steps, and their times reach `most_clocks`.
pub fn pulses(input: &'static str, most: u64, most_clocks: u64) -> Steps {
    let (value, clocks) = (1..=most.max(1), long_tail(1..=most_clocks.max(1)));
    prop_oneof![
        1 => Just(format!("pin {input} 0")),
        1 => value.clone().prop_map(move |value| format!("pin {input} {value}")),
        2 => (value.clone(), clocks.clone(), 0..=most_clocks)
            .prop_map(move |(value, width, after)| format!("pin {input} {value} for {width} after {after}")),
        2 => (value, clocks.clone(), clocks)
            .prop_map(move |(value, width, gap)| format!("pin {input} {value} for {width} every {}", width + gap)),
    ]
    .boxed()
}

/// A wait of up to `longest`, and mostly far less.
pub fn long_wait(longest: Duration) -> Steps {
    nanos(longest).prop_map(|nanos| format!("wait {nanos}ns")).boxed()
}
