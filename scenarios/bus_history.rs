//! What has passed on the bus before must not change how a chip answers.

use crate::stimulus::{Stimulated, write_all};
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, stv9212::Stv9212};
use neckboard_bench::Script;
use neckboard_bench::i2c::{Line, Timing};
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Increment, Map, Register};
use std::collections::BTreeSet;
use std::time::Duration;

fn scratch(map: &Map) -> Register {
    *map.registers.iter().find(|register| register.writable == 0xff).expect("every chip has a whole byte")
}

/// Any legal timing of fast mode, with each time often at its limit.
fn any_timing() -> Timing {
    let (mut rng, mut timing) = (rng(), Timing::FAST);
    let mut pick = |least: u64, most: u64| ns([least, most, rng.random_range(least..=most)][rng.random_range(0..3)]);
    timing.high = pick(600, 1200);
    timing.low = ns(2500) - timing.high;
    (timing.data_hold, timing.data_lead) = match pick(0, 900) {
        hold if hold.is_zero() => (hold, pick(0, 300)),
        hold => (hold, Duration::ZERO),
    };
    (timing.start_hold, timing.start_setup, timing.stop_setup) = (pick(600, 900), pick(600, 900), pick(600, 900));
    timing
}

/// Rings either line now and then: a few spikes, each as close to the last as the filter can tell apart.
fn ring(rig: &Rig, clock_hz: u64, lasting: Duration) {
    let (mut rng, clock) = (rng(), Duration::from_secs_f64(1.0 / clock_hz as f64));
    let mut after = Duration::ZERO;
    while after < lasting {
        let line = if rng.random() { Line::Scl } else { Line::Sda };
        after += ns(rng.random_range(1500..6000));
        for _ in 0..rng.random_range(1..=if line == Line::Sda { 3 } else { 1 }) {
            rig.i2c.spike(line, after, ns(50));
            after += ns(50) + clock * rng.random_range(6..16) / 4;
        }
    }
}

/// After every other first byte, and each general call, a transfer works through noise or at any legal timing
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn after_foreign_traffic<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (D::CHIP.map, rng());
    let register = scratch(&map);
    let reserved = |first: &u8| !(0x10..0xf0).contains(first);
    // The whole range costs the 48 MHz chip four times as much, and its slave is the same module.
    let firsts =
        (0..=0xff_u8).filter(|first| first >> 1 != map.address && (map.sub_address_bytes == 1 || reserved(first)));
    let calls = (0..8).map(|command| vec![0x00, command]);
    for foreign in firsts.map(|first| vec![first, map.address << 1]).chain(calls) {
        let one = rng.random_range(0..4);
        let variants = if reserved(&foreign[0]) { 0..=3 } else { one..=one };
        for (is_noisy, stops) in variants.map(|variant| (variant & 1 == 1, variant & 2 == 2)) {
            env.i2c.set_timing(if is_noisy { Timing::FAST } else { any_timing() });
            env.i2c.start().await;
            for byte in &foreign[..rng.random_range(1 + usize::from(foreign[0] == 0)..=2)] {
                // Another slave may answer.
                env.i2c.bits(u32::from(*byte) << 1 | rng.random_range(0..2), 9).await;
            }
            if stops {
                env.i2c.stop().await;
            }
            if is_noisy {
                ring(env, D::CLOCK_HZ, us(60));
            }
            // The scoreboard judges these: noise next to an edge may legally change a bit.
            let _ = env.regs.write(register, rng.random()).await;
            env.i2c.recover().await;
        }
    }
    Ok(())
}

/// The pointer is where it must be after a byte to each register, and carries through each of its bits
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn pointer_afterwards<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (D::CHIP.map, rng());
    let holds = if let Increment::Unless(field) = map.increment { vec![None, Some(field)] } else { vec![None] };
    for (register, hold) in map.registers.iter().flat_map(|register| holds.iter().map(move |hold| (register, hold))) {
        for byte in [0xff, 0x00].into_iter().filter(|_| map.readable) {
            if let Increment::Unless(field) = map.increment {
                env.regs.write(field.register, field.with(0, hold.is_some().into())).await?;
            }
            env.regs.write(*register, byte).await?;
            // Far enough to pass a register that reads as something else than its neighbours.
            let next = map.registers.iter().find(|next| next.address > register.address + 1 && next.default != 0);
            env.i2c.read(map.address, next.map_or(2, |next| usize::from(next.address - register.address) + 1)).await?;
        }
    }

    env.reset().await;
    let low_bits = (1..=8 * map.sub_address_bytes).map(|bits| ((1_u32 << bits) - 1) as u16);
    let edges = low_bits.flat_map(|low| {
        map.registers
            .iter()
            .flat_map(move |register| [register.address | low, (register.address & !low).wrapping_sub(1)])
    });
    for address in edges.map(|address| address & map.last_address()).collect::<BTreeSet<u16>>() {
        // Bit 0 is software reset, and either it or bit 7 holds a pointer.
        env.regs.write_at(address, &rng.random::<[u8; 3]>().map(|byte| byte & 0x7e)).await?;
        if map.readable {
            env.regs.read_at(address, 3).await?;
        }
    }
    for register in map.registers.iter().filter(|_| map.readable) {
        env.regs.read(*register).await?;
    }
    Ok(())
}

/// A write, a read and another slave's transfer of over a thousand bytes each
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212), time_limit = ms(2000))]
async fn very_long_transfers<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (D::CHIP.map, rng());
    let length = if map.sub_address_bytes == 1 && map.readable { 4200 } else { 1100 };
    let data: Vec<u8> = (0..length).map(|_| rng.random::<u8>() & 0x7e).collect();
    // A long pointer starts so that it ends in the map.
    let start = if map.sub_address_bytes == 1 { scratch(&map).address } else { map.registers[0].address - 1060 };
    env.regs.write_at(start, &data).await?;
    if map.readable {
        env.regs.read_at(start, length).await?;
    }
    if map.sub_address_bytes == 1 {
        env.i2c.start().await;
        for byte in [0xa0].into_iter().chain([map.address << 1; 1100]) {
            env.i2c.bits(u32::from(byte) << 1, 9).await;
        }
        env.i2c.stop().await;
    }
    Ok(env.regs.write(scratch(&map), 0x5a).await?)
}

/// Latches, settings and a transfer that stands still all last, for a second on the LM1229
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212), time_limit = ms(2000))]
async fn long_silence<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (chip, map) = (D::CHIP, D::CHIP.map);
    let (settings, prelude, clocks) = chip.silence;
    let register = map.registers[0];
    let head: String = [vec![map.address << 1], map.sub_address(register.address)]
        .concat()
        .iter()
        .map(|byte| format!(" {byte:#04x} ack"))
        .collect();
    // Each level of SCL, and an acknowledge that is held, on some chip.
    let (before, after) = match (map.readable, map.sub_address_bytes, chip.status) {
        (false, ..) => ("0b0101", "0b0100 ack"),
        (_, 1, None) => ("0b0101 low", "0b0100 ack"),
        _ => ("0x52 low", "ack"),
    };
    let read = if map.readable { chip.read_all() } else { String::new() };
    let (set_up, wait) = (write_all(map, settings).join("\n"), chip.wait(clocks));
    let text = format!(
        "{set_up}\n{prelude}\nbus start{head} {before}\n{wait}\nbus {after} stop\n{read}\nvideo 48kHz/100\nwait 5ms"
    );
    Script::parse("long_silence", &text)?.run(env, drop).await
}
