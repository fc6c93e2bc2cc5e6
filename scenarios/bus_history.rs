//! What has passed on the bus before must not change how a chip answers.

use crate::crossing::{any_timing, filter_samples, hold_answers_to_fast_mode, hold_clocks, hurried, ring, stand, time};
use crate::stimulus::Stimulated;
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, stv9212::Stv9212};
use neckboard_bench::i2c::{Line, Timing};
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Increment, Map, Register};
use neckboard_bench::sim::input;
use std::collections::BTreeSet;
use std::time::Duration;

fn scratch(map: &Map) -> Register {
    *map.registers.iter().find(|register| register.writable == 0xff).expect("every chip has a whole byte")
}

/// After every other first byte, and each general call, a transfer works through noise or at any legal timing
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn after_foreign_traffic<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (D::CHIP.map, rng());
    let register = scratch(&map);
    // The standard suite tries them with no alarm.
    D::CHIP.alarms.iter().filter_map(|name| input(name)).for_each(|alarm| alarm.set(1));
    let reserved = |first: &u8| !(0x10..0xf0).contains(first);
    // The whole range costs the 48 MHz chip four times as much, and its slave is the same module.
    let firsts =
        (0..=0xff_u8).filter(|first| first >> 1 != map.address && (map.sub_address_bytes == 1 || reserved(first)));
    let calls = (0..8).map(|command| vec![0x00, command]);
    for foreign in firsts.map(|first| vec![first, map.address << 1]).chain(calls) {
        let one = rng.random_range(0..4);
        let variants = if reserved(&foreign[0]) { 0..=3 } else { one..=one };
        for (is_noisy, stops) in variants.map(|variant| (variant & 1 == 1, variant & 2 == 2)) {
            env.i2c.set_timing(if is_noisy { Timing::FAST } else { any_timing(&mut rng) });
            env.i2c.start().await;
            for byte in &foreign[..rng.random_range(1 + usize::from(foreign[0] == 0)..=2)] {
                // Another slave may answer.
                env.i2c.bits(u32::from(*byte) << 1 | rng.random_range(0..2), 9).await;
            }
            if stops {
                env.i2c.stop().await;
            }
            if is_noisy {
                ring(env, us(60), &mut rng);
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
    env.i2c.set_timing(hurried(1));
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
    let swapped = map.registers.iter().map(|register| register.address.swap_bytes());
    for address in edges.chain(swapped).map(|address| address & map.last_address()).collect::<BTreeSet<u16>>() {
        // Bit 0 is software reset, and either it or bit 7 holds a pointer.
        env.regs.write_at(address, &rng.random::<[u8; 3]>().map(|byte| byte & 0x7e)).await?;
        if map.readable {
            env.regs.read_at(address, 3).await?;
        }
    }
    if let Increment::Unless(hold) = map.increment {
        // A held pointer carries nowhere.
        env.regs.set(hold, 1).await?;
        for address in (1..=8).map(|bits| 0xff >> (8 - bits)).filter(|address| map.at(*address).is_none()) {
            env.regs.write_at(address, &[0x2a, 0x54]).await?;
            env.regs.read_at(address, 2).await?;
        }
    }
    for register in map.registers.iter().filter(|_| map.readable) {
        env.regs.read(*register).await?;
    }
    Ok(())
}

/// A long pointer is far from every register after either reset and at its top, so it is followed until it meets them
#[scenario]
async fn pointer_from_afar(env: &Env<Lm1238>) -> Result<()> {
    let (map, mut rng) = (Lm1238::CHIP.map, rng());
    let (reset, way) =
        (map.soft_reset.expect("it has one").register.address, usize::from(scratch(&map).address) + 0x40);
    env.i2c.set_timing(hurried(0));
    for (start, first) in [(reset, 1), (map.last_address() - 0x100, 0), (map.last_address(), 0)] {
        let data: Vec<u8> = [first].into_iter().chain((0..way + 0x100).map(|_| rng.random::<u8>() & 0x7e)).collect();
        env.regs.write_at(start, &data).await?;
    }
    env.regs.read_at(map.last_address(), way).await?;
    env.regs.write_at(0x13ff, &[]).await?;
    env.reset().await;
    env.i2c.read(map.address, way).await?;

    // No other page reads as that of the registers.
    for page in 0..=0xff {
        env.regs.read_at(page << 8 | 0x13, 1).await?;
    }

    // Half a sub-address changes neither the pointer nor its next carry.
    for (pointer, half) in
        [0x07fe, 0x07ff, 0x0813].into_iter().flat_map(|at| [0x00, 0x08, 0xfe, 0xff].map(|half| (at, half)))
    {
        env.regs.write_at(pointer, &[]).await?;
        env.i2c.write(map.address, &[half]).await?;
        env.i2c.read(map.address, 6).await?;
    }
    Ok(())
}

/// With every counter running, no address that is one bit from a register acts as that, nor does a sub-address as data
#[scenario]
async fn near_misses(env: &Env<Lm1238>) -> Result<()> {
    use crate::lm1238::reg::{BAR_CNTL, MAP, PLL, RESET, VBLANK};
    env.i2c.set_timing(hurried(0));
    env.regs.write_at(BAR_CNTL.address, &[0x02, 0x00, 0xc0, 0x00]).await?;
    env.regs.write(PLL, 0x03).await?;
    env.regs.write(VBLANK, 0x7f).await?;
    env.video.start(Mode::custom(400e3, 12));
    for register in [RESET, BAR_CNTL] {
        for address in (0..16).map(|bit| register.address ^ 1 << bit).filter(|address| MAP.at(*address).is_none()) {
            env.regs.write_at(register.address, &[]).await?;
            env.regs.write_at(address, &[0xff]).await?;
            env.regs.read_at(address, 1).await?;
        }
    }
    // The highlight's end shows whether its count was upset.
    env.video.fields(33).await;
    Ok(())
}

/// A write and a read of over 2^13 bytes, another slave's transfer of as many, and a write to every address
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212), time_limit = ms(2000))]
async fn very_long_transfers<D: Stimulated>(env: &Env<D>) -> Result<()> {
    const LONG: usize = (1 << 13) + 40;
    let (map, mut rng) = (D::CHIP.map, rng());
    env.i2c.set_timing(hurried(0));
    // A long pointer goes once round, so that an alias would have the last word.
    let (start, length) = (scratch(&map).address, if map.sub_address_bytes == 1 { LONG } else { 1 << 16 });
    // Bit 0 is software reset, which must answer nowhere else. Either it or bit 7 holds a pointer.
    let is_mapped = |offset: usize| map.at(start.wrapping_add(offset as u16) & map.last_address()).is_some();
    let data: Vec<u8> = (0..length).map(|offset| rng.random::<u8>() & 0x7e | u8::from(!is_mapped(offset))).collect();
    env.regs.write_at(start, &data).await?;
    if map.readable {
        env.regs.read_at(map.registers[0].address, LONG).await?;
    }
    if let Some(reset) = map.soft_reset.filter(|_| map.sub_address_bytes == 1) {
        // What follows a software reset in its burst still counts, as does the next.
        let round: Vec<u8> = [reset.mask].into_iter().chain(data[..0xff].iter().map(|byte| byte & 0x7e)).collect();
        env.regs.write_at(reset.register.address, &round.repeat(2)).await?;
    }
    if let Increment::Unless(hold) = map.increment {
        env.regs.set(hold, 1).await?;
        env.regs.write_at(start, &data[..LONG / 8]).await?;
        env.regs.read_at(start, LONG / 8).await?;
    }
    env.i2c.start().await;
    for byte in [0xa0].into_iter().chain([map.address << 1; LONG]) {
        env.i2c.bits(u32::from(byte) << 1, 9).await;
    }
    env.i2c.stop().await;
    Ok(env.regs.write(scratch(&map), 0x5a).await?)
}

