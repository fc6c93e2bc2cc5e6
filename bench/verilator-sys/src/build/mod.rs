//! The half of the crate that runs in `build.rs`.

mod compile;
mod falling_edge;
mod generate;
mod ports;
mod power_up;
mod tools;

use compile::Unit;
use std::collections::BTreeSet;
use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};
use tools::Verilator;

/// One top module to verilate.
#[derive(Clone, Debug)]
pub struct Verilate {
    name: String,
    module: String,
    clock: Option<String>,
    args: Vec<String>,
    coverage: bool,
}

impl Verilate {
    /// The top module called `module`. Give it a [`file`](Self::file) or a
    /// [`file_list`](Self::file_list).
    pub fn new(module: &str) -> Self {
        Self { name: module.into(), module: module.into(), clock: None, args: Vec::new(), coverage: false }
    }

    /// Gives this build another name than the module's, so that one module can be built twice.
    pub fn named(mut self, name: &str) -> Self {
        self.name = name.into();
        self
    }

    /// Adds a source file.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.arg(&path.as_ref().to_string_lossy())
    }

    /// Adds a file list for `verilator -f`. Its paths are relative to the package's root.
    pub fn file_list(self, path: impl AsRef<Path>) -> Self {
        self.arg("-f").file(path)
    }

    /// Sets a parameter of the top module.
    pub fn parameter(self, name: &str, value: impl fmt::Display) -> Self {
        self.arg(&format!("-G{name}={value}"))
    }

    /// Names the clock port, if it is not `clk_i`, `clk` or `clock`.
    pub fn clock(mut self, port: &str) -> Self {
        self.clock = Some(port.into());
        self
    }

    /// Counts line and toggle coverage, which makes simulation several times slower.
    pub fn coverage(mut self, on: bool) -> Self {
        self.coverage = on;
        self
    }

    /// Passes any other argument to Verilator, such as `-Wall`.
    pub fn arg(mut self, arg: &str) -> Self {
        self.args.push(arg.into());
        self
    }
}

/// Verilates, compiles and binds tops.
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
}

/// Why a build failed, with what to do about it.
#[derive(Debug)]
pub struct BuildError(String);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}

type Result<T> = std::result::Result<T, BuildError>;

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
        let verilator = Verilator::find()?;
        tools::find_libclang()?;
        compile::write_support(out)?;

        let (mut units, mut sources) = (Vec::new(), BTreeSet::new());
        for top in &self.tops {
            units.extend(prepare(&verilator, top, out, &mut sources)?);
        }
        // After the tops, since a static library only serves those before it.
        units.extend(compile::runtime_units(&verilator)?);
        compile::compile_all(&verilator, &units, out)?;

        // Said last, since Cargo would print it all above an error. A source that the build script
        // itself wrote would make it run every time.
        for source in sources.iter().filter(|source| source.is_file() && !source.starts_with(out)) {
            println!("cargo::rerun-if-changed={}", source.display());
        }
        for variable in ["VERILATOR", "VERILATOR_ROOT", "LIBCLANG_PATH", "CXX", "CXXFLAGS"] {
            println!("cargo::rerun-if-env-changed={variable}");
        }
        Ok(())
    }
}

/// Verilates a top with and without tracing, and writes its shims and bindings.
fn prepare(verilator: &Verilator, top: &Verilate, out: &Path, sources: &mut BTreeSet<PathBuf>) -> Result<Vec<Unit>> {
    if !generate::is_identifier(&top.name) {
        return Err(BuildError(format!("{:?} cannot name a top: use letters, digits and _", top.name)));
    }
    let mut units = Vec::new();
    let mut layout = None;
    // Tracing slows a model even while it is off, so it gets a build of its own.
    for (variant, traced) in [("fast", false), ("traced", true)] {
        let prefix = format!("V{}_{variant}", top.name);
        let coverage = top.coverage && !traced;
        let dir: PathBuf = out.join(&prefix);
        sources.extend(verilator.run(top, &prefix, &dir, traced, coverage)?);
        let ports = ports::Layout::parse(&read(&dir.join(format!("{prefix}.h")))?, top)?;
        let model = power_up::by_name(&compile::concatenate(&dir)?);
        let source = format!("{model}{}", generate::shim(&prefix, &model, traced, &ports));
        units.push(Unit { name: prefix, source, include: Some(dir), traced, coverage, hot: !traced });
        layout = Some(ports);
    }
    let layout = layout.expect("two variants were built");
    write(&out.join(format!("{}.rs", top.name)), &generate::rust(&top.name, top.coverage, &layout)?)?;
    Ok(units)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(|error| BuildError(format!("cannot read {}: {error}", path.display())))
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).map_err(|error| BuildError(format!("cannot write {}: {error}", path.display())))
}
