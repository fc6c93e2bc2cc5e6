//! One chip's way through Yosys: a word-level netlist, a sample of mutants, and Verilog that holds them all.

use crate::netlist::{Mutation, Netlist};
use crate::sample::{Mutant, SELECT};
use crate::yosys::{SETTLE, yosys};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use verilator_sys::Verilate;

const SELECT_WIDTH: u32 = 32;

pub struct Chip {
    pub name: String,
    pub netlist: Netlist,
    dir: PathBuf,
    /// Black boxes to Yosys, which Verilator reads as they are.
    roms: Vec<PathBuf>,
}

impl Chip {
    /// Leaves `netlist.il` in a folder of `out` that has the chip's name.
    pub fn elaborate(root: &Path, list: &Path, out: &Path) -> Result<Self> {
        let name = list.file_stem().and_then(|stem| stem.to_str()).context("a file list has no name")?.to_owned();
        let (dir, mut reads, mut roms) = (out.join(&name), String::new(), Vec::new());
        for file in fs::read_to_string(list)?.lines() {
            // Yosys names cells after their paths and samples by name, so the checkout's place must not show.
            let copy = dir.join(file);
            fs::create_dir_all(copy.parent().unwrap_or(&dir))?;
            fs::copy(root.join(file), copy).with_context(|| format!("cannot copy {file}"))?;
            let is_rom = file.ends_with("_rom.sv");
            reads += &format!("read_verilog -sv {} {file}\n", if is_rom { "-lib" } else { "" });
            roms.extend(is_rom.then(|| root.join(file)));
        }
        // Instances lose their source lines, which flattening would add to every cell inside them.
        // `$shift` is `$shiftx` with zeros out of range.
        let script = format!(
            "{reads}hierarchy -check -top {name}; proc -norom; setattr -unset src c:* t:$* %d t:$paramod* %u; flatten
             opt -fine -mux_undef -nosdff; wreduce; chtype -map $shiftx $shift; setundef -zero; opt -nosdff -purge
             write_rtlil netlist.il; write_json netlist.json"
        );
        yosys(&dir, &script)?;
        let netlist = Netlist::parse(&fs::read_to_string(dir.join("netlist.json"))?, &name)?;
        Ok(Self { name, netlist, dir, roms })
    }

    pub fn sample(&self, seed: u64, count: usize, first_number: u64) -> Result<Vec<Mutant>> {
        // Yosys cannot leave out clock ports, so it lists spares.
        let (name, listed) = (&self.name, 2 * count);
        yosys(&self.dir, &format!("read_rtlil netlist.il; mutate -list {listed} -seed {seed} -o list.ys {name}/t:$*"))?;
        let mut mutants = Vec::new();
        for command in fs::read_to_string(self.dir.join("list.ys"))?.lines() {
            let mutation = Mutation::parse(command)?;
            if mutation.port != "CLK" && mutants.len() < count {
                mutants.push(Mutant {
                    number: first_number + mutants.len() as u64,
                    chip: name.clone(),
                    source: self.netlist.source(&mutation).with_context(|| format!("no source line for {command}"))?,
                    change: self.netlist.describe(&mutation),
                    command: command.into(),
                });
            }
        }
        ensure!(mutants.len() == count, "{name} has only {} mutants, not {count}: lower the count", mutants.len());
        Ok(mutants)
    }

    /// The chip with every mutant behind its select input.
    pub fn holding(&self, mutants: &[Mutant]) -> Result<Verilate> {
        let name = &self.name;
        let mutations: String = mutants
            .iter()
            .map(|mutant| format!("{} -ctrl selected {SELECT_WIDTH} {}\n", mutant.command, mutant.number))
            .collect();
        // Each cell gets whole words of its own, joined by single bits: shared words would look like loops to Verilator.
        let script = format!(
            "read_rtlil netlist.il\n{mutations}{SETTLE}; splitnets; opt_clean -purge; scatter; write_verilog -noattr mutated.v"
        );
        yosys(&self.dir, &script)?;

        // Verilator evaluates whatever hangs on an input three times a clock, so the select gets a register.
        let (ports, select) = (self.netlist.port_declarations(), format!("logic [{}:0]", SELECT_WIDTH - 1));
        let wrapper = format!(
            "module mutated_{name} ({ports}input {select} {SELECT});
               {select} selected;
               always_ff @(posedge clk_i) selected <= {SELECT};
               {name} chip (.*);
             endmodule\n"
        );
        fs::write(self.dir.join("wrapper.sv"), wrapper)?;
        let top = Verilate::new(&format!("mutated_{name}")).arg("-Wno-fatal").untraced();
        let files = [self.dir.join("mutated.v"), self.dir.join("wrapper.sv")];
        Ok(files.iter().chain(&self.roms).fold(top, Verilate::file))
    }
}
