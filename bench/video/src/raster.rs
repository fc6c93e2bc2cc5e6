//! Works out each line's pulses and plays them inside the clock loop.

use super::mode::Mode;
use neckboard_core::sim::{Clock, Drive};
use neckboard_core::time::{Rate, Ticks, cycle_at, ticks_at};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::cell::RefCell;
use std::rc::Rc;
use verilator_sys::{Input, Pin};

/// The pins that the agent drives. Set those that the design has.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct VideoPins {
    /// Horizontal sync, of the mode's polarity. Its leading edge starts a line.
    pub hsync: Option<Input<bool>>,
    /// Vertical sync, of the mode's polarity. Its leading edge starts a field.
    pub vsync: Option<Input<bool>>,
    /// High from a line's start for three quarters of its blanking.
    pub hflyback: Option<Input<bool>>,
    /// High for as long as VSYNC, a quarter of a line later.
    pub vflyback: Option<Input<bool>>,
    /// High for half as long as HSYNC, from its end.
    pub clamp: Option<Input<bool>>,
}

/// What is wrong with one of the agent's pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disturbance {
    /// It goes to its idle level, and is then left to others.
    Absent,
    /// Likewise, but at its active level.
    Stuck,
    /// Its edges come so many clocks late. With 0 it is sound again.
    Late(u32),
}

