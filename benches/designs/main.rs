//! `cargo bench`: the usual styles of test on small designs, beside a bare C++ loop.
//! Words after `--` choose workloads by their titles.

mod every_clock;
#[cfg(has_picorv32)]
mod picorv32;
mod streams;
#[path = "../yardstick/mod.rs"]
mod yardstick;

use anyhow::Result;
use yardstick::Workload;

fn row<W: Workload>() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    if words.is_empty() || words.iter().any(|word| W::TITLE.contains(word)) { yardstick::row::<W>() } else { Ok(()) }
}

fn main() -> Result<()> {
    println!("{}", yardstick::HEADING);
    row::<every_clock::InTask>()?;
    row::<every_clock::InDriver>()?;
    row::<streams::OneClock>()?;
    row::<streams::TwoClocks>()?;
    #[cfg(has_picorv32)]
    row::<picorv32::Sums>()?;
    #[cfg(not(has_picorv32))]
    eprintln!("PicoRV32 is left out: scripts/outside-trial installs it");
    Ok(())
}
