//! Pulses on a pin that go on behind a script's other steps.

use anyhow::{Result, bail, ensure};
use neckboard_core::input::quote;
use neckboard_core::input::words::number;
use neckboard_core::sim::{Drive, Task, clocks, fork};
use verilator_sys::{Input, Pin};

/// What follows `pin NAME VALUE`, in clocks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pulses {
    width: u64,
    after: u64,
    every: Option<u64>,
}

impl Pulses {
    pub fn parse(words: &[&str]) -> Result<Self> {
        let mut pulses = Self::default();
        for option in words.chunks(2) {
            let count = || number(option.get(1).unwrap_or(&""), "a count of clocks", u32::MAX.into());
            match option[0] {
                "for" => pulses.width = count()?,
                "after" => pulses.after = count()?,
                "every" => pulses.every = Some(count()?),
                other => bail!("unknown pin option {}; choose for N, after N or every N, in clocks", quote(other)),
            }
        }
        ensure!(pulses.width > 0, "a pulse needs a width of a clock or more, as in `pin xray_i 1 for 3`");
        ensure!(pulses.every.is_none_or(|every| every > pulses.width), "`every` must be more than `for`");
        Ok(pulses)
    }
}

/// The pulses that a script has started. They end with it.
#[derive(Default)]
pub struct Running(Vec<(&'static str, Task<()>)>);

impl Running {
    pub fn stop(&mut self, pin: Input<u64>) {
        self.0.extract_if(.., |(name, _)| *name == pin.port().name).for_each(|(_, task)| task.cancel());
    }

    pub fn start(&mut self, pin: Input<u64>, value: u64, Pulses { width, after, every }: Pulses) {
        self.stop(pin);
        let rest = u64::from(value == 0);
        pin.set(rest);
        let task = fork(async move {
            clocks(after).await;
            loop {
                pin.set(value);
                clocks(width).await;
                pin.set(rest);
                let Some(every) = every else { return Ok(()) };
                clocks(every - width).await;
            }
        });
        self.0.push((pin.port().name, task));
    }

    pub fn stop_all(self) {
        self.0.into_iter().for_each(|(_, task)| task.cancel());
    }
}
