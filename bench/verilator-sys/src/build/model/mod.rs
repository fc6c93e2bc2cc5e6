//! One run of Verilator that makes C++, and what can be read from that C++.

mod falling_edge;
mod follows;
mod patch;
mod registered;

pub use falling_edge::rise_detector;
pub use follows::Dependencies;
pub use patch::{runtime as patch_runtime, without_input_region};
pub use registered::used_between_edges;

use super::error::{BuildError, Result, read};
use super::refusal;
use super::tools::Verilator;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub struct Variant {
    /// Ends the name of its class.
    pub name: &'static str,
    pub traced: bool,
    pub coverage: bool,
}

pub struct Model {
    /// The name of its class.
    pub prefix: String,
    pub dir: PathBuf,
    pub variant: Variant,
    /// All of its C++ as one unit, so that the compiler can inline it into the clock loop.
    pub code: String,
    pub root_header: String,
    /// The files that Verilator read.
    pub sources: Vec<PathBuf>,
    /// The parts of Verilator's runtime that it needs.
    pub libraries: Vec<String>,
    /// The first line of each.
    pub warnings: Vec<String>,
}

impl Model {
    pub fn verilate(
        verilator: &Verilator,
        name: &str,
        module: &str,
        args: &[String],
        variant: Variant,
        out: &Path,
    ) -> Result<Self> {
        let prefix = format!("V{name}_{}", variant.name);
        let dir = out.join(&prefix);
        let mut flags = vec!["--cc", "-O3", "--x-assign", "unique", "--x-initial", "unique"];
        flags.extend(["--top-module", module, "--prefix", &prefix]);
        if variant.traced {
            flags.extend(["--trace", "--trace-structs", "--no-trace-params"]);
        }
        if variant.coverage {
            flags.extend(["--coverage-line", "--coverage-toggle"]);
        }
        let run = |flags: &[&str]| -> Result<(String, String)> {
            let said = verilator.run(flags, args, &dir).map_err(|said| refusal::rejected(module, &said))?;
            Ok((said, read_all(&dir, "cpp")?))
        };
        // The bench's edges fall on picoseconds, so time must be no coarser. A finer one is kept.
        let (said, code) = match run(&flags)? {
            (_, code) if precision(&code) > -12 => run(&[&flags[..], &["--timescale-override", "/1ps"]].concat())?,
            fine_enough => fine_enough,
        };

        let listing = read(&dir.join(format!("{prefix}__verFiles.dat")))?;
        let sources = listing.lines().filter(|line| line.starts_with("S ")).filter_map(|line| line.rsplit('"').nth(1));
        let classes = read(&dir.join(format!("{prefix}_classes.mk")))?;
        let libraries = classes.split_whitespace().filter(|word| word.starts_with("verilated_") && !word.contains('.'));
        Ok(Self {
            code: patch::model(&code),
            root_header: read(&dir.join(format!("{prefix}___024root.h")))?,
            sources: sources.map(PathBuf::from).collect(),
            libraries: libraries.map(str::to_owned).collect(),
            warnings: said.lines().filter(|line| line.starts_with("%Warning")).map(str::to_owned).collect(),
            prefix,
            dir,
            variant,
        })
    }

    pub fn has_delays(&self) -> bool {
        self.root_header.contains("VlDelayScheduler")
    }

    /// Whether it has processes that wait, for a delay or for an event.
    pub fn has_coroutines(&self) -> bool {
        self.libraries.iter().any(|library| library == "verilated_timing")
    }

    /// Whether it calls `$urandom` or the like in several places. Each build may put those in another order.
    pub fn draws_in_several_places(&self) -> bool {
        self.code.matches("VL_RANDOM_").count() + self.code.matches("VL_URANDOM_").count() > 1
    }

    /// The C and C++ among its files, from the rules that Verilator wrote for them.
    pub fn foreign_sources(&self) -> Result<Vec<PathBuf>> {
        let rules = read(&self.dir.join(format!("{}.mk", self.prefix)))?;
        Ok(rules.lines().filter_map(|line| Some(line.split_once(".o: ")?.1.trim_end().into())).collect())
    }

    pub fn dpi_header(&self) -> String {
        read(&self.dir.join(format!("{}__Dpi.h", self.prefix))).unwrap_or_default()
    }

    /// The members that remember a one-bit signal so as to see its edges, each with that signal's member.
    pub fn edge_detectors(&self) -> impl Iterator<Item = (&str, &str)> {
        let members =
            self.root_header.lines().filter_map(|line| line.trim().strip_prefix("CData/*0:0*/ ")?.strip_suffix(';'));
        members.filter(|member| member.starts_with("__Vtrig") && member.contains("prev")).map(|member| {
            let signal = member.split_once("TOP__").map_or("", |(_, signal)| signal);
            let numbered = signal.rsplit_once("__").filter(|(_, number)| number.parse::<u32>().is_ok());
            (member, numbered.map_or(signal, |(signal, _)| signal))
        })
    }
}

/// As a power of ten of seconds.
fn precision(code: &str) -> i32 {
    let power = code.split("->timeprecision(").skip(1).find_map(|rest| rest.split(')').next()?.parse().ok());
    power.unwrap_or(-12)
}

pub fn read_all(dir: &Path, extension: &str) -> Result<String> {
    let entries = dir.read_dir().map_err(|error| BuildError(format!("cannot list {}: {error}", dir.display())))?;
    let mut files: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect();
    files.sort();
    files.iter().map(|file| read(file)).collect()
}
