//! Times the LM1269 workload in marlin, with no checks. `scripts/bench-peers` sets the tools up and runs it.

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

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").canonicalize()?;
    let list = std::fs::read_to_string(root.join("rtl/lm1269.f"))?;
    let sources: Vec<PathBuf> = list.lines().map(|name| root.join(name)).collect();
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
    let (mut best, mut cycles) = (f64::MAX, 0);
    for _ in 0..ROUNDS {
        let (before, started) = (master.cycles, Instant::now());
        for _ in 0..LENGTH {
            write_and_read_back(&mut master);
        }
        (best, cycles) = (best.min(started.elapsed().as_secs_f64()), master.cycles - before);
    }
    let (written, read) = write_and_read_back(&mut master);
    ensure!(read == written, "wrote {written:02x?} and read back {read:02x?}");
    println!("marlin, no checks\t{}\t{}", cycles as f64 / best / 1e6, cycles / LENGTH);
    Ok(())
}
