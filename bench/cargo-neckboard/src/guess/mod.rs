//! Which inputs are clocks and resets.

mod names;

use std::fmt;
use verilator_sys::{PortSummary, Summary};

/// After the first they are primes, so that the edges of any two drift past each other.
const MHZ: [u64; 12] = [100, 73, 59, 47, 37, 29, 89, 83, 67, 53, 43, 31];

pub struct Clock<'a> {
    pub port: &'a PortSummary,
    pub mhz: u64,
}

pub struct Reset<'a> {
    pub port: &'a PortSummary,
    pub is_active_high: bool,
    /// An index into the clocks, if there are any.
    pub clock: Option<usize>,
}

impl Reset<'_> {
    pub fn level(&self) -> &'static str {
        if self.is_active_high { "high" } else { "low" }
    }
}

pub struct Wiring<'a> {
    pub clocks: Vec<Clock<'a>>,
    pub resets: Vec<Reset<'a>>,
}

impl<'a> Wiring<'a> {
    pub fn guess(summary: &'a Summary) -> Self {
        let is_bit_input = |port: &&PortSummary| port.direction == "input" && port.width == 1;
        let bits = summary.ports.iter().filter(is_bit_input).filter(|port| port.dimensions.is_empty());
        let is_main = |port: &PortSummary| summary.clock.as_ref() == Some(&port.name);
        let is_likely = |port: &PortSummary| summary.likely_clocks.contains(&port.name);
        let (mut clocks, others): (Vec<_>, Vec<_>) =
            bits.partition(|port| is_main(port) || is_likely(port) || names::is_clock(&port.name));
        clocks.sort_by_key(|port| (!is_main(port), !is_likely(port)));

        let domains: Vec<String> = clocks.iter().flat_map(|clock| names::domain_of_clock(&clock.name)).collect();
        let is_apb = domains.iter().any(|domain| domain == "p");
        let is_reset = |port: &&PortSummary| names::is_reset(&port.name) || is_apb && names::is_preset(&port.name);
        let reset = |port: &'a PortSummary| Reset {
            port,
            is_active_high: port.reset_level.unwrap_or(!names::is_active_low_among(&port.name, &domains)),
            // Reversed, so that the first of equals wins.
            clock: (0..clocks.len()).rev().max_by_key(|at| names::affinity(&port.name, &clocks[*at].name)),
        };
        let resets = others.into_iter().filter(is_reset).map(reset).collect();
        let rates = MHZ.into_iter().chain((101..).filter(|mhz| (2..*mhz).all(|factor| mhz % factor != 0)));
        Self { clocks: clocks.into_iter().zip(rates).map(|(port, mhz)| Clock { port, mhz }).collect(), resets }
    }

    pub fn drives(&self, port: &PortSummary) -> bool {
        let mut driven = self.clocks.iter().map(|clock| clock.port).chain(self.resets.iter().map(|reset| reset.port));
        driven.any(|driven| driven.name == port.name)
    }
}

impl fmt::Display for Wiring<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.clocks.is_empty() {
            writeln!(f, "clock: none found, so time passes in steps of 1 ns")?;
        }
        for clock in &self.clocks {
            writeln!(f, "clock: {} at {} MHz", clock.port.name, clock.mhz)?;
        }
        if self.resets.is_empty() {
            writeln!(f, "reset: none found")?;
        }
        for reset in &self.resets {
            let reason = if reset.port.reset_level.is_some() { "its edge in the RTL" } else { "its name" };
            let clock = reset.clock.map(|at| format!(", on {}", self.clocks[at].port.name)).unwrap_or_default();
            writeln!(f, "reset: {}, active {} by {reason}{clock}", reset.port.name, reset.level())?;
        }
        Ok(())
    }
}
