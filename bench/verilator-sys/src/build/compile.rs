//! Compiles C++ with `cc`, in parallel, skipping what has not changed.

use super::cache::Cache;
use super::error::{BuildError, Result, read, write};
use super::model::{Model, patch_runtime, read_all};
use super::tools::Verilator;
use super::verilate::Verilate;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

const SUPPORT: [(&str, &str); 3] = [
    ("hooks.h", include_str!("../../cpp/hooks.h")),
    ("instance.h", include_str!("../../cpp/instance.h")),
    ("shim.h", include_str!("../../cpp/shim.h")),
];

/// One translation unit, which becomes one static library.
#[derive(Default)]
pub struct Unit {
    pub name: String,
    source: String,
    /// The user's own file, in place of `source`. Its headers are unknown, so it is never skipped.
    file: Option<PathBuf>,
    /// Where its generated headers are.
    include: Option<PathBuf>,
    flags: Vec<String>,
    traced: bool,
    coverage: bool,
    coroutines: bool,
    /// Worth the optimiser's time.
    hot: bool,
}

fn hash(value: impl Hash) -> u64 {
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
            hot: !model.variant.traced,
            ..Self::default()
        }
    }

    /// The C and C++ behind a top's DPI imports. It finds their prototypes where Verilator would put them.
    pub fn of_foreign_code(top: &Verilate, model: &Model) -> Result<Vec<Self>> {
        let files = top.foreign_sources();
        if !files.is_empty() {
            write(&model.dir.join(format!("V{}__Dpi.h", top.module)), &model.dpi_header())?;
        }
        let includes = top.args.iter().map(String::as_str).filter(|arg| arg.starts_with("-I"));
        let flags: Vec<String> = includes.chain(top.flags_after("-CFLAGS")).map(str::to_owned).collect();
        let unit = |file: PathBuf| {
            let whole =
                file.canonicalize().map_err(|error| BuildError(format!("cannot read {}: {error}", file.display())))?;
            let (name, include) = (format!("vsys_user_{:016x}", hash(whole)), Some(model.dir.clone()));
            Ok(Self { name, file: Some(file), include, flags: flags.clone(), hot: true, ..Self::default() })
        };
        files.into_iter().map(unit).collect()
    }

    /// `libraries` are the files of Verilator's runtime that the models ask for.
    pub fn of_runtime(verilator: &Verilator, libraries: &BTreeSet<String>) -> Result<Vec<Self>> {
        let library = |name: &str| read(&verilator.include.join(format!("{name}.cpp")));
        let mut units = Vec::new();
        for name in libraries.iter().filter(|name| *name != "verilated_threads") {
            let coroutines = name == "verilated_timing";
            let (hot, source) = match &**name {
                "verilated_vcd_c" => (true, with_quick_stamps(&library(name)?)),
                _ => (false, library(name)?),
            };
            units.push(Self { name: format!("vsys_{name}"), source, coroutines, hot, ..Self::default() });
        }
        let source = patch_runtime(&library("verilated")?)?
            + &library("verilated_threads")?
            + include_str!("../../cpp/runtime.cpp");
        units.push(Self { name: "vsys_core".into(), source, hot: true, ..Self::default() });
        Ok(units)
    }
}

/// Verilator 5.006 spends a tenth of a traced run in `snprintf`, on the times.
fn with_quick_stamps(writer: &str) -> String {
    let slow = r#"VL_SNPRINTF(buf, LEN_STR_QUAD, "%" PRIu64, n);"#;
    format!("#include <charconv>\n{}", writer.replace(slow, "*std::to_chars(buf, buf + LEN_STR_QUAD - 1, n).ptr = 0;"))
}

pub fn write_support(out: &Path) -> Result<()> {
    SUPPORT.iter().try_for_each(|(name, text)| write(&out.join(name), text))
}

/// Passes on one word of Verilator's `-LDFLAGS`.
pub fn link_with(flag: &str) {
    match flag.split_at_checked(2) {
        Some(("-l", library)) => println!("cargo::rustc-link-lib={library}"),
        Some(("-L", dir)) => println!("cargo::rustc-link-search=native={dir}"),
        _ => println!("cargo::rustc-link-arg={flag}"),
    }
}

