//! The last changes of each pin and probe, and which clocks each pin has changed with.

use super::probe::ProbeValue;
use std::collections::VecDeque;
use verilator_sys::{Port, Top};

/// Enough for a few bytes of a serial bus.
const KEPT: usize = 100;

/// A signal's latest values, each with its time.
pub type Changes<T> = VecDeque<(u64, T)>;

fn push<T>(changes: &mut Changes<T>, ps: u64, value: T) {
    changes.pop_back_if(|(last, _)| *last == ps);
    if changes.len() == KEPT {
        changes.pop_front();
    }
    changes.push_back((ps, value));
}

pub struct Pin {
    pub port: &'static Port,
    /// Of its low 64 bits.
    pub changes: Changes<u64>,
    /// A bit for each of [`Recent::clocks`] that had an edge whenever this changed with any.
    pub in_step_with: u64,
}

pub struct Recent {
    pub words: Vec<u64>,
    pub pins: Vec<Pin>,
    /// The pins that begin in each word.
    by_word: Vec<Vec<usize>>,
    pub probes: Vec<Changes<ProbeValue>>,
    pub clocks: Vec<&'static Port>,
}

impl Recent {
    pub fn new(top: &'static Top) -> Self {
        let top = top.description();
        let mut by_word = vec![Vec::new(); top.input_words + top.output_words];
        (0..).zip(top.ports).for_each(|(index, port)| by_word[port.word].push(index));
        let pins = top.ports.iter().map(|port| Pin { port, changes: Changes::new(), in_step_with: u64::MAX });
        Self { words: Vec::new(), pins: pins.collect(), by_word, probes: Vec::new(), clocks: Vec::new() }
    }

    pub fn pin(&self, name: &str) -> Option<&Pin> {
        self.pins.iter().find(|pin| pin.port.name == name)
    }

    /// Takes the pins' words, and leaves those of before in their place.
    #[inline]
    pub fn sample(&mut self, words: &mut Vec<u64>, ps: u64) {
        std::mem::swap(&mut self.words, words);
        let changed = |word: usize| words.get(word).map_or(u64::MAX, |old| old ^ self.words[word]);
        let has_edge =
            |(index, clock): (usize, &&Port)| u64::from(changed(clock.word) & clock.mask() != 0) << (index % 64);
        let edges = self.clocks.iter().enumerate().map(has_edge).fold(0, |all, one| all | one);
        for (word, pins) in self.by_word.iter().enumerate().filter(|(word, _)| changed(*word) != 0) {
            for pin in pins {
                let pin = &mut self.pins[*pin];
                if changed(word) & pin.port.mask() != 0 {
                    push(&mut pin.changes, ps, (self.words[word] & pin.port.mask()) >> pin.port.shift);
                    pin.in_step_with &= if edges == 0 { u64::MAX } else { edges };
                }
            }
        }
    }

    pub fn note_probe(&mut self, probe: usize, ps: u64, value: ProbeValue) {
        self.probes.resize(self.probes.len().max(probe + 1), Changes::new());
        push(&mut self.probes[probe], ps, value);
    }
}
