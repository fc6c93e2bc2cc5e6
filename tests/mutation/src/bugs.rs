//! Runs the regression on designer's bugs that patches have planted.

use crate::parallel;
use crate::yosys::yosys;
use anyhow::{Result, anyhow};
use neckboard_bench::verilator_sys::Top;
use neckboard_bench::{Options, Scenario};
use std::path::Path;

/// Whether the patched chip breaks the rules that `scripts/prove clocking` checks.
fn breaks_clocking(bug: &str, chip: &str) -> Result<bool> {
    let dir = Path::new(env!("OUT_DIR")).join("bugs").join(bug);
    let list = std::fs::read_to_string(dir.join(format!("rtl/{chip}.f")))?;
    let read =
        |file: &str| format!("read_verilog -sv {} {file}\n", if file.ends_with("_rom.sv") { "-lib" } else { "" });
    let (reads, rules) = (list.lines().map(read).collect::<String>(), include_str!("../../../rtl/formal/clocking.ys"));
    match yosys(&dir, &format!("{reads}hierarchy -check -top {chip}\n{rules}")) {
        Err(error) if error.to_string().contains("Assertion failed") => Ok(true),
        checked => checked.map(|()| false),
    }
}

/// Prints what caught each bug, and returns whether all were. Each comes once for every chip that it is in.
pub fn judge_all(planted: &[(&str, &str, &'static Top)], seed: u64, jobs: usize) -> Result<bool> {
    let suite = neckboard::suite();
    let options = |top| {
        let mut options = Options::default();
        (options.seed, options.top) = (seed, top);
        options
    };
    let needed: Vec<&Scenario> = suite
        .scenarios()
        .iter()
        .filter(|scenario| planted.iter().any(|(_, chip, _)| *chip == scenario.chip()))
        .collect();
    let mut scenarios = parallel::map(&needed, jobs, |&scenario| {
        let outcome = scenario.run(&options(None));
        let unpatched = |failure| anyhow!("{} fails with no patch, {failure}", scenario.full_name());
        outcome.result.map(|()| (scenario, outcome.cycles)).map_err(unpatched)
    })?;
    // A commotion catches most bugs in its first spells. The brisk build comes last, as a patch may not scale with it.
    scenarios
        .sort_by_key(|(scenario, clocks)| (scenario.chip() == "lm1229_brisk", scenario.name() != "commotion", *clocks));

    let bugs: Vec<_> = planted.chunk_by(|one, next| one.0 == next.0).collect();
    let verdicts = parallel::map(&bugs, jobs, |chips| {
        let mut caught = scenarios.iter().find_map(|(scenario, _)| {
            let (.., top) = chips.iter().find(|(_, chip, _)| *chip == scenario.chip())?;
            Some((scenario.full_name(), scenario.run(&options(Some(top))).result.err()?.message))
        });
        if caught.is_none() && breaks_clocking(chips[0].0, chips[0].1)? {
            caught = Some((format!("clocking-{}", chips[0].1), "a design rule is broken".into()));
        }
        match &caught {
            Some((by, message)) => {
                eprintln!("caught {} [{by}: {}]", chips[0].0, message.lines().next().unwrap_or_default())
            }
            None => println!("ESCAPED {}", chips[0].0),
        }
        Ok(caught.is_some())
    })?;
    let caught = verdicts.iter().filter(|caught| **caught).count();
    println!("{caught} of {} bugs caught, seed {seed}", bugs.len());
    Ok(caught == bugs.len())
}
