//! The LM1279's sandcastle decoder and OSD switch.

use super::env::Lm1279;
use crate::pin_checks::{check_pin, settle};
use neckboard_bench::prelude::*;

/// Whether the chip blanks, and whether it clamps, with `volts` on the pin.
async fn region(env: &Env<Lm1279>, volts: f64) -> (bool, bool) {
    env.design.set_sandcastle(volts);
    settle().await;
    (env.pins.blank_o.get(), env.pins.clamp_o.get())
}

/// A sandcastle pulse blanks, then clamps, on every line
#[scenario]
async fn smoke(env: &Env<Lm1279>) -> Result<()> {
    for _ in 0..4 {
        let sandcastle = async {
            for (volts, time) in [(2.0, us(2)), (4.0, us(1)), (2.0, us(2)), (0.0, us(27))] {
                env.design.set_sandcastle(volts);
                delay(time).await;
            }
        };
        let (blank, clamp, ()) = join!(env.pins.blank_o.pulse(), env.pins.clamp_o.pulse(), sandcastle);
        check_eq("clocks of blanking and of clamping", (blank.clocks(), clamp.clocks()), (60, 12))?;
    }
    Ok(())
}

/// Each voltage that the datasheet guarantees gives its region
#[scenario]
async fn sandcastle_regions(env: &Env<Lm1279>) -> Result<()> {
    let regions = [
        ([0.0, 1.2], (false, false)),
        ([1.7, 2.8], (true, false)),
        ([3.6, 5.8], (true, true)),
        ([6.5, 8.0], (false, true)),
    ];
    for (from, _) in regions {
        for (limits, expected) in regions {
            for volts in limits {
                region(env, from[0]).await;
                check_eq(&format!("blank and clamp at {volts} V"), region(env, volts).await, expected)?;
            }
        }
    }
    Ok(())
}

/// A slow ramp switches at 1.4, 3.2 and 6.2 V, both ways
#[scenario]
async fn sandcastle_thresholds(env: &Env<Lm1279>) -> Result<()> {
    let (mut last, mut switched_at) = (region(env, 0.0).await, Vec::new());
    for step in (0..800).chain((0..800).rev()) {
        let volts = 0.005 + f64::from(step) / 100.0;
        let now = region(env, volts).await;
        if std::mem::replace(&mut last, now) != now {
            switched_at.push(format!("{volts:.1}"));
        }
    }
    check_eq("the thresholds, up and down", switched_at.join(" ").as_str(), "1.4 3.2 6.2 6.2 3.2 1.4")
}

/// The highest comparator that is set decides
#[scenario]
async fn comparator_disagreement(env: &Env<Lm1279>) -> Result<()> {
    for (comparators, blank) in [(0b010, true), (0b100, false), (0b101, false), (0b110, false)] {
        env.pins.sandcastle_i.set(comparators);
        settle().await;
        check_pin(env.pins.blank_o, blank)?;
        check_pin(env.pins.clamp_o, true)?;
    }
    Ok(())
}

/// Any high OSD input switches all three channels, in every region
#[scenario]
async fn osd_switching(env: &Env<Lm1279>) -> Result<()> {
    for (volts, colour) in [0.0, 2.0, 4.0, 7.0].into_iter().flat_map(|volts| (0..8).map(move |colour| (volts, colour)))
    {
        env.pins.osd_rgb_i.set(colour);
        region(env, volts).await;
        check_pin(env.pins.osd_en_o, colour != 0)?;
        check_pin(env.pins.osd_rgb_o, colour)?;
    }
    Ok(())
}
