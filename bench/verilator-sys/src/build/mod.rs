//! The half of the crate that runs in `build.rs`.

mod cache;
mod compile;
mod elaborate;
mod error;
mod exports;
mod generate;
mod inside;
mod ipxact;
mod layout;
mod model;
mod names;
mod netlist;
mod parallel;
mod port_kinds;
mod precompiled;
mod refusal;
mod summary;
mod tools;
mod unit;
mod verilate;
mod wrapper;

pub use error::BuildError;
#[cfg(fuzzing)]
pub use ipxact::rust as ip_xact_to_rust;
pub use summary::{PortSummary, Summary};
pub use verilate::Verilate;

use elaborate::Elaborated;
use error::{Result, write};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use tools::Verilator;
use unit::Unit;

/// More lint warnings than this are only counted.
const MOST_WARNINGS: usize = 10;

/// Verilates and compiles tops.
///
/// It runs the Verilator that the `VERILATOR` environment variable names, or else the one on `PATH`.
///
/// ```no_run
/// use verilator_sys::{Build, Verilate};
///
/// Build::new().top(Verilate::new("counter").file("rtl/counter.sv")).compile();
/// ```
#[derive(Debug, Default)]
pub struct Build {
    tops: Vec<Verilate>,
    maps: Vec<(String, PathBuf)>,
}

impl Build {
    /// A build of no tops yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a top.
    pub fn top(&mut self, top: Verilate) -> &mut Self {
        self.tops.push(top);
        self
    }

    /// Adds a register map from an IP-XACT component, for `include_map!` to find by `name`.
    pub fn register_map(&mut self, name: &str, ip_xact: impl AsRef<Path>) -> &mut Self {
        self.maps.push((name.into(), ip_xact.as_ref().into()));
        self
    }

    /// Builds everything, or prints the error and ends the build script.
    pub fn compile(&self) {
        let built = std::env::var_os("OUT_DIR")
            .ok_or_else(|| BuildError("OUT_DIR is not set: call this from build.rs".into()))
            .and_then(|out| self.compile_into(Path::new(&out)));
        if let Err(error) = built {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }

    /// Builds everything in `out`, and tells Cargo what to link and watch.
    pub fn compile_into(&self, out: &Path) -> Result<()> {
        for (name, file) in &self.maps {
            if !names::is_identifier(name) {
                return Err(BuildError(format!("the name of a register map must be an identifier, not {name:?}")));
            }
            write(&out.join(format!("{name}.map")), &ipxact::rust(file)?)?;
        }
        let mut names = BTreeSet::new();
        if let Some(twice) = self.tops.iter().find(|top| !names.insert(&top.name)) {
            return Err(BuildError(format!("two tops are called {}: give one another name with `named`", twice.name)));
        }
        let verilator = Verilator::find()?;
        compile::write_support(out)?;

        let (mut units, mut sources, mut libraries) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        let mut foreign: Vec<Unit> = Vec::new();
        let verilated = parallel::map(&self.tops, |top| {
            let designs =
                top.swept()?.iter().map(|top| Elaborated::new(&verilator, top, out)).collect::<Result<Vec<_>>>()?;
            let others =
                designs.iter().map(|design| design.other_builds(&verilator, out)).collect::<Result<Vec<_>>>()?;
            Ok((designs, others))
        })?;
        for (top, (designs, others)) in self.tops.iter().zip(verilated) {
            show_warnings(top, &designs[0].fast.warnings);
            write(&out.join(format!("{}.rs", top.name)), &generate::rust(&top.name, &designs)?)?;
            for (design, others) in designs.iter().zip(&others) {
                for model in [&design.fast].into_iter().chain(others) {
                    sources.extend(model.sources.iter().cloned());
                    libraries.extend(model.libraries.iter().cloned());
                    units.push(Unit::of_model(model, generate::cpp(model, design)));
                }
            }
            for unit in Unit::of_foreign_code(top, &designs[0].fast)? {
                if foreign.iter().all(|known| known.name != unit.name) {
                    foreign.push(unit);
                }
            }
        }
        // After the tops, since a static library only serves those before it.
        units.extend(foreign);
        units.extend(Unit::of_runtime(&verilator, &libraries)?);
        sources.extend(compile::compile_all(&verilator, &units, out)?);
        sources.extend(self.maps.iter().map(|(_, file)| file.clone()));
        self.tops.iter().flat_map(|top| top.flags_after("-LDFLAGS")).for_each(compile::link_with);

        // Said last, since Cargo would print it all above an error. A source that the build script
        // itself wrote would make it run every time.
        for source in sources.iter().filter(|source: &&PathBuf| source.is_file() && !source.starts_with(out)) {
            println!("cargo::rerun-if-changed={}", source.display());
        }
        for variable in ["VERILATOR", "VERILATOR_ROOT", "CXX", "CXXFLAGS"] {
            println!("cargo::rerun-if-env-changed={variable}");
        }
        Ok(())
    }
}

fn show_warnings(top: &Verilate, warnings: &[String]) {
    if let Some(flag) = top.args.iter().find(|arg| verilate::is_ignored(arg)) {
        println!("cargo::warning={}: {flag} is ignored, since the bench records the waves itself", top.name);
    }
    if top.allow_warnings {
        warnings.iter().take(MOST_WARNINGS).for_each(|warning| println!("cargo::warning={warning}"));
        if warnings.len() > MOST_WARNINGS {
            println!("cargo::warning={}: {} more lint warnings", top.name, warnings.len() - MOST_WARNINGS);
        }
    }
}
