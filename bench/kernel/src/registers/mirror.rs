//! What the registers should hold, going by what was done to them.

use super::map::{Field, Map, OnRead, OnWrite, Part, Register};
use crate::sim::{Probe, reset};
use std::collections::BTreeMap;

/// One field's bits, in their place in the register.
#[derive(Clone, Copy)]
struct State {
    value: u64,
    known: u64,
    was_written: bool,
}

type Key = (u64, &'static str, usize);

fn key(part: Part) -> Key {
    (part.register.address, part.register.name, part.index)
}

/// A prediction of every register. It goes back to the reset values whenever the bench resets the design.
#[derive(Default)]
pub struct Mirror {
    /// Only the fields that are no longer as reset left them.
    changed: BTreeMap<Key, State>,
    resets: u64,
    /// Fields that the hardware could change, and that the suite has found it to leave alone.
    pub(super) steady: Vec<Part>,
    /// Each field in the waves, if the run has any.
    shown: BTreeMap<Key, (Part, Probe)>,
}

impl Mirror {
    fn state(&mut self, part: Part) -> &mut State {
        if std::mem::replace(&mut self.resets, reset::count()) != self.resets {
            self.reset();
        }
        let field = part.field();
        let known = if field.reset.is_some() && !field.is_volatile { field.mask } else { 0 };
        self.changed.entry(key(part)).or_insert(State { value: field.reset.unwrap_or(0), known, was_written: false })
    }

    pub(super) fn is_steady(&self, part: Part) -> bool {
        !part.field().is_volatile || self.steady.contains(&part)
    }

    /// Goes back to the reset values, as after a software reset.
    pub fn reset(&mut self) {
        self.changed.clear();
        self.shown.values().for_each(|(part, probe)| probe.set_bits(part.field().of(part.field().reset.unwrap_or(0))));
    }

    pub(super) fn show_in_waves(&mut self, map: Map) {
        let probes = map.registers.iter().flat_map(|register| register.parts()).map(|part| {
            let name = format!("{}.{}", part.register.name, part.field().name);
            (key(part), (part, Probe::bits("registers", &name, part.field().mask.count_ones())))
        });
        self.shown = probes.take_while(|(_, (_, probe))| probe.is_recorded()).collect();
        self.reset();
    }

    fn show(&self, register: Register) {
        for (part, probe) in register.parts().filter_map(|part| self.shown.get(&key(part))) {
            self.changed.get(&key(*part)).into_iter().for_each(|state| probe.set_bits(part.field().of(state.value)));
        }
    }

    /// What it holds, write-only fields included. Bits that are unknown are as they were last seen.
    pub fn value(&mut self, register: Register) -> u64 {
        register.parts().fold(0, |value, part| value | self.state(part).value)
    }

    /// `value` was written to it.
    pub fn write(&mut self, register: Register, value: u64) {
        self.write_bits(register, value, u64::MAX);
    }

    /// Only the bits of `written` were.
    pub(super) fn write_bits(&mut self, register: Register, value: u64, written: u64) {
        for part in register.parts().filter(|part| part.field().mask & written != 0) {
            let (field, is_steady, state) = (part.field(), self.is_steady(part), self.state(part));
            let (all, ones, zeros) =
                (field.mask & written, field.mask & written & value, field.mask & written & !value);
            let (set, clear, toggle) = match field.on_write {
                OnWrite::StoreOnce if state.was_written => (0, 0, 0),
                OnWrite::Store | OnWrite::StoreOnce => (ones, zeros, 0),
                OnWrite::Ignore | OnWrite::Unknown => (0, 0, 0),
                OnWrite::OneClears => (0, ones, 0),
                OnWrite::OneSets => (ones, 0, 0),
                OnWrite::OneToggles => (0, 0, ones),
                OnWrite::ZeroClears => (0, zeros, 0),
                OnWrite::ZeroSets => (zeros, 0, 0),
                OnWrite::ZeroToggles => (0, 0, zeros),
                OnWrite::Clear => (0, all, 0),
                OnWrite::Set => (all, 0, 0),
            };
            *state = State {
                value: (state.value | set) & !clear ^ toggle,
                known: state.known | set | clear,
                was_written: true,
            };
            // What a write of some bytes does to the rest of such a field differs between designs.
            let is_vague =
                all != field.mask && matches!(field.on_write, OnWrite::Clear | OnWrite::Set | OnWrite::StoreOnce);
            if is_vague || field.on_write == OnWrite::Unknown || (!is_steady && field.on_write != OnWrite::Ignore) {
                state.known = 0;
            }
        }
        self.show(register);
    }

    /// What a read must give, and which bits of that are certain.
    pub(super) fn expected(&mut self, register: Register) -> (u64, u64) {
        let visible = register.parts().filter(|part| part.field().on_read != OnRead::Hidden);
        visible.fold((0, register.ones()), |(value, known), part| {
            let state = self.state(part);
            (value | state.value, known & (!part.field().mask | state.known))
        })
    }

    /// The bits of `read` were read, and showed `value`.
    pub(super) fn read_bits(&mut self, register: Register, value: u64, read: u64) {
        for part in register.parts().filter(|part| part.field().mask & read != 0) {
            let (field, is_steady, state) = (part.field(), self.is_steady(part), self.state(part));
            let bits = field.mask & read;
            let after = match field.on_read {
                OnRead::Hidden => continue,
                OnRead::Keep | OnRead::Unknown => value,
                OnRead::Clear => 0,
                OnRead::Set => u64::MAX,
            };
            let is_known = field.on_read != OnRead::Unknown && is_steady;
            state.value = state.value & !bits | after & bits;
            state.known = if is_known { state.known | bits } else { state.known & !bits };
        }
        self.show(register);
    }

    /// The field's bits, and which are certain.
    pub(super) fn held(&mut self, part: Part) -> (u64, u64) {
        let state = self.state(part);
        (state.value, state.known)
    }

    pub(super) fn hold(&mut self, part: Part, bits: Option<u64>) {
        let state = self.state(part);
        (state.value, state.known) = (bits.unwrap_or(state.value), bits.map_or(0, |_| part.field().mask));
        self.show(part.register);
    }

    /// What to write to a field so that it stays as it is, where anything does.
    pub(super) fn harmless(&mut self, part: Part) -> u64 {
        let Field { mask, on_write, .. } = part.field();
        match on_write {
            OnWrite::Store | OnWrite::StoreOnce => self.state(part).value,
            OnWrite::ZeroClears | OnWrite::ZeroSets | OnWrite::ZeroToggles => mask,
            _ => 0,
        }
    }
}
