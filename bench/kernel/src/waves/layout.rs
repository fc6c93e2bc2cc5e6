//! What belongs with what, for the GTKWave view and the timing diagram.

use super::header::Variable;
use super::probe::Probe;
use super::recent::Recent;
use verilator_sys::{Direction, Port, Top};

/// One clock, with the pins that the bench has put on it.
pub struct ClockPins {
    pub clock: Option<&'static Port>,
    pub period_ps: u64,
    pub resets: Vec<&'static Port>,
    pub checked: Vec<&'static Port>,
}

/// What to show first. Times are in picoseconds.
pub struct View {
    pub from: u64,
    pub to: u64,
    /// When the failure happened, and its message.
    pub failure: Option<(u64, String)>,
    pub clocks: Vec<ClockPins>,
}

pub struct Layout<'a> {
    pub top: &'static Top,
    pub rtl: &'a [Variable],
    pub probes: &'a [Probe],
    pub agents: &'a [(&'static str, Vec<&'static Port>)],
    pub recent: &'a Recent,
    pub view: &'a View,
}

/// The scopes of probes that are no agent's.
pub const OWN_SCOPES: [&str; 3] = ["bench", "model", "registers"];

impl Layout<'_> {
    /// Whether the failure's message has `name` as a word of its own.
    pub fn is_named(&self, name: &str) -> bool {
        let Some((_, message)) = &self.view.failure else { return false };
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let is_alone = |(at, _): (usize, &str)| {
            !message[..at].ends_with(is_word) && !message[at + name.len()..].starts_with(is_word)
        };
        message.match_indices(name).any(is_alone)
    }

    /// The pins that the failure names, outputs first.
    pub fn suspects(&self) -> Vec<&'static Port> {
        let mut named: Vec<_> = self.top.ports().iter().filter(|port| self.is_named(port.name)).collect();
        named.sort_by_key(|port| port.direction == Direction::Input);
        named
    }

    pub fn probes_of(&self, scope: &str) -> impl Iterator<Item = (usize, &Probe)> {
        self.probes.iter().enumerate().filter(move |(_, probe)| probe.scope == scope)
    }

    pub fn model_of(&self, port: &Port) -> Option<(usize, &Probe)> {
        self.probes_of("model").find(|(_, probe)| probe.name == port.name)
    }

    /// The names of the agents, and of other groups of probes.
    pub fn groups(&self) -> Vec<&'static str> {
        let scopes = self.probes.iter().map(|probe| probe.scope).filter(|scope| !OWN_SCOPES.contains(scope));
        let mut names: Vec<_> = scopes.chain(self.agents.iter().map(|(name, _)| *name)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn pins_of(&self, group: &str) -> Vec<&'static Port> {
        let mut pins: Vec<&'static Port> = Vec::new();
        for pin in self.agents.iter().filter(|(name, _)| *name == group).flat_map(|(_, pins)| pins) {
            pins.extend((!pins.contains(pin)).then_some(pin));
        }
        pins
    }

    /// Which of the view's clocks a pin is on: the one that it resets or is checked on, or else the only one that
    /// it has changed in step with.
    pub fn clock_of(&self, port: &'static Port) -> Option<usize> {
        let clocks = &self.view.clocks;
        let is_given =
            |on: &ClockPins| on.clock == Some(port) || on.resets.contains(&port) || on.checked.contains(&port);
        let in_step = || {
            let with = self.recent.pin(port.name)?.in_step_with;
            let clock = self.recent.clocks.get(with.trailing_zeros() as usize).filter(|_| with.is_power_of_two())?;
            clocks.iter().position(|on| on.clock == Some(clock))
        };
        (clocks.len() == 1).then_some(0).or_else(|| clocks.iter().position(is_given)).or_else(in_step)
    }
}
