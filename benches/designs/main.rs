//! `cargo bench`: the usual styles of test on small designs, beside a bare C++ loop.
//! Words after `--` choose workloads by their titles.

mod every_clock;
#[cfg(has_picorv32)]
mod picorv32;
mod streams;
#[path = "../yardstick/mod.rs"]
mod yardstick;

use anyhow::Result;
use yardstick::row;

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
