//! The cross of events with running counters.

use neckboard_bench::check::{Covergroup, Cross, Point, at_end};
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Field, Map};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// An event counts only once the run has gone on, with no reset, for as long as its counter needs to show a fault.
pub struct Crossing(Rc<RefCell<State>>);

struct State {
    map: Map,
    modes: &'static [Field],
    /// Each mode's value.
    values: Vec<u8>,
    counters: &'static [(&'static str, u64)],
    /// The first cycle in which each event met each counter, since the last reset.
    met: BTreeMap<(usize, usize), u64>,
    points: [Point; 2],
    cross: Cross,
}

impl Crossing {
    pub fn new(map: Map, modes: &'static [Field], counters: &'static [(&'static str, u64)]) -> Self {
        let group = Covergroup::new("crossing");
        let resets = ["reset"].into_iter().chain(map.soft_reset.map(|field| field.name));
        let event = group.point("event").named(modes.iter().map(|mode| mode.name).chain(resets));
        let counter = group.point("counter").named(counters.iter().map(|(name, _)| name));
        let cross = group.cross("event_in_mid_count", &[&event, &counter]);
        let mut state =
            State { map, modes, values: Vec::new(), counters, met: BTreeMap::new(), points: [event, counter], cross };
        state.restart();
        let state = Rc::new(RefCell::new(state));
        let ending = Rc::clone(&state);
        at_end(move || ending.borrow_mut().restart());
        Self(state)
    }

    /// `running` has a bit for each counter.
    pub fn write(&self, address: u16, byte: u8, running: u32) {
        let mut state = self.0.borrow_mut();
        let is_here = |field: &Field| field.register.address == address;
        let modes = state.modes;
        if state.map.soft_reset.filter(is_here).is_some_and(|field| field.of(byte) == 1) {
            state.restart();
            state.meet(modes.len() + 1, running);
        }
        for (event, mode) in modes.iter().enumerate().filter(|(_, mode)| is_here(mode)) {
            if std::mem::replace(&mut state.values[event], mode.of(byte)) != mode.of(byte) {
                state.meet(event, running);
            }
        }
    }

    pub fn power_on_reset(&self, running: u32) {
        let mut state = self.0.borrow_mut();
        let event = state.modes.len();
        state.restart();
        state.meet(event, running);
    }
}

impl State {
    fn meet(&mut self, event: usize, running: u32) {
        for counter in (0..self.counters.len()).filter(|counter| running >> counter & 1 == 1) {
            self.met.entry((event, counter)).or_insert_with(cycle);
        }
    }

    fn restart(&mut self) {
        self.values = self.modes.iter().map(|mode| mode.of(mode.register.default)).collect();
        for ((event, counter), at) in std::mem::take(&mut self.met) {
            if cycle() - at >= self.counters[counter].1 {
                self.points.iter().zip([event, counter]).for_each(|(point, bin)| point.sample(bin as u64));
                self.cross.sample();
            }
        }
    }
}
