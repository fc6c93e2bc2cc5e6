//! The LM1229 with short vertical timers. At full length they end too seldom for other events to meet them.

use super::env::Lm1229;
use super::observer::Oscillator;
use super::omens::History;
use super::reg::{self, *};
use crate::crossing::{BUSY, Commotion, Rng, Spells, Wave, Waves, any_size, hunt};
use crate::golden::Golden;
use crate::stimulus::Stimulated;
use neckboard_bench::i2c::BusPins;
use neckboard_bench::prelude::*;
use neckboard_models::lm1229::Lm1229 as Model;
use std::num::NonZero;

neckboard_bench::include_top! {
    mod rtl = "lm1229_brisk"
}

super::pins::wire_to_the_model!();

design! {
    /// The LM1229 with short vertical timers.
    Lm1229Brisk = rtl,
    clock: clk_i at mhz(12), reset: rst_ni low, connect: connect
}

/// As in `build.rs`.
const SPEED_UP: NonZero<u64> = NonZero::new(128).unwrap();

fn connect(pins: rtl::Pins, rig: &Rig) {
    let status = [pins.vprot_o, pins.xray_o, pins.flyback_bad_o, pins.hlock_o];
    let observer = move || Oscillator::new(pins.hdrive_o, status, History::new(SPEED_UP.get()));
    let fresh = move || (Model::with_vertical_speed_up(SPEED_UP), observer());
    let golden = Golden::of(pins, &[pins.hdrive_o.port(), pins.hlock_o.port()], fresh);
    golden.check_bus(rig, BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o), reg::MAP);
}

/// A little longer than either timer.
const FIELD: u64 = 4000;

/// Either vertical pin is absent, or has any rate.
fn any_fields(rng: &mut Rng) -> Waves {
    let vertical = ["vsync_i", "vflyback_i"].map(|pin| {
        let every = if rng.random() { rng.random_range(600..2 * FIELD) } else { 100 * FIELD };
        (pin, Wave::Train { width: any_size(rng, 1..=500), every })
    });
    let lines = ["hsync_i", "hflyback_i"].map(|pin| (pin, Wave::Train { width: 20, every: 427 }));
    vertical.into_iter().chain(lines).collect()
}

static VERTICAL: Commotion = Commotion {
    chip: Lm1229::CHIP,
    in_sight: &[(INCR, 0..=0), (BLANK, 0..=0), (SERV, 0..=0), (VPD, 0..=0)],
    maskers: &["vcc_low_i"],
    video: any_fields,
    fresh_start: 0.3,
    round: &[
        hunt(4, 3 * FIELD, FIELD, &[SRST, SRST, VPD, VPD, VPOL, SERV, HOFF]),
        Spells { clocks: 2 * FIELD, ..BUSY },
    ],
    rounds: 200,
    lulls: &[],
};

/// Bus bytes, edges and resets lie in wait for the vertical timers' ends, and come at random too
#[scenario(time_limit = ms(60_000))]
async fn commotion_in_wait(env: &Env<Lm1229Brisk>) -> Result<()> {
    VERTICAL.play(env).await
}
