//! Compiles C++ with `cc`, in parallel, skipping what has not changed.

use super::tools::Verilator;
use super::{BuildError, Result, read, write};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

const SUPPORT: [(&str, &str); 3] = [
    ("hooks.h", include_str!("../../cpp/hooks.h")),
    ("instance.h", include_str!("../../cpp/instance.h")),
    ("shim.h", include_str!("../../cpp/shim.h")),
];

/// One translation unit, which becomes one static library.
#[derive(Hash)]
pub struct Unit {
    pub name: String,
    pub source: String,
    /// Where its generated headers are.
    pub include: Option<PathBuf>,
    pub traced: bool,
    pub coverage: bool,
    /// Worth the optimiser's time.
    pub hot: bool,
}

pub fn write_support(out: &Path) -> Result<()> {
    SUPPORT.iter().try_for_each(|(name, text)| write(&out.join(name), text))
}

/// All of a model's C++ as one unit, so that the compiler can inline it into the clock loop.
pub fn concatenate(dir: &Path) -> Result<String> {
    read_all(dir, "cpp")
}

fn read_all(dir: &Path, extension: &str) -> Result<String> {
    let entries = dir.read_dir().map_err(|error| BuildError(format!("cannot list {}: {error}", dir.display())))?;
    let mut files: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect();
    files.sort();
    files.iter().map(|file| read(file)).collect()
}

pub fn runtime_units(verilator: &Verilator) -> Result<Vec<Unit>> {
    let library = |file: &str| read(&verilator.include.join(file));
    let unit = |name: &str, source: String, hot: bool| Unit {
        name: name.into(),
        source,
        include: None,
        traced: false,
        coverage: false,
        hot,
    };
    Ok(vec![
        unit("vsys_vcd", library("verilated_vcd_c.cpp")?, false),
        unit("vsys_cov", library("verilated_cov.cpp")?, false),
        unit(
            "vsys_core",
            library("verilated.cpp")? + &library("verilated_threads.cpp")? + include_str!("../../cpp/runtime.cpp"),
            true,
        ),
    ])
}

pub fn compile_all(verilator: &Verilator, units: &[Unit], out: &Path) -> Result<()> {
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
    Ok(())
}

fn compile(verilator: &Verilator, unit: &Unit, out: &Path) -> Result<()> {
    let failed = |error: cc::Error| {
        BuildError(format!("cannot compile {}: {error}\n  a C++ compiler: sudo apt-get install g++", unit.name))
    };
    let source = out.join(format!("{}.cpp", unit.name));
    let mut build = cc::Build::new();
    build
        .cpp(true)
        .std("c++17")
        .opt_level(if unit.hot { 3 } else { 1 })
        .debug(false)
        .warnings(false)
        .cargo_metadata(false)
        .flag("-w")
        .flag("-fno-semantic-interposition")
        .flag("-ftls-model=initial-exec")
        .define("VM_TRACE", if unit.traced { "1" } else { "0" })
        .define("VM_COVERAGE", if unit.coverage { "1" } else { "0" })
        .includes([out, &verilator.include, &verilator.include.join("vltstd")])
        .includes(&unit.include)
        .out_dir(out)
        .file(&source);

    let compiler = build.try_get_compiler().map_err(failed)?;
    let headers = unit.include.as_deref().map(|dir| read_all(dir, "h")).transpose()?;
    let version = read(&verilator.include.join("verilated_config.h"))?;
    let mut hasher = DefaultHasher::new();
    (unit, headers, version, SUPPORT, compiler.path(), compiler.args()).hash(&mut hasher);
    let fingerprint = hasher.finish().to_string();
    let stamp = out.join(format!("{}.stamp", unit.name));
    if read(&stamp).is_ok_and(|old| old == fingerprint) {
        return Ok(());
    }

    write(&stamp, "")?;
    write(&source, &format!("#include \"hooks.h\"\n{}", unit.source))?;
    build.try_compile(&unit.name).map_err(failed)?;
    write(&stamp, &fingerprint)
}
