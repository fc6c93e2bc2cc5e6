//! The standard scenarios for any map. On a bus that cannot read, they only write, and a model must check.

mod access;
mod basic;
mod further;

use super::layer::Registers;
use anyhow::Result;
use basic::{aliasing, bit_bash, read_write, reset_values};
use further::{isolation, policies, strobes};
use std::pin::Pin;

type Playing<'a> = Pin<Box<dyn Future<Output = Result<()>> + 'a>>;

/// One of the standard scenarios.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Standard {
    /// Its name, which starts with `reg_`.
    pub name: &'static str,
    /// What it shows.
    pub description: &'static str,
    /// Plays it.
    pub play: fn(&Registers) -> Playing<'_>,
}

/// The scenarios for fields that only store what is written.
pub const BASIC: [Standard; 4] = [
    Standard {
        name: "reg_reset_values",
        description: "Every register has its default after power-on and after reset",
        play: |regs| Box::pin(reset_values(regs)),
    },
    Standard {
        name: "reg_read_write",
        description: "Every register keeps its writable bits and no others",
        play: |regs| Box::pin(read_write(regs)),
    },
    Standard {
        name: "reg_bit_bash",
        description: "Every bit sets and clears alone",
        play: |regs| Box::pin(bit_bash(regs)),
    },
    Standard {
        name: "reg_aliasing",
        description: "No register answers at another address; unmapped ones read zero",
        play: |regs| Box::pin(aliasing(regs)),
    },
];

/// Those for strobes, side effects and the back door.
pub const FURTHER: [Standard; 3] = [
    Standard {
        name: "reg_isolation",
        description: "No write disturbs any bit of another register",
        play: |regs| Box::pin(isolation(regs)),
    },
    Standard {
        name: "reg_strobes",
        description: "A write of some bytes leaves the others alone",
        play: |regs| Box::pin(strobes(regs)),
    },
    Standard {
        name: "reg_policies",
        description: "Every field does on a read and a write what the map says, also behind the bus",
        play: |regs| Box::pin(policies(regs)),
    },
];
