//! Playing a script on a design.

use super::Script;
use super::pulses::Running;
use super::step::{BusAction, Step};
use super::transfer::{Output, hex, send};
use crate::bus::{Line, Nack};
use crate::once::compiled_once;
use crate::stage::{Performer, Stage};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::quote;
use neckboard_core::sim::reset;
use neckboard_core::sim::{self, Drive, clocks, delay, ports};
use neckboard_core::time::ns;
use verilator_sys::{Direction, Port};

/// The longest spike that a slave must ignore.
const SPIKE_NS: u64 = 50;

impl Script {
    /// Checks that the design has every pin and agent that the script uses.
    pub fn fits(&self, stage: &Stage) -> Result<()> {
        for (line, step) in &self.steps {
            let needs = |present: bool, lack: &str| if present { Ok(()) } else { bail!("{lack}") };
            match step {
                Step::Transfer(_) | Step::Bus(_) | Step::Speed(_) | Step::Spike(..) => {
                    needs(stage.i2c.is_connected(), "this chip has no I²C bus")
                }
                Step::Other(_) => others(stage).and_then(Performer::fits),
                Step::Reset => needs(reset::is_connected(), "this chip has no reset pin"),
                Step::Pin(name, value) | Step::Pulses(name, value, _) => input(name, *value).map(drop),
                Step::Wait(_) => Ok(()),
            }
            .with_context(|| format!("{}:{line}", self.name))?;
        }
        Ok(())
    }

    /// Plays it. `print` gets a line for each read message. A NACK ends it with an error, except
    /// after `try`.
    pub async fn run(&self, stage: &Stage, mut print: impl FnMut(String)) -> Result<()> {
        let print = |output| match output {
            Output::Line(line) => print(line),
            Output::Raw(bytes) => print(hex(&bytes)),
        };
        self.run_raw(stage, print).await
    }

    pub(crate) async fn run_raw(&self, stage: &Stage, mut print: impl FnMut(Output)) -> Result<()> {
        self.play_all(stage, &mut print).await
    }

    #[inline(never)]
    fn play_all<'a>(
        &'a self,
        stage: &'a Stage,
        mut print: &'a mut dyn FnMut(Output),
    ) -> impl Future<Output = Result<()>> {
        compiled_once(async move {
            self.fits(stage)?;
            let mut pulses = Running::default();
            for (line, step) in &self.steps {
                tracing::debug!(source = "script", "{}:{line}", self.name);
                play(step, stage, &mut pulses, &mut print).await.with_context(|| format!("{}:{line}", self.name))?;
            }
            pulses.stop_all();
            clocks(1).await;
            Ok(())
        })
    }
}

fn others(stage: &Stage) -> Result<&dyn Performer> {
    stage.others.as_deref().context("this chip has no agent for that step")
}

/// The input called `name`, if `value` fits it.
fn input(name: &str, value: u64) -> Result<&'static Port> {
    let inputs = ports().iter().filter(|port| port.direction == Direction::Input && port.width <= 64);
    let Some(port) = inputs.clone().find(|port| port.name.eq_ignore_ascii_case(name)) else {
        bail!(
            "no input is called {}; choose {}",
            quote(name),
            inputs.map(|port| port.name).collect::<Vec<_>>().join(", ")
        );
    };
    ensure!(value <= u64::MAX >> (64 - port.width), "{value} does not fit the {} bit(s) of {}", port.width, port.name);
    Ok(port)
}

async fn play(step: &Step, stage: &Stage, pulses: &mut Running, print: &mut impl FnMut(Output)) -> Result<()> {
    match step {
        Step::Transfer(transfer) => match send(transfer, &stage.i2c).await {
            Ok(lines) => lines.into_iter().for_each(print),
            Err(_) if transfer.allow_nack => {}
            Err(error) => bail!("{error}{}", error.downcast_ref().map(|nack| hint(*nack, stage)).unwrap_or_default()),
        },
        Step::Bus(actions) => {
            for action in actions {
                match *action {
                    BusAction::Start => stage.i2c.start().await,
                    BusAction::Stop => stage.i2c.stop().await,
                    BusAction::Low => stage.i2c.drive([(ns(0), Line::Scl, false)]).await,
                    BusAction::Bits(value, count) => drop(stage.i2c.bits(value, count).await),
                }
            }
        }
        Step::Speed(timing) => stage.i2c.set_timing(*timing),
        Step::Spike(line, after) => stage.i2c.spike(*line, *after, ns(SPIKE_NS)),
        Step::Wait(time) => delay(*time).await,
        Step::Pin(name, value) => {
            sim::input(input(name, *value)?.name).into_iter().for_each(|pin| {
                pulses.stop(pin);
                pin.set(*value);
            });
            clocks(1).await;
        }
        Step::Pulses(name, value, shape) => {
            sim::input(input(name, *value)?.name).into_iter().for_each(|pin| pulses.start(pin, *value, *shape));
        }
        Step::Reset => reset::pulse().await,
        Step::Other(words) => others(stage)?.play(&words.iter().map(String::as_str).collect::<Vec<_>>())?,
    }
    Ok(())
}

fn hint(nack: Nack, stage: &Stage) -> String {
    match (nack, stage.regs.is_connected().then(|| stage.regs.map())) {
        (Nack::Address(address), Some(map)) if address != map.address => {
            format!("; this chip is at {:#04x}", map.address)
        }
        (Nack::Address(_), Some(map)) if !map.readable => "; this chip cannot be read".into(),
        _ => String::new(),
    }
}
