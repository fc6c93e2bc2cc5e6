//! Peak memory of a run, and of one ten times as long, each in a process of its own.

use crate::yardstick::{self, Workload};
use anyhow::{Context, Result, bail, ensure};
use neckboard::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269};
use neckboard_bench::{Design, Options, WaveFormat};
use std::process::Command;

/// The first argument of such a process.
pub const CHILD: &str = "measure-memory";

pub fn table() -> Result<()> {
    println!(
        "\n| Peak memory, MB | Run | 10 times longer | With VCD | 10 times longer | With FST | 10 times longer |\n|---|---|---|---|---|---|---|"
    );
    row::<Lm1269>(100)?;
    row::<Lm1229>(100)?;
    row::<Lm1238>(1)
}

/// Waves take a lot of disk, so those runs are shorter.
fn row<W: Workload>(traced_length: u64) -> Result<()> {
    print!("| {} |", W::TITLE);
    let runs = [(W::LENGTH, "none"), (traced_length, "vcd"), (traced_length, "fst")];
    for (length, waves) in runs.into_iter().flat_map(|(length, waves)| [(length, waves), (10 * length, waves)]) {
        let output = Command::new(std::env::current_exe()?)
            .args([CHILD, W::Design::NAME, &length.to_string(), waves])
            .output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        print!(" {} |", String::from_utf8(output.stdout)?);
    }
    println!();
    Ok(())
}

pub fn child(chip: &str, length: u64, waves: &str) -> Result<()> {
    let dir = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let mut options = Options::default();
    (options.files, options.waves) = (Some(dir.path().join("run")), waves != "none");
    options.wave_format = if waves == "fst" { WaveFormat::Fst } else { WaveFormat::Vcd };
    match chip {
        Lm1269::NAME => yardstick::run::<Lm1269, Lm1269>(length, options)?,
        Lm1229::NAME => yardstick::run::<Lm1229, Lm1229>(length, options)?,
        Lm1238::NAME => yardstick::run::<Lm1238, Lm1238>(length, options)?,
        _ => bail!("{chip} has no workload"),
    };
    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    print!("{:.1}", peak.context("the kernel gives no VmHWM")? * 1024.0 / 1e6);
    Ok(())
}
