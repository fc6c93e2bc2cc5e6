//! Reads Yosys's netlist, to say where a mutation is and what it does.

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// One line of `mutate -list`.
pub struct Mutation<'a> {
    pub port: &'a str,
    mode: &'a str,
    cell: &'a str,
    bit: &'a str,
    control_bit: Option<&'a str>,
    wire: Option<(&'a str, &'a str)>,
}

impl<'a> Mutation<'a> {
    pub fn parse(command: &'a str) -> Result<Self> {
        let option = |name: &str| command.split_whitespace().skip_while(|word| *word != name).nth(1);
        let required = |name: &str| option(name).with_context(|| format!("no {name} in {command}"));
        Ok(Self {
            port: required("-port")?,
            mode: required("-mode")?,
            cell: required("-cell")?,
            bit: required("-portbit")?,
            control_bit: option("-ctrlbit"),
            wire: option("-wire").zip(option("-wirebit")),
        })
    }
}

#[derive(Deserialize)]
struct Port {
    direction: String,
    bits: Vec<Value>,
}

#[derive(Deserialize)]
struct Cell {
    r#type: String,
    attributes: BTreeMap<String, String>,
    connections: BTreeMap<String, Vec<Value>>,
}

#[derive(Deserialize)]
pub struct Netlist {
    ports: BTreeMap<String, Port>,
    cells: BTreeMap<String, Cell>,
}

impl Netlist {
    pub fn parse(json: &str, top: &str) -> Result<Self> {
        Ok(Self::deserialize(&serde_json::from_str::<Value>(json)?["modules"][top])?)
    }

    /// The places where a mutation can go: a measure of the chip's logic.
    pub fn port_bits(&self) -> usize {
        let logic = self.cells.values().filter(|cell| cell.r#type.starts_with('$'));
        logic.flat_map(|cell| cell.connections.values()).map(Vec::len).sum()
    }

    /// The top's ports in SystemVerilog, each with a comma after it.
    pub fn port_declarations(&self) -> String {
        let declare =
            |(name, port): (_, &Port)| format!("{} logic [{}:0] {name}, ", port.direction, port.bits.len() - 1);
        self.ports.iter().map(declare).collect()
    }

    /// `file:line` of the cell. One that Yosys made itself, such as a register's enable, has that of what it feeds.
    pub fn source(&self, mutation: &Mutation) -> Option<String> {
        let downstream = std::iter::successors(self.cells.get(mutation.cell), |cell| self.reader_of(cell));
        downstream.take(self.cells.len()).find_map(|cell| {
            let mut places = cell.attributes.get("src")?.split('|').filter_map(|span| span.rsplit_once(':'));
            places.find_map(|(file, span)| {
                span.split('.').next().filter(|line| *line != "0").map(|line| format!("{file}:{line}"))
            })
        })
    }

    fn reader_of(&self, cell: &Cell) -> Option<&Cell> {
        let output = cell.connections.get("Y")?;
        let reads = |(port, bits): (&String, &Vec<Value>)| port != "Y" && bits.iter().any(|bit| output.contains(bit));
        self.cells.values().find(|reader| reader.connections.iter().any(reads))
    }

    /// Such as `B[3] of $add (u_lock.sum_q[3]) stuck at 0`.
    pub fn describe(&self, mutation: &Mutation) -> String {
        let Mutation { port, bit, mode, .. } = mutation;
        let kind = self.cells.get(mutation.cell).map_or(mutation.cell, |cell| &cell.r#type);
        let wire = mutation.wire.map(|(wire, bit)| format!(" ({wire}[{bit}])")).unwrap_or_default();
        let effect = match (mutation.control_bit, mode.strip_prefix("const")) {
            (Some(control), _) => format!("inverted while {port}[{control}] is {}", mode.trim_start_matches("cnot")),
            (None, Some(level)) => format!("stuck at {level}"),
            (None, None) => "inverted".into(),
        };
        format!("{port}[{bit}] of {kind}{wire} {effect}")
    }
}
