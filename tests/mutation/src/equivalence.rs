//! Asks ABC whether any inputs after reset can tell a mutant from its chip at the outputs.

use crate::sample::Mutant;
use crate::yosys::{SETTLE, run, yosys};
use anyhow::{Context, Result};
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
        Self::after(netlist, mutant, "")
    }

    /// `prepare` changes the chip before it is copied. Cells that it names `cut*` become ports.
    fn after(netlist: &Path, mutant: &Mutant, prepare: &str) -> Result<Self> {
        let dir = tempfile::tempdir()?;
        std::fs::copy(netlist, dir.path().join("netlist.il"))?;
        let Mutant { chip, command, .. } = mutant;
        // A ROM becomes ports: both must ask it the same, and get the same free answer.
        // `sim` leaves the state that reset gives; a bit that a mutant fails to reset stays free.
        let script = format!(
            "read_rtlil netlist.il\n{prepare}\ncopy {chip} original\n{command}
             {SETTLE}; dffunmap c:cut*; expose -evert t:*_rom c:cut*
             miter -equiv -flatten original {chip} miter; hierarchy -top miter
             sim -q -w -clock in_clk_i -resetn in_rst_ni -rstlen 2 -n 1
             async2sync; dffunmap; aigmap; techmap; aigmap; write_aiger -zinit miter.aig"
        );
        yosys(dir.path(), &script)?;
        Ok(Self(dir))
    }

    /// Tries with all registers but a few near the mutation as ports, which hides the long counts that feed it.
    ///
    /// Both sides get the same free value from such a register, and must give it the same inputs. By induction a proof
    /// then holds for the whole chip. A difference says nothing, since the chip may never reach that value.
    pub fn is_equivalent_locally(netlist: &Path, mutant: &Mutant) -> Result<bool> {
        let cell = mutant.command.split_whitespace().skip_while(|word| *word != "-cell").nth(1);
        let cell = format!("{}/c:{}", mutant.chip, cell.context("the mutation names no cell")?);
        let (file, _) = mutant.source.rsplit_once(':').unwrap_or_default();
        let next_registers = format!("{cell} t:$*dff* %d %co1 %coe* %co1 {cell} %u");
        let registers_of_its_file = format!("a:src=*{file}:* {cell} %u");
        // That the kept registers are equal too is more to prove, but it is what an induction needs.
        let equal_states = "expose t:$*dff* c:cut* %d %co1:+[Q] w:* %i";
        for (kept, more) in
            ["", equal_states].iter().flat_map(|more| [(&next_registers, more), (&registers_of_its_file, more)])
        {
            let prepare = format!("rename -enumerate -pattern cut% t:$*dff* {kept} %d; {more}");
            if Self::after(netlist, mutant, &prepare)?.ask("pdr -T 2")? == Answer::Equivalent {
                return Ok(true);
            }
        }
        Ok(false)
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
