//! What `build.rs` says about one top.

use super::error::{BuildError, Result};
use std::fmt;
use std::path::Path;

/// One top module to verilate.
#[derive(Clone, Debug)]
pub struct Verilate {
    pub(super) name: String,
    pub(super) module: String,
    pub(super) clock: ClockChoice,
    pub(super) args: Vec<String>,
    pub(super) signals: Vec<String>,
    sweeps: Vec<(String, Vec<String>)>,
    /// Its place in a sweep, as `Depth=4,Width=8`.
    pub(super) label: String,
    pub(super) coverage: bool,
    pub(super) allow_warnings: bool,
    pub(super) is_untraced: bool,
}

#[derive(Clone, Debug)]
pub enum ClockChoice {
    Find,
    Named(String),
    None,
}

impl Verilate {
    /// The top module called `module`. Give it a [`file`](Self::file) or a
    /// [`file_list`](Self::file_list).
    pub fn new(module: &str) -> Self {
        Self {
            name: module.into(),
            module: module.into(),
            clock: ClockChoice::Find,
            args: Vec::new(),
            signals: Vec::new(),
            sweeps: Vec::new(),
            label: String::new(),
            coverage: false,
            allow_warnings: false,
            is_untraced: false,
        }
    }

    /// Gives this build another name than the module's, so that one module can be built twice.
    pub fn named(mut self, name: &str) -> Self {
        self.name = name.into();
        self
    }

    /// Leaves out the build that records waves, for a top that is only ever asked for its verdict.
    #[doc(hidden)]
    pub fn untraced(self) -> Self {
        Self { is_untraced: true, ..self }
    }

    /// Adds a source file: Verilog, or C or C++ for DPI imports.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.arg(&path.as_ref().to_string_lossy())
    }

    /// Adds a file list for `verilator -f`. Its paths are relative to the package's root.
    pub fn file_list(self, path: impl AsRef<Path>) -> Self {
        self.arg("-f").file(path)
    }

    /// Adds a folder to look in for `` `include `` files, and for modules by their names.
    pub fn include(self, dir: impl AsRef<Path>) -> Self {
        self.arg(&format!("-I{}", dir.as_ref().display()))
    }

    /// Defines a macro, as `` `define `` does. The value may be empty.
    pub fn define(self, name: &str, value: impl fmt::Display) -> Self {
        self.arg(&format!("-D{name}={value}"))
    }

    /// Sets a parameter of the top module.
    pub fn parameter(self, name: &str, value: impl fmt::Display) -> Self {
        self.arg(&format!("-G{name}={value}"))
    }

    /// Builds the top once for each of a parameter's values, and every scenario runs on each build. Several
    /// sweeps give all their combinations. A pin has the type of its widest form.
    pub fn sweep(mut self, parameter: &str, values: impl IntoIterator<Item = impl fmt::Display>) -> Self {
        self.sweeps.push((parameter.into(), values.into_iter().map(|value| value.to_string()).collect()));
        self
    }

    /// Names the port that the fast loop clocks. By default it is `clk_i`, `clk` or `clock`, or else
    /// the only input that clocks flops and is named like a clock.
    pub fn clock(mut self, port: &str) -> Self {
        self.clock = ClockChoice::Named(port.into());
        self
    }

    /// Takes no port for the clock, so that scenarios can drive one such as SPI's by hand.
    pub fn no_clock(mut self) -> Self {
        self.clock = ClockChoice::None;
        self
    }

    /// Makes a signal or a memory inside the design a field of `Pins::inside`. `path` starts below
    /// the top, as in `u_core.state_q`, and that field is then `u_core_state_q`.
    pub fn signal(mut self, path: &str) -> Self {
        self.signals.retain(|known| known != path);
        self.signals.push(path.into());
        self
    }

    /// Shows Verilator's lint warnings and goes on, where they would stop the build.
    pub fn allow_warnings(mut self) -> Self {
        self.allow_warnings = true;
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

    /// Each build of its sweeps, or just itself.
    pub(super) fn swept(&self) -> Result<Vec<Self>> {
        let mut builds = vec![self.clone()];
        for (parameter, values) in &self.sweeps {
            if values.is_empty() || values.iter().enumerate().any(|(at, value)| values[..at].contains(value)) {
                return Err(BuildError(format!("{}: the sweep of {parameter} needs values, each once", self.name)));
            }
            let with = |build: &Self, at: usize| Self {
                name: format!("{}_{at}", build.name),
                label: format!("{},{parameter}={}", build.label, values[at]).trim_start_matches(',').into(),
                ..build.clone().parameter(parameter, &values[at])
            };
            builds = builds.iter().flat_map(|build| (0..values.len()).map(move |at| with(build, at))).collect();
        }
        Ok(builds)
    }

    /// The words of the arguments that follow `flag`, as in `-CFLAGS "-DFAST -O2"`.
    pub(super) fn flags_after<'a>(&'a self, flag: &'a str) -> impl Iterator<Item = &'a str> {
        self.args.windows(2).filter(move |pair| pair[0] == flag).flat_map(|pair| pair[1].split_whitespace())
    }
}

/// Flags that choose Verilator's own wave format.
pub fn is_ignored(arg: &str) -> bool {
    arg.starts_with('-') && ["trace", "trace-vcd", "trace-fst", "trace-saif"].contains(&arg.trim_start_matches('-'))
}
