//! Cover points for any bus slave, sampled from the monitor.

use crate::bus::Event;
use crate::stage::Stage;
use neckboard_core::check::Covergroup;

/// Adds the cover groups `i2c` and `registers`. The bus and the map must be connected.
pub fn cover_bus(stage: &Stage) {
    let (map, pins) = (*stage.regs.map(), stage.i2c.pins());
    let group = Covergroup::new("i2c");
    let target = group.point("target").named(["ours", "general call", "10-bit header", "another"]);
    let direction = group.point("direction").named(["write", "read"]).transition("write, then read", 0, 1).transition(
        "read, then write",
        1,
        0,
    );
    let addressing = group.cross("addressing", &[&target, &direction]);
    let condition = group.point("condition").named(["repeated START", "STOP"]);
    let cut_after = group.point("bits_cut_off").each(0..=8);
    let interruption = group.cross("interruption", &[&condition, &cut_after]);
    let our_address = group
        .point("our_address")
        .named(["write acknowledged", if map.readable { "read acknowledged" } else { "read refused" }])
        .illegal("wrong answer", 2..);

    let group = Covergroup::new("registers");
    let per_register = |name: &str| {
        map.registers
            .iter()
            .fold(group.point(name), |point, register| {
                point.bin(register.name, u64::from(register.address)..=register.address.into())
            })
            .bin("unmapped", 1 << 16..)
    };
    let written = per_register("written");
    let read = map.readable.then(|| per_register("read"));
    let burst = group.point("burst").bin("1 byte", 1..=1).bin("2 bytes", 2..=2).bin("more", 3..);

    // Of the message in progress, if it is ours: whether it reads, and its count of bytes.
    let mut message: Option<(bool, usize)> = None;
    let mut pointer: u16 = 0;
    let mut pointer_is_fresh = false;
    stage.i2c.on_event(move |event| match event {
        Event::Start { after_bits } | Event::Stop { after_bits } => {
            if let Some((false, bytes)) = message.take() {
                burst.sample(bytes.saturating_sub(map.sub_address_bytes) as u64);
            }
            if let Some(bits) = after_bits {
                condition.sample(matches!(event, Event::Stop { .. }));
                cut_after.sample(bits);
                interruption.sample();
            }
        }
        Event::Address { address, read } => {
            let kind: u8 = match address {
                _ if address == map.address => 0,
                0 => 1,
                0x78..=0x7b => 2,
                _ => 3,
            };
            target.sample(kind);
            direction.sample(read);
            addressing.sample();
            message = (kind == 0).then_some((read, 0));
        }
        Event::Ack(acked) => {
            if let Some((reads, 0)) = message {
                // A master that breaks the protocol can pull SDA there itself.
                let (due, pulled) = (map.readable || !reads, pins.slave_pulls_sda());
                our_address.sample(if due == (acked && (due || pulled)) { u8::from(reads) } else { 2 });
            }
        }
        Event::Data(byte) => {
            let Some((reads, bytes)) = &mut message else { return };
            *bytes += 1;
            if !*reads && *bytes <= map.sub_address_bytes {
                pointer = if *bytes == 1 { byte.into() } else { pointer | u16::from(byte) << 8 };
                pointer_is_fresh = *bytes == map.sub_address_bytes;
            } else if std::mem::take(&mut pointer_is_fresh) {
                // Only the first byte counts: where the rest go is for the model to say.
                let point = if *reads { read.as_ref() } else { Some(&written) };
                point
                    .into_iter()
                    .for_each(|point| point.sample(map.at(pointer).map_or(1 << 16, |_| u64::from(pointer))));
            }
        }
    });
}
