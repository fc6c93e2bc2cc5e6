//! What there is to compile, and with which flags.

use super::error::{BuildError, Result, read, write};
use super::model::{Model, patch_runtime};
use super::tools::Verilator;
use super::verilate::Verilate;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// One translation unit, which becomes one static library.
#[derive(Default)]
pub struct Unit {
    pub name: String,
    pub source: String,
    /// The user's own file, in place of `source`. Its headers are unknown, so it is never skipped.
    pub file: Option<PathBuf>,
    /// Where its generated headers are.
    pub include: Option<PathBuf>,
    flags: Vec<String>,
    traced: bool,
    coverage: bool,
    coroutines: bool,
    opt_level: u32,
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Unit {
    pub fn of_model(model: &Model, shim: String) -> Self {
        Self {
            name: model.prefix.clone(),
            source: format!("{}{shim}", model.code),
            include: Some(model.dir.clone()),
            traced: model.variant.traced,
            coverage: model.variant.coverage,
            coroutines: model.has_coroutines(),
            opt_level: if model.variant.traced { 1 } else { 2 },
            ..Self::default()
        }
    }

    /// The C and C++ behind a top's DPI imports. It finds their prototypes where Verilator would put them.
    pub fn of_foreign_code(top: &Verilate, model: &Model) -> Result<Vec<Self>> {
        let files = model.foreign_sources()?;
        if !files.is_empty() {
            write(&model.dir.join(format!("V{}__Dpi.h", top.module)), &model.dpi_header())?;
        }
        let includes = top.args.iter().map(String::as_str).filter(|arg| arg.starts_with("-I"));
        let flags: Vec<String> = includes.chain(top.flags_after("-CFLAGS")).map(str::to_owned).collect();
        let unit = |file: PathBuf| {
            let whole =
                file.canonicalize().map_err(|error| BuildError(format!("cannot read {}: {error}", file.display())))?;
            let (name, include) = (format!("vsys_user_{:016x}", hash(whole)), Some(model.dir.clone()));
            Ok(Self { name, file: Some(file), include, flags: flags.clone(), opt_level: 3, ..Self::default() })
        };
        files.into_iter().map(unit).collect()
    }

    /// `libraries` are the files of Verilator's runtime that the models ask for.
    pub fn of_runtime(verilator: &Verilator, libraries: &BTreeSet<String>) -> Result<Vec<Self>> {
        let library = |name: &str| read(&verilator.include.join(format!("{name}.cpp")));
        let mut units = Vec::new();
        for name in libraries.iter().filter(|name| *name != "verilated_threads") {
            let coroutines = name == "verilated_timing";
            let (opt_level, source) = match &**name {
                "verilated_vcd_c" => (2, with_quick_stamps(&library(name)?)),
                _ => (1, library(name)?),
            };
            units.push(Self { name: format!("vsys_{name}"), source, coroutines, opt_level, ..Self::default() });
        }
        let source = patch_runtime(&library("verilated")?)?
            + &library("verilated_threads")?
            + include_str!("../../cpp/runtime.cpp");
        units.push(Self { name: "vsys_core".into(), source, opt_level: 2, ..Self::default() });
        Ok(units)
    }

    /// Models of one kind have the same flags. Other units have none.
    pub fn kind(&self) -> Option<String> {
        let switches = [self.traced, self.coverage, self.coroutines].map(u8::from);
        (self.include.is_some() && self.file.is_none())
            .then(|| format!("{}{}{}", switches[0], switches[1], switches[2]))
    }

    /// With all but its source and its own headers.
    pub fn build(&self, verilator: &Verilator, out: &Path) -> cc::Build {
        let is_cpp = self.file.as_ref().is_none_or(|file| file.extension().is_none_or(|extension| extension != "c"));
        let switch = |on: bool| if on { "1" } else { "0" };
        // Its copies share what it has found out about the compiler.
        static BLANK: LazyLock<cc::Build> = LazyLock::new(cc::Build::new);
        let mut build = BLANK.clone();
        build
            .cpp(is_cpp)
            .opt_level(self.opt_level)
            .debug(false)
            .warnings(false)
            .cargo_metadata(false)
            .flag("-w")
            .flag("-fno-semantic-interposition")
            .flag("-ftls-model=initial-exec")
            .flags(&self.flags)
            .define("VM_TRACE", switch(self.traced))
            .define("VM_COVERAGE", switch(self.coverage))
            .define("VSYS_TIMING", switch(self.coroutines))
            .includes([out, &verilator.include, &verilator.include.join("vltstd")])
            .out_dir(out);
        if is_cpp {
            build.std(if self.coroutines { "c++20" } else { "c++17" });
        }
        if self.kind().is_some()
            && !self.traced
            && build.try_get_compiler().is_ok_and(|compiler| compiler.is_like_gnu())
        {
            // Byte-wide flops are slower to reach in wide words, and moving code about only spills more of them.
            build.flags(["-fno-tree-slp-vectorize", "-fno-store-merging"]);
            build.flags(["-fno-tree-pre", "-fno-tree-sink", "-fno-code-hoisting"]);
        }
        if self.file.is_some() {
            build.flag("-MMD").flag("-MF").flag(out.join(format!("{}.d", self.name)));
        }
        build
    }
}

/// Verilator 5.006 spends a tenth of a traced run in `snprintf`, on the times.
fn with_quick_stamps(writer: &str) -> String {
    let slow = r#"VL_SNPRINTF(buf, LEN_STR_QUAD, "%" PRIu64, n);"#;
    format!("#include <charconv>\n{}", writer.replace(slow, "*std::to_chars(buf, buf + LEN_STR_QUAD - 1, n).ptr = 0;"))
}
