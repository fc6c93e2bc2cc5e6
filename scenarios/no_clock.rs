//! The pins between the clock's edges, which tells a wire from a latch or a flop on the other edge.

use crate::crossing::{Snapshot, VIDEO_INPUTS, VIDEO_OUTPUTS, hurried, rise, stand};
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::i2c::Line;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{input, output};

/// The other pins that start a pulse or set a latch.
const TRIGGERS: [&str; 6] = ["hsync_i", "vsync_i", "vflyback_i", "xray_i", "vcc_low_i", "vccp_low_i"];
const INPUTS: usize = VIDEO_INPUTS.len() + TRIGGERS.len();

fn apply(vector: &[u64]) {
    let given =
        VIDEO_INPUTS.iter().chain(&TRIGGERS).zip(vector).filter_map(|(name, value)| Some((input(name)?, value)));
    given.for_each(|(pin, value)| pin.set(value >> (64 - pin.port().width)));
}

async fn set_up_at_random(rig: &Rig) -> Result<()> {
    let (registers, mut rng) = (if rig.regs.is_connected() { rig.regs.map().registers } else { &[] }, rng());
    for register in registers.iter().filter(|register| register.writable != 0) {
        rig.i2c.set_timing(hurried(1));
        if register.writable == 0x7f && rng.random_ratio(2, 3) {
            continue;
        }
        // Most bits at 0 leave the paths open.
        rig.regs.write(*register, rng.random::<u8>() & rng.random::<u8>()).await?;
    }
    Ok(())
}

/// The video-rate paths give the same in either half of a clock as at its edge
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn video_paths_need_no_clock<D: Design>(env: &Env<D>) -> Result<()> {
    let mut rng = rng();
    // The LM1238 draws its own OSD.
    let is_passed = |name: &&&str| input("osd_rgb_i").is_some() || !name.starts_with("osd");
    let outputs: Vec<_> = VIDEO_OUTPUTS.iter().filter(is_passed).filter_map(|name| output(name)).collect();
    // A faster clock makes each set-up dearer.
    for _ in 0..1_200_000_000 / D::CLOCK_HZ {
        set_up_at_random(env).await?;
        // The scoreboard checks these. Any pulse that an edge starts has ended by then.
        let mut seen = Vec::new();
        for vector in rng.random::<[[u64; VIDEO_INPUTS.len()]; 8]>() {
            apply(&vector);
            clocks(24).await;
            seen.push((vector, outputs.iter().map(|pin| pin.get()).collect::<Vec<_>>()));
        }
        let again = async |half: &str| {
            Clock::MAIN.stop();
            for (vector, expected) in &seen {
                apply(vector);
                delay(ns(1)).await;
                for (pin, expected) in outputs.iter().zip(expected) {
                    check_eq(&format!("{} while the clock is {half}", pin.port().name), pin.get(), *expected)?;
                }
            }
            anyhow::Ok(())
        };
        stand().await;
        again("low").await?;
        rise().await;
        again("high").await?;
        delay(ns(100)).await;
        Clock::MAIN.start();
        clocks(8).await;
    }
    Ok(())
}

/// While pulses run, no output changes as the clock falls, and the inputs come well after that
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn falling_edges_do_nothing<D: Design>(env: &Env<D>) -> Result<()> {
    let mut rng = rng();
    for _ in 0..24 {
        set_up_at_random(env).await?;
        stand().await;
        for _ in 0..200 {
            if rng.random_ratio(1, 5) {
                apply(&rng.random::<[u64; INPUTS]>());
            }
            rise().await;
            let high = Snapshot::take();
            stand().await;
            high.check("before the clock fell")?;
        }
        Clock::MAIN.start();
        clocks(8).await;
    }
    Ok(())
}

/// A reset with no clock gives the outputs of one with it, also in mid-transfer, and leaves the pointer at its start
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn reset_needs_no_clock<D: Design>(env: &Env<D>) -> Result<()> {
    let (map, mut rng) = (env.regs.is_connected().then(|| env.regs.map()), rng());
    for round in 0..24 {
        // The scoreboard checks these.
        let vector: [u64; INPUTS] = rng.random();
        apply(&vector);
        env.set_reset(true);
        clocks(8).await;
        let in_reset = Snapshot::take();
        env.set_reset(false);
        clocks(8).await;

        set_up_at_random(env).await?;
        for _ in 0..3 {
            apply(&rng.random::<[u64; INPUTS]>());
            clocks(rng.random_range(1..20)).await;
        }
        apply(&vector);
        if let Some(map) = map.filter(|_| round % 2 == 1) {
            // The slave then holds its acknowledge.
            env.i2c.start().await;
            env.i2c.bits((map.address << 1).into(), 8).await;
            env.i2c.drive([(us(1), Line::Scl, false), (us(1), Line::Sda, true)]).await;
        }
        stand().await;
        env.set_reset(true);
        delay(ns(10)).await;
        in_reset.check("in a reset with a clock, as against one with none")?;
        env.set_reset(false);
        delay(ns(10)).await;
        Clock::MAIN.start();
        clocks(8).await;
        if let Some(map) = map {
            env.i2c.recover().await;
            // The scoreboard judges it, since not every chip can be read.
            let _ = env.i2c.read(map.address, 2).await;
        }
    }
    Ok(())
}