/// The disturbed pins, by name.
#[derive(Clone, Default)]
pub struct Disturbances(Rc<RefCell<Vec<(&'static str, Disturbance)>>>);

impl Disturbances {
    pub fn set(&self, pin: Input<bool>, disturbance: Disturbance) {
        let mut all = self.0.borrow_mut();
        all.retain(|(name, _)| *name != pin.port().name);
        all.extend((disturbance != Disturbance::Late(0)).then_some((pin.port().name, disturbance)));
    }

    /// `None` for a pin that has no edges.
    #[inline]
    fn delay(&self, pin: Input<bool>) -> Option<u64> {
        match self.0.borrow().iter().find(|(name, _)| *name == pin.port().name) {
            None => Some(0),
            Some((_, Disturbance::Late(clocks))) => Some((*clocks).into()),
            Some(_) => None,
        }
    }
}

/// Equalising pulses run this many half lines either side of VSYNC.
const EQUALISING: u32 = 6;

/// A raster starts this many half lines before its first field.
const LEAD_IN: u32 = 4;

pub struct Raster {
    pins: VideoPins,
    disturbances: Disturbances,
    pub clock: Clock,
    rate: Rate,
    rng: ChaCha8Rng,
    pub mode: Mode,
    half_line: Ticks,
    /// When the next line starts, and how many half lines into a field that is.
    next_line: Ticks,
    position: u32,
    /// This line's edges, latest first.
    edges: Vec<(u64, Input<bool>, bool)>,
    pub dropped_lines: u32,
    pub lines: u64,
    pub fields: u64,
}

impl Raster {
    pub fn new(pins: VideoPins, disturbances: Disturbances, clock: Clock, rng: ChaCha8Rng, mode: Mode) -> Self {
        let mut raster = Self {
            pins,
            disturbances,
            clock,
            rate: clock.rate(),
            rng,
            mode,
            half_line: 0,
            next_line: ticks_at(clock.cycle() + 1),
            position: 0,
            edges: Vec::new(),
            dropped_lines: 0,
            lines: 0,
            fields: 0,
        };
        raster.retune(mode);
        raster.position = raster.half_lines().saturating_sub(LEAD_IN);
        raster.go_idle();
        raster
    }

    pub fn retune(&mut self, mode: Mode) {
        self.rate = self.clock.rate();
        self.half_line = self.rate.ticks_in_seconds(0.5 / mode.line_hz);
        assert!(
            (ticks_at(2)..1 << 50).contains(&self.half_line),
            "a line rate of {} Hz does not suit this clock",
            mode.line_hz
        );
        self.mode = mode;
    }

    fn idle_levels(&self) -> impl Iterator<Item = (Input<bool>, bool)> + use<> {
        let VideoPins { hsync, vsync, hflyback, vflyback, clamp } = self.pins;
        let [h, v] = self.mode.positive;
        let idle = [(hsync, !h), (vsync, !v), (hflyback, false), (vflyback, false), (clamp, false)];
        idle.into_iter().filter_map(|(pin, level)| Some((pin?, level)))
    }

    pub fn go_idle(&self) {
        let driven = self.idle_levels().filter(|(pin, _)| self.disturbances.delay(*pin).is_some());
        driven.for_each(|(pin, level)| pin.set(level));
    }

    /// Drops the edges that are planned for `pin`, and returns its idle level.
    pub fn let_go(&mut self, pin: Input<bool>) -> bool {
        let is_it = |other: Input<bool>| other.port().name == pin.port().name;
        self.edges.retain(|(_, other, _)| !is_it(*other));
        self.idle_levels().any(|(other, level)| is_it(other) && level)
    }

    /// Puts off everything that is still to come.
    pub fn freeze(&mut self, clocks: u32) {
        self.next_line += ticks_at(clocks.into());
        self.edges.iter_mut().for_each(|(cycle, ..)| *cycle += u64::from(clocks));
    }

    fn half_lines(&self) -> u32 {
        if self.mode.interlaced { self.mode.lines } else { 2 * self.mode.lines }
    }

    /// Plays what is due, and returns the cycle of the next edge or line.
    pub fn play(&mut self, now: u64) -> u64 {
        loop {
            while let Some((_, pin, level)) = self.edges.pop_if(|(cycle, ..)| *cycle <= now) {
                pin.set(level);
            }
            let next_line = cycle_at(self.next_line);
            if next_line > now {
                return self.edges.last().map_or(next_line, |(cycle, ..)| next_line.min(*cycle));
            }
            self.plan_line();
        }
    }

    fn plan_line(&mut self) {
        if self.rate != self.clock.rate() {
            self.retune(self.mode);
        }
        let Mode { hsync, hblank, positive, interlaced, vsync_lines, jitter, .. } = self.mode;
        let (pins, half_line, half_lines) = (self.pins, self.half_line, self.half_lines());
        let late =
            if jitter.is_zero() { 0 } else { self.rng.random_range(0..=self.rate.ticks(jitter).min(half_line / 2)) };
        let start = self.next_line + late;
        let share = |share: f64| (2.0 * share * half_line as f64) as Ticks;
        let vsync_halves = if interlaced { vsync_lines } else { 2 * vsync_lines };
        let has_sync = self.dropped_lines == 0;

        let edges = &mut self.edges;
        edges.reverse();
        let mut edge = |pin: Option<Input<bool>>, at: Ticks, level: bool| {
            edges.extend(pin.and_then(|pin| Some((cycle_at(at) + self.disturbances.delay(pin)?, pin, level))));
        };
        edge(pins.hflyback, start, true);
        edge(pins.hflyback, start + share(0.75 * hblank), false);
        edge(pins.clamp, start + share(hsync), true);
        edge(pins.clamp, start + share(1.5 * hsync), false);
        for half in 0..2 {
            let at = start + half * half_line;
            let position = if self.position >= half_lines { 0 } else { self.position };
            let equalising =
                interlaced && (position < vsync_halves + EQUALISING || position + EQUALISING >= half_lines);
            if has_sync && (half == 0 || equalising) {
                edge(pins.hsync, at, positive[0]);
                edge(pins.hsync, at + share(if equalising { hsync / 2.0 } else { hsync }), !positive[0]);
            }
            if position == 0 || position == vsync_halves {
                edge(pins.vsync, at, (position == 0) == positive[1]);
                edge(pins.vflyback, at + half_line / 2, position == 0);
            }
            self.fields += u64::from(position == 0);
            self.position = position + 1;
        }
        edges.sort_by_key(|(cycle, ..)| *cycle);
        edges.reverse();

        self.next_line += 2 * half_line;
        self.dropped_lines = self.dropped_lines.saturating_sub(1);
        self.lines += 1;
    }
}