/// Returns the user's own files that the compiler read.
pub fn compile_all(verilator: &Verilator, units: &[Unit], out: &Path) -> Result<Vec<PathBuf>> {
    let jobs = std::env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok()).unwrap_or(1);
    // The runtime comes last and takes longest.
    let queue = Mutex::new(units.iter().rev());
    let next = || queue.lock().expect("no worker panics while it holds the queue").next();
    std::thread::scope(|scope| {
        let work = || std::iter::from_fn(next).try_for_each(|unit| compile(verilator, unit, out));
        let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|_| Err(BuildError("cc panicked".into()))))
    })?;

    println!("cargo::rustc-link-search=native={}", out.display());
    for unit in units {
        println!("cargo::rustc-link-lib=static={}", unit.name);
    }
    let apple = std::env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    println!("cargo::rustc-link-lib={}", if apple { "c++" } else { "stdc++" });

    let rules = units.iter().filter(|unit| unit.file.is_some()).map(|unit| read(&out.join(format!("{}.d", unit.name))));
    let rules = rules.collect::<Result<String>>()?.replace("\\ ", "\0");
    Ok(rules.split_whitespace().map(|word| word.replace('\0', " ").into()).collect())
}

fn compile(verilator: &Verilator, unit: &Unit, out: &Path) -> Result<()> {
    let source = unit.file.clone().unwrap_or_else(|| out.join(format!("{}.cpp", unit.name)));
    let is_cpp = source.extension().is_none_or(|extension| extension != "c");
    let switch = |on: bool| if on { "1" } else { "0" };
    let mut build = cc::Build::new();
    build
        .cpp(is_cpp)
        .opt_level(if unit.hot { 3 } else { 1 })
        .debug(false)
        .warnings(false)
        .cargo_metadata(false)
        .flag("-w")
        .flag("-fno-semantic-interposition")
        .flag("-ftls-model=initial-exec")
        .flags(&unit.flags)
        .define("VM_TRACE", switch(unit.traced))
        .define("VM_COVERAGE", switch(unit.coverage))
        .define("VSYS_TIMING", switch(unit.coroutines))
        .includes([out, &verilator.include, &verilator.include.join("vltstd")])
        .includes(&unit.include)
        .out_dir(out)
        .file(&source);
    if is_cpp {
        build.std(if unit.coroutines { "c++20" } else { "c++17" });
    }
    let is_fast_model = unit.hot && unit.include.is_some() && unit.file.is_none();
    if is_fast_model && build.try_get_compiler().is_ok_and(|compiler| compiler.is_like_gnu()) {
        // Byte-wide flops are slower to reach in wide words, and the tracer straightens the scheduler's loops.
        build.flags(["-fno-tree-slp-vectorize", "-fno-store-merging", "-ftracer"]);
    }
    if unit.file.is_some() {
        build.flag("-MMD").flag("-MF").flag(out.join(format!("{}.d", unit.name)));
    }

    let no_compiler =
        |why: String| BuildError(format!("cannot run a C++ compiler: {why}\n  install one: sudo apt-get install g++"));
    let compiler = build.try_get_compiler().map_err(|error| no_compiler(error.to_string()))?;
    let headers = unit.include.as_deref().map(|dir| read_all(dir, "h")).transpose()?;
    let version = read(&verilator.include.join("verilated_config.h"))?;
    let args: Vec<String> =
        compiler.args().iter().map(|arg| arg.to_string_lossy().replace(&*out.to_string_lossy(), "")).collect();
    let fingerprint = hash((&unit.source, headers, version, SUPPORT, compiler.path(), args)).to_string();
    let (cache, library) =
        (Cache::of(out, &unit.name).filter(|_| unit.file.is_none()), out.join(format!("lib{}.a", unit.name)));
    let stamp = out.join(format!("{}.stamp", unit.name));
    if unit.file.is_none() {
        if read(&stamp).is_ok_and(|old| old == fingerprint) {
            return Ok(());
        }
        write(&stamp, "")?;
        if cache.as_ref().is_some_and(|cache| cache.fetch(&fingerprint, &library)) {
            return write(&stamp, &fingerprint);
        }
        write(&source, &format!("#include \"hooks.h\"\n{}", unit.source))?;
    }
    build.try_compile(&unit.name).map_err(|_| {
        match std::process::Command::new(compiler.path()).arg("--version").output() {
            Ok(_) => BuildError(format!("cannot compile {}: the compiler's errors are above", source.display())),
            Err(error) => no_compiler(format!("{}: {error}", compiler.path().display())),
        }
    })?;
    cache.inspect(|cache| _ = cache.keep(&fingerprint, &library));
    write(&stamp, &fingerprint)
}
