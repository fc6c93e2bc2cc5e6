//! The video-rate paths between the clock's edges, which tells a wire from a latch or a flop on the other edge.

use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{input, output};

/// The pins that have a video-rate path on some chip.
const INPUTS: [&str; 10] =
    ["hflyback_i", "clamp_i", "osd_en_i", "osd_sel_i", "osd_rgb_i", "sandcastle_i", "hs_i", "blk_i", "fblk_i", "pb_i"];
const OUTPUTS: [&str; 14] = [
    "blank_o",
    "clamp_o",
    "video_en_o",
    "video_trans_o",
    "osd_en_o",
    "osd_rgb_o",
    "osd_analog_o",
    "blki_o",
    "icp_o",
    "ocp_o",
    "vip_o",
    "boost_o",
    "vivacity_o",
    "ampctl_o",
];

/// The video-rate paths give the same in either half of a clock as at its edge
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn video_paths_need_no_clock<D: Design>(env: &Env<D>) -> Result<()> {
    let (inputs, mut rng) = (INPUTS.map(input), rng());
    // The LM1238 draws its own OSD.
    let is_passed = |name: &&&str| input("osd_rgb_i").is_some() || !name.starts_with("osd");
    let outputs: Vec<_> = OUTPUTS.iter().filter(is_passed).filter_map(|name| output(name)).collect();
    let apply = |vector: &[u64; 10]| {
        let given = inputs.iter().zip(vector).filter_map(|(pin, value)| Some(((*pin)?, value)));
        given.for_each(|(pin, value)| pin.set(value >> (64 - pin.port().width)));
    };
    for _ in 0..24 {
        let registers = if env.regs.is_connected() { env.regs.map().registers } else { &[] };
        for register in registers.iter().filter(|register| ![0, 0x7f].contains(&register.writable)) {
            // Most bits at 0 leave the paths open.
            env.regs.write(*register, rng.random::<u8>() & rng.random::<u8>()).await?;
        }
        // The scoreboard checks these. Any pulse that an edge starts has ended by then.
        let mut seen = Vec::new();
        for vector in rng.random::<[[u64; 10]; 8]>() {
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
        Clock::MAIN.stop();
        delay(ns(100)).await;
        again("low").await?;
        // A delay that begins while the clock stands is exact.
        join!(delay(ns(500_000_000 / D::CLOCK_HZ + 1)), async { Clock::MAIN.start() });
        again("high").await?;
        delay(ns(100)).await;
        Clock::MAIN.start();
        clocks(1).await;
    }
    Ok(())
}
