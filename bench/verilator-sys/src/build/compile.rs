//! Compiles C++ with `cc`, in parallel, skipping what has not changed.

use super::cache::Cache;
use super::error::{BuildError, Result, read, write};
use super::model::read_all;
use super::parallel;
use super::precompiled::{FEWEST_USERS, Precompiled};
use super::tools::Verilator;
use super::unit::{Unit, hash};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const SUPPORT: [(&str, &str); 3] = [
    ("hooks.h", include_str!("../../cpp/hooks.h")),
    ("instance.h", include_str!("../../cpp/instance.h")),
    ("shim.h", include_str!("../../cpp/shim.h")),
];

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
    // The runtime comes last and takes longest.
    let jobs = units.iter().rev().filter_map(|unit| Job::if_needed(verilator, unit, out).transpose());
    let jobs = jobs.collect::<Result<Vec<Job<'_>>>>()?;
    let mut kinds: BTreeMap<String, Vec<&Unit>> = BTreeMap::new();
    jobs.iter()
        .for_each(|job| job.unit.kind().into_iter().for_each(|kind| kinds.entry(kind).or_default().push(job.unit)));
    let kinds: Vec<_> = kinds.into_iter().filter(|(_, units)| units.len() >= FEWEST_USERS).collect();
    let headers =
        parallel::map(&kinds, |(kind, units)| Ok(Precompiled::new(&units[0].build(verilator, out), out, kind)))?;
    parallel::map(&jobs, |job| {
        let kind = kinds.iter().position(|(kind, _)| job.unit.kind().as_ref() == Some(kind));
        job.run(verilator, out, kind.and_then(|kind| headers[kind].as_ref()))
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

/// A unit that has to be compiled.
struct Job<'a> {
    unit: &'a Unit,
    fingerprint: String,
}

fn no_compiler(why: String) -> BuildError {
    BuildError(format!("cannot run a C++ compiler: {why}\n  install one: sudo apt-get install g++"))
}

impl<'a> Job<'a> {
    /// There is none if the unit's library is up to date, or was in the cache.
    fn if_needed(verilator: &Verilator, unit: &'a Unit, out: &Path) -> Result<Option<Self>> {
        let compiler = unit.build(verilator, out).try_get_compiler().map_err(|error| no_compiler(error.to_string()))?;
        let headers = unit.include.as_deref().map(|dir| read_all(dir, "h")).transpose()?;
        let version = read(&verilator.include.join("verilated_config.h"))?;
        let args: Vec<String> =
            compiler.args().iter().map(|arg| arg.to_string_lossy().replace(&*out.to_string_lossy(), "")).collect();
        let job = Self {
            unit,
            fingerprint: hash((&unit.source, headers, version, SUPPORT, compiler.path(), args)).to_string(),
        };
        if unit.file.is_some() {
            return Ok(Some(job));
        } else if read(&job.stamp(out)).is_ok_and(|old| old == job.fingerprint) {
            return Ok(None);
        }
        write(&job.stamp(out), "")?;
        match Cache::of(out, &unit.name).is_some_and(|cache| cache.fetch(&job.fingerprint, &job.library(out))) {
            true => write(&job.stamp(out), &job.fingerprint).map(|()| None),
            false => Ok(Some(job)),
        }
    }

    fn stamp(&self, out: &Path) -> PathBuf {
        out.join(format!("{}.stamp", self.unit.name))
    }

    fn library(&self, out: &Path) -> PathBuf {
        out.join(format!("lib{}.a", self.unit.name))
    }

    fn run(&self, verilator: &Verilator, out: &Path, header: Option<&Precompiled>) -> Result<()> {
        let (unit, mut build) = (self.unit, self.unit.build(verilator, out));
        let source = unit.file.clone().unwrap_or_else(|| out.join(format!("{}.cpp", unit.name)));
        if unit.file.is_none() {
            write(&source, &format!("#include \"hooks.h\"\n{}", unit.source))?;
        }
        header.into_iter().for_each(|header| header.add_to(&mut build));
        build.includes(&unit.include).file(&source).try_compile(&unit.name).map_err(|_| {
            let compiler = build.get_compiler();
            match std::process::Command::new(compiler.path()).arg("--version").output() {
                Ok(_) => BuildError(format!("cannot compile {}: the compiler's errors are above", source.display())),
                Err(error) => no_compiler(format!("{}: {error}", compiler.path().display())),
            }
        })?;
        if let Some(cache) = Cache::of(out, &unit.name).filter(|_| unit.file.is_none()) {
            let _ = cache.keep(&self.fingerprint, &self.library(out));
        }
        write(&self.stamp(out), &self.fingerprint)
    }
}