/// A transfer is cut at a bit by one START or STOP or two, early or late, and the pointer is then read as it is
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn cut_and_read_on<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (D::CHIP.map, rng());
    // Three in a row that hold any byte, so that a read tells where the pointer is.
    let is_whole = |three: &&[Register]| three.iter().all(|register| register.writable == 0xff);
    let first = map.registers.windows(3).rfind(is_whole).expect("every chip has three")[0].address;
    let head = [vec![map.address << 1], map.sub_address(first)].concat();
    // The slave is one module, so the chip whose clocks cost least gets every bit.
    let is_tried = |bit: usize| D::CHIP.status.is_none() && map.readable || [0, 8].contains(&(bit % 9));
    for reads in [false, true].into_iter().filter(|reads| map.readable || !reads) {
        let bytes = if reads { vec![map.address << 1 | 1, 0xff, 0xff] } else { [&head[..], &[0xc3, 0x3c]].concat() };
        for (cut, ending) in
            (0..=9 * bytes.len()).filter(|bit| is_tried(*bit)).flat_map(|cut| (0..4).map(move |ending| (cut, ending)))
        {
            // Its 1s let the master make a condition in the last bit.
            env.regs.write_at(first, &rng.random::<[u8; 3]>().map(|byte| byte | 1)).await?;
            env.regs.write_at(first + u16::from(!reads), &[]).await?;
            env.i2c.start().await;
            for bit in 0..cut {
                let level = if bit % 9 == 8 { !reads || bit == 8 } else { bytes[bit / 9] >> (7 - bit % 9) & 1 == 1 };
                env.i2c.bits(level.into(), 1).await;
            }
            let set_up = if rng.random_ratio(1, 8) { us(1 << rng.random_range(3..10)) } else { ns(700) };
            let is_high = input("sda_i").is_some_and(|sda| sda.get() == 1);
            let flips = |count| (0..count).map(move |flip| (set_up, Line::Sda, is_high == (flip % 2 == 1)));
            match ending {
                0 => env.i2c.start().await,
                1 => env.i2c.stop().await,
                _ => env.i2c.drive(flips(ending - 1).chain([(ns(700), Line::Scl, true)])).await,
            }
            // Only after a START may it answer this.
            env.i2c.write_byte(map.address << 1 | u8::from(map.readable)).await;
            env.i2c.recover().await;
            let _ = env.i2c.read(map.address, 1).await;
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Upset {
    Reset,
    ResetWithNoClock,
    /// So many, each as close to the last as the filter can tell apart.
    Spikes(Line, u64),
}

/// The shortest resets leave no START behind, and spikes hide no START or STOP, on whichever clock of one they come
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn upset_in_a_condition<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, spike) = (D::CHIP.map, ns(50));
    let spikes = [Line::Scl, Line::Sda].into_iter().flat_map(|line| [1, 4].map(|count| Upset::Spikes(line, count)));
    env.i2c.set_timing(hurried(1));
    for upset in [Upset::Reset, Upset::ResetWithNoClock].into_iter().chain(spikes) {
        for (after, variant) in (0..hold_clocks() + 8).flat_map(|after| (0..4).map(move |variant| (after, variant))) {
            let (is_stop, bits) = (variant & 1 == 1, 8 + variant / 2);
            // A write that is left open would take what follows as data.
            env.i2c.start().await;
            env.i2c.write_byte(map.address << 1).await;
            env.i2c.bits((!is_stop).into(), 1).await;
            env.i2c.drive([(us(1), Line::Sda, is_stop)]).await;
            let least_hold = cycle() + Clock::MAIN.rate().cycles_within(ns(600));
            clocks(after).await;
            match upset {
                Upset::Spikes(line, count) => {
                    (0..count).for_each(|index| env.i2c.spike(line, time(filter_samples() * index), spike));
                }
                Upset::Reset => {
                    env.set_reset(true);
                    clocks(1).await;
                }
                Upset::ResetWithNoClock => {
                    stand().await;
                    env.set_reset(true);
                    delay(ns(2)).await;
                }
            }
            env.set_reset(false);
            Clock::MAIN.start();
            clocks(least_hold.saturating_sub(cycle()).max(1)).await;
            if is_stop || !matches!(upset, Upset::Spikes(..)) {
                delay(us(1)).await;
            }
            // The scoreboard judges it: our address, whole or less a first bit that the end of reset could seem to clock.
            env.i2c.bits(u32::from(map.address) << 2 | 1, bits).await;
            env.i2c.recover().await;
        }
    }
    Ok(())
}

/// Bursts are written and read back with the least set-up time, the least hold time, and any other, also slowly
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn bursts_at_any_timing<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (D::CHIP.map, rng());
    hold_answers_to_fast_mode().expect("it has a bus");
    for round in 0..40 {
        let mut timing = any_timing(&mut rng);
        // The slave is one module, so the chips whose clocks cost least get these.
        if round < if map.sub_address_bytes == 1 { 6 } else { 0 } {
            let slower = [4, 10, 20][round % 3];
            (timing.low, timing.high) = (timing.low * slower, timing.high * slower);
            if round >= 3 {
                (timing.data_hold, timing.data_lead) = (Duration::ZERO, ns(300));
            }
        } else if round % 3 == 0 {
            (timing.data_hold, timing.data_lead) = (timing.low - ns(100), Duration::ZERO);
        }
        env.i2c.set_timing(timing);
        env.regs.write_at(scratch(&map).address, &rng.random::<[u8; 3]>()).await?;
        if map.readable {
            env.regs.read_at(scratch(&map).address, 3).await?;
        }
    }
    Ok(())
}
