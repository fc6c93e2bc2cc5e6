//! Running Yosys and its ABC.

use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;

/// Makes a netlist mean the same to Verilator and ABC, which differ when a `$pmux` has several selects set.
pub const SETTLE: &str = "pmuxtree; setundef -zero; opt_clean -purge";

/// Runs `script` in `dir`. Yosys cannot quote every path, so scripts name files relative to that.
pub fn yosys(dir: &Path, script: &str) -> Result<()> {
    let file = dir.join("script.ys");
    std::fs::write(&file, script).with_context(|| format!("cannot write {}", file.display()))?;
    run(Command::new("yosys").current_dir(dir).arg("-q").arg(file)).map(drop)
}

/// Returns what the tool printed.
pub fn run(command: &mut Command) -> Result<String> {
    let tool = command.get_program().display().to_string();
    let output =
        command.output().with_context(|| format!("cannot run {tool}; `scripts/install signoff` installs it"))?;
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    ensure!(output.status.success(), "{tool} failed ({}):\n{said}", output.status);
    Ok(said)
}
