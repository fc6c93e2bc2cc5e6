//! What the benchmark runs, and a recording of the pins that it drives.

use neckboard::lm1229::{self, Lm1229};
use neckboard::lm1238::{self, Lm1238};
use neckboard::lm1269::{self, Lm1269};
use neckboard_bench::check::at_end;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::monitor;
use neckboard_bench::verilator_sys::{Direction, Pins, Port};
use neckboard_bench::{Options, simulate};
use std::cell::RefCell;
use std::marker::PhantomData;

pub trait Workload: Design {
    const TITLE: &'static str;
    /// A length that takes about half a second.
    const LENGTH: u64;

    async fn play(pins: Self::Pins, rig: &Rig, length: u64) -> Result<()>;
}

/// Back-to-back transfers at 400 kHz: four random bytes written, then read back.
async fn traffic(rig: &Rig, first: u16, rounds: u64) -> Result<()> {
    let mut rng = rng();
    for _ in 0..rounds {
        let bytes: [u8; 4] = rng.random();
        rig.regs.write_at(first, &bytes).await?;
        ensure!(rig.regs.read_at(first, 4).await? == bytes, "the registers read back wrong");
    }
    Ok(())
}

impl Workload for Lm1269 {
    const TITLE: &'static str = "LM1269 bus traffic";
    const LENGTH: u64 = 3000;

    async fn play(_: Self::Pins, rig: &Rig, length: u64) -> Result<()> {
        traffic(rig, lm1269::reg::DAC1.address, length).await
    }
}

impl Workload for Lm1229 {
    const TITLE: &'static str = "LM1229 locked to 480p, with traffic";
    const LENGTH: u64 = 2000;

    async fn play(pins: Self::Pins, rig: &Rig, length: u64) -> Result<()> {
        use lm1229::reg;
        lm1229::FORMATS[2].select(pins);
        // Negative sync, scan protection, HDRIVE, and both blankings.
        for (register, value) in [(reg::SYNCPOL, 0x18), (reg::HEHT, 0x88), (reg::GLOBAL, 0x14), (reg::VBLANK, 20)] {
            rig.regs.write(register, value).await?;
        }
        rig.video.start(Mode::P480);
        traffic(rig, reg::DAC1.address, length).await?;
        rig.regs.check(reg::STATUS, reg::HLOCK.mask).await
    }
}

impl Workload for Lm1238 {
    const TITLE: &'static str = "LM1238 OSD fields at 1024×768@85";
    const LENGTH: u64 = 10;

    async fn play(_: Self::Pins, rig: &Rig, length: u64) -> Result<()> {
        rig.regs.write(lm1238::reg::PLL, 0x02).await?;
        rig.regs.write(lm1238::reg::BAR_CNTL, 0xa3).await?;
        rig.video.start(Mode::XGA_85);
        rig.video.fields(length + 1).await;
        Ok(())
    }
}

/// Runs a workload with every check on, and returns its cycles.
pub fn run<W: Workload>(length: u64, mut options: Options) -> Result<u64> {
    options.time_limit = ms(100_000);
    let outcome = simulate(&options, async |env: &Env<W>| W::play(env.pins, env, length).await);
    outcome.result?;
    Ok(outcome.cycles)
}

#[derive(Default)]
pub struct Recording {
    pub inputs: Vec<&'static Port>,
    pub outputs: Vec<&'static Port>,
    /// A line for each change: its cycle, then every input.
    pub changes: String,
    pub final_outputs: Vec<u64>,
    pub cycles: u64,
}

thread_local! {
    static RECORDING: RefCell<Recording> = RefCell::default();
}

/// A design whose inputs are recorded from power-up on.
struct Recorded<W>(PhantomData<W>);

impl<W: Workload> Design for Recorded<W> {
    type Pins = W::Pins;
    const NAME: &'static str = W::NAME;
    const CLOCK_HZ: u64 = W::CLOCK_HZ;

    fn connect(pins: W::Pins, rig: &Rig) -> Self {
        W::connect(pins, rig);
        let top = W::Pins::TOP;
        let (inputs, outputs): (Vec<_>, Vec<_>) =
            top.ports().iter().partition(|port| port.direction == Direction::Input);
        RECORDING.set(Recording { inputs: inputs.clone(), outputs: outputs.clone(), ..Recording::default() });
        monitor(&inputs.clone(), move |now| {
            let values: String =
                inputs.iter().map(|port| format!(" {}", top.input::<u64>(port.name, port.width).get())).collect();
            RECORDING.with_borrow_mut(|recording| recording.changes += &format!("{now}{values}\n"));
            None
        });
        at_end(move || {
            let values = outputs.iter().map(|port| top.output::<u64>(port.name, port.width).get()).collect();
            RECORDING.with_borrow_mut(|recording| recording.final_outputs = values);
        });
        Self(PhantomData)
    }
}

pub fn record<W: Workload>() -> Result<Recording> {
    let mut options = Options::default();
    options.time_limit = ms(100_000);
    let outcome = simulate(&options, async |env: &Env<Recorded<W>>| W::play(env.pins, env, W::LENGTH).await);
    outcome.result?;
    Ok(Recording { cycles: outcome.cycles, ..RECORDING.take() })
}
