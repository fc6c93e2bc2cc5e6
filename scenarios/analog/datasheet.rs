//! The datasheets' figures and controls, set up over the bus and measured behind the RTL's pins.

use super::scope::Scope;
use super::{Analog, GainPin, Model, Outputs};
use crate::crossing::hurried;
use crate::golden::ChipPins;
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::check::count;
use neckboard_bench::model::Wiring;
use neckboard_bench::prelude::*;
use neckboard_models::analog::AnalogPins;
use neckboard_models::analog::datasheet::{Datasheet, HOLD_CLOCKS, Setting};

/// Every datasheet figure, measured behind the RTL's output pins
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn analog_figures<D: Analog>(env: &Env<D>) -> Result<()> {
    let mut results = Vec::new();
    for figure in Model::<D>::figures() {
        results.push(figure.check(&apply(env, figure.settings()).await?).map(drop));
    }
    report(results)
}

/// Every control is monotonic, in the direction that the datasheet gives
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn analog_controls<D: Analog>(env: &Env<D>) -> Result<()> {
    let mut results = Vec::new();
    for control in Model::<D>::controls() {
        results.push(control.check(&apply(env, control.settings()).await?).map(drop));
    }
    power_on(env).await;
    let scope = Scope::attach(env, Mode::SVGA_60).await?;
    for pin in D::GAIN_PINS {
        results.push(sweep(&scope, pin).await);
    }
    report(results)
}

async fn power_on<D: Analog>(env: &Env<D>) {
    env.pins.drive(Default::default());
    env.reset().await;
}

/// The RTL's outputs under each setting in turn, from power-on.
async fn apply<D: Analog>(env: &Env<D>, settings: &[Setting<Model<D>>]) -> Result<Vec<Outputs<D>>> {
    power_on(env).await;
    if env.i2c.is_connected() {
        // A write at 400 kHz costs four times the clocks, or more.
        env.i2c.set_timing(hurried(0));
    }
    let mut outputs = Vec::new();
    for setting in settings {
        for &(sub_address, byte) in &setting.writes {
            env.regs.write_at(sub_address, &[byte]).await?;
        }
        env.pins.drive(setting.inputs);
        clocks(HOLD_CLOCKS).await;
        outputs.push(env.pins.outputs());
    }
    Ok(outputs)
}

/// Each step up must raise the swing of the pin's channels, and leave the others alone.
async fn sweep(scope: &Scope, pin: &GainPin) -> Result<(), String> {
    const STEPS: u8 = 16;
    const MICROVOLT: f64 = 1e-6;
    let (low, high) = (*pin.volts.start(), *pin.volts.end());
    let mut last = None;
    for step in 0..=STEPS {
        let volts = low + (high - low) * f64::from(step) / f64::from(STEPS);
        let mut pins = AnalogPins::default();
        (pin.set)(&mut pins, volts);
        scope.set_pins(pins);
        let swings = scope.line().await.swings();
        let Some(before) = last.replace(swings) else { continue };
        let behaves = |channel: usize| {
            let rise = swings[channel] - before[channel];
            if pin.channels[channel] { rise > MICROVOLT } else { rise.abs() < MICROVOLT }
        };
        if !(0..3).all(behaves) {
            return Err(format!(
                "{}: rising to {volts:.2} V takes the swings from {before:.4?} to {swings:.4?}",
                pin.name
            ));
        }
    }
    Ok(())
}

/// Lists every miss, since their pattern points to the cause.
fn report(results: Vec<Result<(), String>>) -> Result<()> {
    let total = results.len();
    count(total as u64);
    let misses: Vec<String> = results.into_iter().filter_map(Result::err).collect();
    ensure!(misses.is_empty(), "{} of {total} measurements are wrong:\n{}", misses.len(), misses.join("\n"));
    Ok(())
}
