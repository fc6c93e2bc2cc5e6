//! The LM1229's deflection, timed by the RTL's vertical oscillator.

use super::waves::check_volts;
use crate::lm1229::Lm1229;
use neckboard_bench::model::Wiring;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{Probe, monitor};
use neckboard_models::analog::{Deflection, EhtPins};
use std::cell::RefCell;
use std::rc::Rc;

/// The signals are slow, so this many clocks pass between samples.
const SAMPLE_CLOCKS: u64 = 64;

/// Follows the signals from one retrace to the next, and checks them against the power-on codes.
pub async fn check_field(env: &Env<Lm1229>, mode: Mode) -> Result<()> {
    let samples = attach(env, mode);
    env.pins.vretrace_o.rising().await;
    clocks(1).await;
    samples.take();
    env.pins.vretrace_o.rising().await;
    let field = samples.take();
    let [top, middle, bottom] = [0, field.len() / 2, field.len() - 1].map(|index| field[index]);

    check_eq("whether the ramp rises throughout", field.is_sorted_by(|a, b| a.vdrive < b.vdrive), true)?;
    check_volts("the ramp's top", top.vdrive, 1.6)?;
    check_volts("the ramp's middle", middle.vdrive, Deflection::REFERENCE)?;
    check_volts("the ramp's bottom", bottom.vdrive, 3.4)?;
    check_volts("E-W in mid-field", middle.east_west, 1.95)?;
    check_volts("the E-W parabola", (top.east_west + bottom.east_west) / 2.0 - middle.east_west, 0.61)?;
    check_volts("the focus parabola", (top.focus + bottom.focus) / 2.0 - middle.focus, 0.55)?;
    check_range("the phase, in lines", middle.phase, -0.126..=-0.123)
}

/// Shows the signals in the waves from now on, and collects them.
fn attach(env: &Env<Lm1229>, mode: Mode) -> Rc<RefCell<Vec<Deflection>>> {
    let field_clocks = Lm1229::CLOCK_HZ as f64 * mode.field_lines() / mode.line_hz();
    let probes = ["vdrive", "east_west", "focus", "phase"].map(|name| Probe::real("analog", name));
    let samples = Rc::new(RefCell::new(Vec::new()));
    let (pins, collected, mut retrace) = (env.pins, Rc::clone(&samples), 0);
    monitor(&[pins.vretrace_o.port()], move |now| {
        if pins.vretrace_o.get() {
            retrace = now;
        }
        let signals = Deflection::at(&pins.outputs(), &EhtPins::default(), (now - retrace) as f64 / field_clocks);
        let Deflection { vdrive, east_west, focus, phase } = signals;
        probes.iter().zip([vdrive, east_west, focus, phase]).for_each(|(probe, value)| probe.set_real(value));
        collected.borrow_mut().push(signals);
        Some(now + SAMPLE_CLOCKS)
    });
    samples
}
