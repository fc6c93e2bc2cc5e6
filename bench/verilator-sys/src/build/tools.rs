//! Finding and running the tools that a build needs.

use super::{BuildError, Result, Verilate, read};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Verilator {
    program: OsString,
    pub include: PathBuf,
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
        let output = Command::new(&program)
            .args(["--getenv", "VERILATOR_ROOT"])
            .output()
            .map_err(|error| missing(error.to_string()))?;
        let include = Path::new(String::from_utf8_lossy(&output.stdout).trim()).join("include");
        if !include.join("verilated.h").exists() {
            return Err(missing(format!("it has no {}", include.join("verilated.h").display())));
        }
        Ok(Self { program, include })
    }

    /// Returns the files that it read.
    pub fn run(&self, top: &Verilate, prefix: &str, dir: &Path, traced: bool, coverage: bool) -> Result<Vec<PathBuf>> {
        // Files of an earlier run would be compiled along with the new ones.
        let _ = std::fs::remove_dir_all(dir);
        let mut command = Command::new(&self.program);
        command
            .args(["--cc", "--assert", "-O3", "--x-assign", "0", "--x-initial", "unique"])
            .args(["--timescale-override", "1ps/1ps", "--top-module", &top.module, "--prefix", prefix])
            .arg("--Mdir")
            .arg(dir);
        if traced {
            command.args(["--trace", "--trace-structs", "--no-trace-params"]);
        }
        if coverage {
            command.args(["--coverage-line", "--coverage-toggle"]);
        }
        let output =
            command.args(&top.args).output().map_err(|error| BuildError(format!("cannot run Verilator: {error}")))?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            return Err(BuildError(format!("Verilator rejected {}:\n{said}", top.module)));
        }
        let listing = read(&dir.join(format!("{prefix}__verFiles.dat")))?;
        let sources = listing.lines().filter(|line| line.starts_with("S ")).filter_map(|line| line.rsplit('"').nth(1));
        Ok(sources.map(PathBuf::from).collect())
    }
}

/// bindgen would panic without it.
pub fn find_libclang() -> Result<()> {
    if clang_sys::is_loaded() {
        return Ok(());
    }
    clang_sys::load().map_err(|why| {
        BuildError(format!("cannot load libclang: {why}\n  install it: sudo apt-get install libclang-dev"))
    })
}
