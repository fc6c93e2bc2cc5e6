//! Samples mutants by `MUTATION_SEED` and `MUTATION_COUNT`, and verilates each chip with its share of them.
//! With no seed it samples nothing, so that checking the workspace needs no Yosys.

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

fn elaborate_all(out: &Path) -> Result<Vec<Chip>> {
    let root = Path::new("../..").canonicalize()?;
    println!("cargo::rerun-if-changed={}", root.join("rtl").display());
    let mut lists = fs::read_dir(root.join("rtl"))?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    lists.retain(|path| path.extension().is_some_and(|extension| extension == "f"));
    lists.sort();
    lists.iter().map(|list| Chip::elaborate(&root, list, out)).collect()
}

fn main() -> Result<()> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").context("OUT_DIR is not set")?);
    let (mut sample, mut modules, mut tops) = (Sample::default(), String::new(), String::new());

    if let Some((seed, count)) = setting("MUTATION_SEED")?.zip(setting("MUTATION_COUNT")?) {
        let chips = elaborate_all(&out)?;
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
    Ok(fs::write(out.join("tops.rs"), format!("{modules}static TOPS: &[(&str, &Top)] = &[{tops}];\n"))?)
}
