//! A real scenario with waves, beside a bare loop with Verilator's own VCD writer.

use crate::yardstick::Workload;
use crate::yardstick::bare::Bare;
use crate::yardstick::recording::Recording;
use anyhow::{Result, ensure};
use neckboard::lm1229::Lm1229;
use neckboard_bench::verilator_sys::Port;
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const SCENARIO: &str = "lm1229::vblank_width";
/// Fewer than for the others, since each writes a gigabyte.
const ROUNDS: usize = 3;

/// Returns the seconds of the real command, results and report included.
fn run(out: &Path, format: &str) -> Result<f64> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_neckboard"));
    command.args(["run", SCENARIO, "--wave-format", format, "--out"]).arg(out.join(format));
    let started = Instant::now();
    ensure!(command.output()?.status.success(), "{SCENARIO} failed");
    Ok(started.elapsed().as_secs_f64())
}

/// The pins, read back from the scenario's own waves.
fn recording(vcd: &Path) -> Result<Recording> {
    let (mut recording, mut last) = (Recording::of::<Lm1229>(), Vec::new());
    let (inputs, outputs) = (recording.inputs.clone(), recording.outputs.clone());
    let mut lines = BufReader::new(File::open(vcd)?).lines().map_while(Result::ok);
    let mut codes: HashMap<String, String> = HashMap::new();
    for line in lines.by_ref().take_while(|line| !line.contains("$enddefinitions")) {
        if let ["$var", _, _, code, name, ..] = line.split_whitespace().collect::<Vec<_>>()[..] {
            codes.entry(name.into()).or_insert(code.into());
        }
    }
    let mut values: HashMap<&str, u64> = inputs.iter().chain(&outputs).map(|port| (&*codes[port.name], 0)).collect();
    let of = |ports: &[&Port], values: &HashMap<&str, u64>| {
        Vec::from_iter(ports.iter().map(|port| values[&*codes[port.name]]))
    };
    for line in lines.filter(|line| line.starts_with(['0', '1', 'b'])) {
        let (bits, code) = line.strip_prefix('b').and_then(|rest| rest.split_once(' ')).unwrap_or(line.split_at(1));
        if code == codes["clk_i"] && bits == "1" {
            let now = of(&inputs, &values);
            if now != last {
                recording.changes.extend([recording.cycles].iter().chain(&now));
                last = now;
            }
            recording.cycles += 1;
        } else if let Some(value) = values.get_mut(code) {
            *value = u64::from_str_radix(bits, 2)?;
        }
    }
    Ok(Recording { final_outputs: of(&outputs, &values), ..recording })
}

pub fn table() -> Result<()> {
    let dir = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let files = ["bare.vcd", "vcd/lm1229/vblank_width-1.vcd", "fst/lm1229/vblank_width-1.fst"]
        .map(|name| dir.path().join(name));
    run(dir.path(), "vcd")?;
    let recording = recording(&files[1])?;
    let loops = Bare::build_all(&Lm1229::sources(), &recording, Some(&files[0]))?;
    let mut best = [f64::MAX; 3];
    for _ in 0..ROUNDS {
        for bare in &loops {
            // Freeing the last file is no part of writing the next.
            let _ = fs::remove_file(&files[0]);
            best[0] = best[0].min(bare.run(&recording)?);
        }
        for (index, format) in [(1, "vcd"), (2, "fst")] {
            let _ = fs::remove_file(&files[index]);
            best[index] = best[index].min(run(dir.path(), format)?);
        }
    }
    println!("\n| `{SCENARIO}` with waves | Mcycles/s | Ratio | MB |\n|---|---|---|---|");
    for ((title, seconds), file) in ["Bare loop, VCD", "neckboard, VCD", "neckboard, FST"].iter().zip(best).zip(files) {
        let (rate, size) = (recording.cycles as f64 / 1e6 / seconds, file.metadata()?.len() as f64 / 1e6);
        println!("| {title} | {rate:.2} | {:.2} | {size:.1} |", best[0] / seconds);
    }
    Ok(())
}
