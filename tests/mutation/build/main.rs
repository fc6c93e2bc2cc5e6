//! Samples mutants by `MUTATION_SEED` and `MUTATION_COUNT`, and verilates each chip with its share of them.
//! With `MUTATION_BUGS` it verilates the patches of that folder instead.
//! With neither it builds nothing, so that checking the workspace needs no Yosys.

mod bugs;
mod chip;
mod netlist;
#[path = "../src/sample.rs"]
mod sample;
#[path = "../src/yosys.rs"]
mod yosys;

use anyhow::{Context, Result, ensure};
use chip::Chip;
use sample::Sample;
use std::fs;
use std::path::{Path, PathBuf};
use verilator_sys::Build;

/// What even the smallest chip gets.
const FEWEST: usize = 5;

fn setting(name: &str) -> Result<Option<u64>> {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).ok().map(|text| text.parse().with_context(|| format!("{name} is {text:?}"))).transpose()
}

/// Splits `count` in proportion to `sizes`, after each has had its fewest.
fn shares(count: usize, sizes: &[usize]) -> Result<Vec<usize>> {
    let fewest = FEWEST * sizes.len();
    ensure!(count >= fewest, "the count must be at least {fewest}, so that each chip gets {FEWEST} mutants");
    let up_to = |chip: usize| (count - fewest) * sizes[..chip].iter().sum::<usize>() / sizes.iter().sum::<usize>();
    Ok((0..sizes.len()).map(|chip| FEWEST + up_to(chip + 1) - up_to(chip)).collect())
}

fn files_in(dir: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={}", dir.display());
    let entries = fs::read_dir(dir).with_context(|| format!("cannot read {}", dir.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|path| path.extension().is_some_and(|found| found == extension));
    files.sort();
    Ok(files)
}

fn main() -> Result<()> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").context("OUT_DIR is not set")?);
    let (mut sample, mut modules, mut tops, mut bugs) =
        (Sample::default(), String::new(), String::new(), String::new());
    let root = Path::new("../..").canonicalize()?;
    let lists = files_in(&root.join("rtl"), "f")?;

    println!("cargo::rerun-if-env-changed=MUTATION_BUGS");
    if let Some(dir) = std::env::var_os("MUTATION_BUGS") {
        let (mut build, patches) = (Build::new(), files_in(dir.as_ref(), "patch")?);
        ensure!(!patches.is_empty(), "{} holds no .patch file", dir.display());
        for patch in patches {
            for bugs::Planted { bug, chip, name, verilate } in bugs::plant(&root, &lists, &patch, &out)? {
                build.top(verilate);
                modules += &format!("neckboard_bench::include_top!(mod {name} = {name:?});\n");
                bugs += &format!("({bug:?}, {chip:?}, &{name}::TOP), ");
            }
        }
        build.compile_into(&out)?;
    } else if let Some((seed, count)) = setting("MUTATION_SEED")?.zip(setting("MUTATION_COUNT")?) {
        let chips = lists.iter().map(|list| Chip::elaborate(&root, list, &out)).collect::<Result<Vec<_>>>()?;
        let sizes: Vec<usize> = chips.iter().map(|chip| chip.netlist.port_bits()).collect();
        let mut build = Build::new();
        sample.seed = seed;
        for (chip, share) in chips.iter().zip(shares(count.try_into()?, &sizes)?) {
            let mutants = chip.sample(seed, share, sample.mutants.len() as u64 + 1)?;
            build.top(chip.holding(&mutants)?);
            sample.mutants.extend(mutants);
            let name = &chip.name;
            modules += &format!("neckboard_bench::include_top!(mod {name} = \"mutated_{name}\");\n");
            tops += &format!("({name:?}, &{name}::TOP), ");
        }
        build.compile_into(&out)?;
    }

    fs::write(out.join("sample.json"), serde_json::to_string(&sample)?)?;
    let tables =
        format!("static TOPS: &[(&str, &Top)] = &[{tops}];\nstatic BUGS: &[(&str, &str, &Top)] = &[{bugs}];\n");
    Ok(fs::write(out.join("tops.rs"), modules + &tables)?)
}
