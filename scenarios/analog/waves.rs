//! Live video through the chip as it powers up.

use super::Analog;
use super::scope::Scope;
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::prelude::*;

/// 118 fields a second: nearly the shortest field that the LM1229's ramp follows.
const MODE: Mode = Mode::SVGA_60.lines(320);

/// The analog outputs' levels with video running; --waves shows them in volts
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn analog_waves<D: Analog>(env: &Env<D>) -> Result<()> {
    let [retrace, black, white] = D::LEVELS;
    let scope = Scope::attach(env, MODE).await?;
    for _ in 0..4 {
        let line = scope.line().await;
        for (channel, name) in ["red", "green", "blue"].into_iter().enumerate() {
            check_volts(&format!("{name} in retrace"), line.retrace()[channel], retrace)?;
            check_volts(&format!("{name}'s black"), line.greys()[0][channel], black)?;
            check_volts(&format!("{name}'s swing"), line.swings()[channel], white - black)?;
            let rises = line.greys().is_sorted_by(|darker, lighter| darker[channel] < lighter[channel]);
            check_eq(&format!("whether {name} climbs the staircase"), rises, true)?;
            for bar in 0..3 {
                let level = if bar == channel { white } else { black };
                check_volts(&format!("{name} in colour bar {bar}"), line.primary(bar)[channel], level)?;
            }
        }
    }
    D::check_deflection(env, MODE).await
}

/// Checks a level to 10 mV.
#[track_caller]
pub fn check_volts(what: &str, volts: f64, expected: f64) -> Result<()> {
    check_range(what, volts, expected - 0.01..=expected + 0.01)
}
