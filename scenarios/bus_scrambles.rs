//! Edges that no master sends, clock by clock. The slave's rules hold for any levels, and the scoreboard judges them.

use crate::crossing::{Rng, any_size, filter_samples, hold_clocks, hurried, point_at, time};
use crate::stimulus::Stimulated;
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, stv9212::Stv9212};
use neckboard_bench::i2c::Line;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Map, Register};

/// Divided by the clock's rate, as a faster one makes each scramble dearer.
const SCRAMBLES: u64 = 12_000_000_000;

fn whole_byte(map: &Map) -> Register {
    *map.registers.iter().rfind(|register| register.writable == 0xff).expect("every chip has a whole byte")
}

/// A few edges on either line, from too close together for the filter to just beyond a START's hold time. SCL stays low
/// for `least_low` clocks.
async fn scramble(rig: &Rig, mut levels: [bool; 2], least_low: u64, rng: &mut Rng) {
    let edges: Vec<_> = (0..rng.random_range(1..=5))
        .map(|_| {
            let line = rng.random_range(0..2);
            levels[line] ^= true;
            let wait = any_size(rng, 1..=hold_clocks() + 3) - u64::from(rng.random_ratio(1, 8));
            (
                time(if line == 0 && levels[0] { wait.max(least_low) } else { wait }),
                [Line::Scl, Line::Sda][line],
                levels[line],
            )
        })
        .collect();
    let reset = async {
        if rng.random_ratio(1, 4) {
            clocks(rng.random_range(0..3 * hold_clocks())).await;
            rig.set_reset(true);
            clocks(1).await;
            rig.set_reset(false);
            if rng.random() {
                let (after, width) = (time(rng.random_range(0..2)), time(rng.random_range(1..filter_samples())));
                rig.i2c.spike([Line::Scl, Line::Sda][rng.random_range(0..2)], after, width);
            }
        }
    };
    join!(rig.i2c.drive(edges), reset);
    if rng.random() {
        clocks(2 * hold_clocks()).await;
    }
}

/// A transfer is scrambled after any bit, perhaps with a reset. Our address then shows what the slave made of it
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn scrambled_edges<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (D::CHIP.map, rng());
    env.i2c.set_timing(hurried(1));
    for _ in 0..SCRAMBLES / D::CLOCK_HZ {
        let reads = map.readable && rng.random_ratio(1, 3);
        let first = u32::from(map.address) << 2 | u32::from(reads) << 1 | 1;
        let bits = first << 9 | if reads { 0x1fe | rng.random_range(0..2) } else { rng.random_range(0..0x200) | 1 };
        let count = [1, 11, 8, 9, 17, 18, rng.random_range(1..=18)][rng.random_range(0..7)];
        env.i2c.start().await;
        env.i2c.bits(bits >> (18 - count), count).await;
        // A slave that has an answer to give needs its time.
        let least_low = if count % 9 < 5 && count % 9 > 0 && !(reads && count > 9) { 0 } else { filter_samples() + 4 };
        scramble(env, [true, bits >> (18 - count) & 1 == 1], least_low, &mut rng).await;
        env.i2c.bits(first, 9 - u32::from(rng.random_ratio(1, 4))).await;
        env.i2c.recover().await;
    }
    Ok(())
}

/// Any three edges come in a data byte, any number of clocks apart up to a START's hold time
#[scenario(designs(Lm1238, Lm1269, Stv9212))]
async fn every_three_edges<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (address, gaps) = (u32::from(D::CHIP.map.address) << 2 | 1, || 1..=hold_clocks() + 1);
    env.i2c.set_timing(hurried(1));
    // With many clocks in that time, only SDA twice and then SCL.
    let choices = (0..16).filter(|choice| hold_clocks() < 8 || choice & 7 == 3);
    for (choice, first, second) in
        choices.flat_map(|choice| gaps().flat_map(move |first| gaps().map(move |second| (choice, first, second))))
    {
        let mut levels = [true, choice & 8 == 8];
        env.i2c.start().await;
        env.i2c.bits(address << 1 | u32::from(levels[1]), 10).await;
        let edges = [hold_clocks(), first, second].into_iter().enumerate().map(|(index, gap)| {
            let line = choice >> index & 1;
            levels[line] ^= true;
            (time(gap), [Line::Scl, Line::Sda][line], levels[line])
        });
        env.i2c.drive(edges.collect::<Vec<_>>()).await;
        clocks(2 * hold_clocks()).await;
        env.i2c.bits(address, 9).await;
        env.i2c.recover().await;
    }
    Ok(())
}

/// In each bit of a byte that is written or read, SDA moves and SCL falls just too soon for a START or STOP, or just not
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn shortest_conditions<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut timing) = (D::CHIP.map, hurried(1));
    let register = whole_byte(&map);
    env.i2c.set_timing(timing);
    for (reads, byte) in [(false, 0x55), (false, 0xaa), (true, 0x55), (true, 0xaa)] {
        for (count, gap) in (1..=9).flat_map(|count| (0..3).map(move |late| (count, hold_clocks() + late))) {
            env.regs.write(register, if reads { byte } else { 0 }).await?;
            point_at(env, register.address, reads).await;
            let sent = (if reads { 0x1ff } else { u32::from(byte) << 1 | 1 }) >> (9 - count);
            env.i2c.bits(sent, count).await;
            env.i2c.drive([(time(1), Line::Sda, sent & 1 == 0), (time(gap), Line::Scl, false)]).await;
            env.i2c.bits(u32::from(map.address) << 2 | 1, 9).await;
            // The first STOP may meet an acknowledge.
            env.i2c.recover().await;
            env.i2c.recover().await;
        }
    }
    // The least set-up is none: SDA moves on the clock of SCL's rise.
    (timing.low, timing.data_hold) = (ns(500), ns(500));
    env.i2c.set_timing(timing);
    env.regs.write_at(register.address - 1, &[0x55, 0x55]).await?;
    if map.readable {
        env.regs.read_at(register.address - 1, 2).await?;
    }
    Ok(())
}

/// A spike comes on each clock of a byte that is read and acknowledged, and of one that is written
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn spikes_on_every_clock<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let (map, mut timing) = (D::CHIP.map, hurried(filter_samples()));
    timing.high = timing.low;
    env.i2c.set_timing(timing);
    let bit = Clock::MAIN.rate().cycles_covering(timing.low + timing.high);
    let register = whole_byte(&map);
    for (line, at) in [Line::Scl, Line::Sda].into_iter().flat_map(|line| (0..bit).map(move |at| (line, at))) {
        let spike_each_bit = || (0..9).for_each(|index| env.i2c.spike(line, time(index * bit + at), time(1)));
        for reads in [false, true] {
            point_at(env, register.address - 1, reads).await;
            spike_each_bit();
            env.i2c.bits(if reads { 0x1fe } else { 0x0a9 }, 9).await;
            env.i2c.bits(if reads { 0x1ff } else { 0x059 }, 9).await;
            env.i2c.recover().await;
        }
    }
    Ok(())
}
