//! Finding and running Verilator.

use super::error::{BuildError, Result};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Verilator {
    program: OsString,
    pub include: PathBuf,
    /// Newer ones describe a design in JSON, and older ones in XML.
    pub writes_json: bool,
}

impl Verilator {
    pub fn find() -> Result<Self> {
        let program = std::env::var_os("VERILATOR").unwrap_or_else(|| "verilator".into());
        let missing = |why: String| {
            BuildError(format!(
                "cannot run Verilator ({}): {why}\n  install it: sudo apt-get install verilator\n  \
                 or set VERILATOR to the path of the program",
                program.display()
            ))
        };
        // Some builds print no usable version, so ask only for what is needed.
        let ask = |flags: &[&str]| Command::new(&program).args(flags).args(["--getenv", "VERILATOR_ROOT"]).output();
        let output = ask(&[]).map_err(|error| missing(error.to_string()))?;
        let include = Path::new(String::from_utf8_lossy(&output.stdout).trim()).join("include");
        if !include.join("verilated.h").exists() {
            return Err(missing(format!("it has no {}", include.join("verilated.h").display())));
        }
        let writes_json = ask(&["--json-only"]).is_ok_and(|output| output.status.success());
        Ok(Self { program, include, writes_json })
    }

    /// Runs it with `flags` and then `args`, into `dir`. Returns what it said, as the error if it failed.
    pub fn run(&self, flags: &[&str], args: &[String], dir: &Path) -> std::result::Result<String, String> {
        // Files of an earlier run would be compiled along with the new ones.
        let _ = std::fs::remove_dir_all(dir);
        std::fs::create_dir_all(dir).map_err(|error| format!("cannot create {}: {error}", dir.display()))?;
        let output = Command::new(&self.program)
            .args(["--assert", "--timing", "--timescale", "1ps/1ps", "-Wno-SYMRSVDWORD"])
            .args(flags)
            .arg("--Mdir")
            .arg(dir)
            .args(args)
            .output()
            .map_err(|error| format!("cannot run Verilator: {error}"))?;
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        if output.status.success() { Ok(said) } else { Err(said) }
    }
}
