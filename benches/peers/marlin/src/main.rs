//! Times two workloads in marlin. `scripts/bench-peers` sets the tools up and runs it.

mod accumulator;
mod master;

use anyhow::{Result, anyhow, ensure};
use marlin::verilator::{VerilatedModelConfig, VerilatorRuntime, VerilatorRuntimeOptions};
use marlin::verilog::prelude::*;
use master::Master;
use std::path::{Path, PathBuf};
use std::time::Instant;

const DAC1: u8 = 0x04;
/// Writes, each with its read-back, in a round.
const LENGTH: u64 = 1000;
/// The figure is the best of this many, since other processes only ever slow a run.
const ROUNDS: usize = 7;

#[verilog(src = "../../../rtl/lm1269/lm1269.sv", name = "lm1269")]
pub struct Lm1269;

/// `round` returns the clocks that it ran. `workload` begins the title of neckboard's own row.
fn measure(workload: &str, how: &str, mut round: impl FnMut() -> Result<u64>) -> Result<()> {
    let mut best = 0.0;
    for _ in 0..ROUNDS {
        let started = Instant::now();
        best = f64::max(best, round()? as f64 / started.elapsed().as_secs_f64());
    }
    println!("{workload}\tmarlin, {how}\t{}", best / 1e6);
    Ok(())
}

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").canonicalize()?;
    let list = std::fs::read_to_string(root.join("rtl/lm1269.f"))?;
    let names = list.lines().chain(["benches/designs/rtl/accumulator.sv"]);
    let sources: Vec<PathBuf> = names.map(|name| root.join(name)).collect();
    // marlin would not notice a change of Verilator.
    let options = VerilatorRuntimeOptions::default().force_verilator_rebuild(true);
    let runtime =
        VerilatorRuntime::new2(root.join("target/peers/marlin/model"), &sources, &[] as &[&Path], [], options)
            .map_err(|error| anyhow!("{error}"))?;
    let config = VerilatedModelConfig::default().verilator_optimization(3);
    let mut master = Master::power_up(runtime.create_model(&config).map_err(|error| anyhow!("{error}"))?);

    let mut rng = fastrand::Rng::with_seed(1);
    let mut write_and_read_back = |master: &mut Master| {
        let bytes = rng.u32(..).to_le_bytes();
        master.write(DAC1, bytes);
        (bytes, master.read(DAC1))
    };
    measure("LM1269", "checking nothing", || {
        let before = master.cycles;
        for _ in 0..LENGTH {
            write_and_read_back(&mut master);
        }
        Ok(master.cycles - before)
    })?;
    let (written, read) = write_and_read_back(&mut master);
    ensure!(read == written, "wrote {written:02x?} and read back {read:02x?}");

    let mut design = runtime.create_model(&config).map_err(|error| anyhow!("{error}"))?;
    measure("50 flops, a task", "with the same check", || accumulator::add_words(&mut design, 2_000_000))
}
