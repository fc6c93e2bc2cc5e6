//! Asks ABC whether any inputs after reset can tell a mutant from its chip at the outputs.

use crate::sample::Mutant;
use crate::yosys::{SETTLE, run, yosys};
use anyhow::Result;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Equivalent,
    Different,
    Undecided,
}

/// A circuit whose one output rises when the two differ.
pub struct Miter(TempDir);

impl Miter {
    pub fn new(netlist: &Path, mutant: &Mutant) -> Result<Self> {
        let dir = tempfile::tempdir()?;
        std::fs::copy(netlist, dir.path().join("netlist.il"))?;
        let Mutant { chip, command, .. } = mutant;
        // A ROM becomes ports: both must ask it the same, and get the same free answer.
        // `sim` leaves the state that reset gives; a bit that a mutant fails to reset stays free.
        let script = format!(
            "read_rtlil netlist.il; copy {chip} original\n{command}
             {SETTLE}; expose -evert t:*_rom; miter -equiv -flatten original {chip} miter; hierarchy -top miter
             sim -q -w -clock in_clk_i -resetn in_rst_ni -rstlen 2 -n 1
             async2sync; dffunmap; aigmap; techmap; aigmap; write_aiger -zinit miter.aig"
        );
        yosys(dir.path(), &script)?;
        Ok(Self(dir))
    }

    /// Signal correspondence alone, which is quick and settles most equivalent mutants.
    pub fn glance(&self) -> Result<Answer> {
        self.ask("pdr -F 2 -T 1")
    }

    /// Then property-directed reachability.
    pub fn study(&self, seconds: u32) -> Result<Answer> {
        self.ask(&format!("scorr -F 2; pdr -T {seconds}"))
    }

    fn ask(&self, engine: &str) -> Result<Answer> {
        let script = format!("read_aiger miter.aig; lcorr; scorr; {engine}");
        let said = run(Command::new("yosys-abc").current_dir(self.0.path()).args(["-s", "-c", &script]))?;
        Ok(if said.contains("Property proved") {
            Answer::Equivalent
        } else if said.contains("was asserted in frame") {
            Answer::Different
        } else {
            Answer::Undecided
        })
    }
}
