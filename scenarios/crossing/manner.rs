//! How the master's bits go out: their timing, pauses and noise.

use super::bus_timing::{any_timing, hold_clocks, hurried, ring, time};
use super::cast::Cast;
use super::chance::{Rarity, Rng, any_size};
use super::hunt::Hunter;
use crate::stimulus::Stimulus;
use neckboard_bench::i2c::Line;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{input, output};
use std::time::Duration;

/// The clocks of a pause that have noise.
const MOST_RINGING: u64 = 8000;

#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Hurried,
    /// Legal, with the low and the high time so many times as long.
    Legal(u32, u32),
}

pub struct Manner<'a> {
    rig: &'a Rig,
    chip: &'static Stimulus,
    cast: &'a Cast,
    pace: Pace,
    /// How often a bit has a timing of its own, or noise, and a byte a pause.
    retimings: Rarity,
    noise: Rarity,
    pauses: Rarity,
    /// How often a byte waits to meet a pin's edge.
    ambushes: Rarity,
    pub hunter: Hunter<'a>,
    /// The clocks for which the bus and the pins will stand still, at one of the next bits.
    pub lull: Option<u64>,
    /// The last transfer has had no STOP.
    is_open: bool,
}

impl<'a> Manner<'a> {
    pub fn new(rig: &'a Rig, chip: &'static Stimulus, cast: &'a Cast, hunter: Hunter<'a>) -> Self {
        let [retimings, noise, pauses, ambushes] = [Rarity::default(); 4];
        Self {
            rig,
            chip,
            cast,
            pace: Pace::Hurried,
            retimings,
            noise,
            pauses,
            ambushes,
            hunter,
            lull: None,
            is_open: false,
        }
    }

    pub fn hurry(&mut self, rng: &mut Rng) {
        [self.retimings, self.noise, self.pauses, self.ambushes] = [Rarity(0); 4];
        self.pace = Pace::Hurried;
        self.retime(rng);
    }

    /// Noise can change a bit, and so any register.
    pub fn redraw(&mut self, is_hurried: bool, may_be_noisy: bool, rng: &mut Rng) {
        self.hurry(rng);
        (self.pauses, self.ambushes) = (Rarity::draw(rng, 0.25, 2..=30), Rarity::draw(rng, 0.4, 1..=3));
        if !is_hurried {
            let mut slower = || if rng.random_ratio(1, 5) { any_size(rng, 2..=12) as u32 } else { 1 };
            self.pace = Pace::Legal(slower(), slower());
            self.retimings = Rarity::draw(rng, 0.8, 1..=60);
            self.noise = Rarity::draw(rng, if may_be_noisy { 0.4 } else { 0.0 }, 1..=12);
            self.retime(rng);
        }
    }

    fn retime(&self, rng: &mut Rng) {
        let Pace::Legal(low, high) = self.pace else {
            return self.rig.i2c.set_timing(hurried(rng.random_range(0..2)));
        };
        let mut timing = any_timing(rng);
        if timing.data_hold > ns(900) {
            timing.data_hold += timing.low * (low - 1);
        }
        (timing.low, timing.high) = (timing.low * low, timing.high * high);
        (timing.start_hold, timing.start_setup) = (timing.start_hold * high, timing.start_setup * high);
        timing.stop_setup *= high;
        self.rig.i2c.set_timing(timing);
    }

    /// Comes before each bit and condition of a legal pace.
    fn roughen(&self, lasting: Duration, rng: &mut Rng) {
        if self.retimings.comes(rng) {
            self.retime(rng);
        }
        if self.noise.comes(rng) {
            ring(self.rig, lasting, rng);
        }
    }

    pub async fn bits(&self, value: u32, count: u32, rng: &mut Rng) {
        let Pace::Legal(low, high) = self.pace else {
            self.rig.i2c.bits(value, count).await;
            return;
        };
        for bit in (0..count).rev() {
            self.roughen(ns(2500) * low.min(high), rng);
            self.rig.i2c.bits(value >> bit, 1).await;
        }
    }

    /// A byte and its acknowledge. SCL's fall before the bit `acts_at` stores or fetches it.
    pub async fn byte(&mut self, byte: u8, is_acked: bool, acts_at: Option<u32>, rng: &mut Rng) {
        let (bits, mut sent) = (u32::from(byte) << 1 | u32::from(!is_acked), 0);
        let is_hunt = self.hunter.patience > 0;
        let is_ambush = acts_at.is_some() && (is_hunt || self.ambushes.comes(rng));
        let echo = acts_at.filter(|_| is_ambush || self.cast.echoes(rng));
        let rests = self.pauses.comes(rng) || self.lull.is_some() && rng.random_ratio(1, 4);
        let rest = rests.then(|| rng.random_range(0..9));
        for bit in (0..9).filter(|bit| [echo, rest].contains(&Some(*bit))) {
            self.bits(bits >> (9 - bit), bit - std::mem::replace(&mut sent, bit), rng).await;
            if rest == Some(bit) {
                if rng.random() {
                    self.rig.i2c.drive([(Duration::ZERO, Line::Scl, false)]).await;
                }
                self.rest(rng).await;
            }
            if echo == Some(bit) && is_hunt {
                self.hunter.stalk(rng).await;
            } else if echo == Some(bit) {
                clocks(is_ambush.then(|| self.cast.ambush(rng)).flatten().unwrap_or(0)).await;
                self.cast.echo(rng);
            }
        }
        self.bits(bits, 9 - sent, rng).await;
    }

    /// Lets the lull pass, or else a pause.
    pub async fn rest(&mut self, rng: &mut Rng) {
        let length = self.lull.unwrap_or_else(|| any_size(rng, 1..=4 * self.chip.line_clocks));
        if self.noise.0 > 0 {
            ring(self.rig, time(length.min(MOST_RINGING)), rng);
        }
        if self.lull.take().is_some() { self.cast.lull(length, rng).await } else { clocks(length).await }
    }

    fn is_held() -> bool {
        output("sda_oe_o").is_some_and(|pull| pull.get() == 1)
    }

    /// Clocks on until the slave lets it happen.
    pub async fn start(&mut self, rng: &mut Rng) {
        self.is_open = true;
        loop {
            self.roughen(ns(600), rng);
            self.rig.i2c.start().await;
            if !Self::is_held() {
                break;
            }
        }
    }

    pub async fn stop(&mut self, rng: &mut Rng) {
        while std::mem::take(&mut self.is_open) {
            self.roughen(ns(3200), rng);
            self.rig.i2c.stop().await;
            self.is_open = Self::is_held();
        }
    }

    /// STARTs and STOPs by turns, with no clock between them. Some follow too soon for the one before to count.
    pub async fn flap(&mut self, count: usize, rng: &mut Rng) {
        let is_high = input("sda_i").is_some_and(|sda| sda.get() == 1);
        let mut wait = || match rng.random_range(0..8) {
            near @ 0..4 => time(hold_clocks() + [0, 1, 1, 2][near] - 1) + ns(1),
            _ => ns(600 + any_size(rng, 1..=4000)),
        };
        let levels = (0..count).map(|flip| (Line::Sda, is_high == (flip % 2 == 1))).chain([(Line::Scl, true)]);
        let edges: Vec<_> = levels.map(|(line, level)| (wait(), line, level)).collect();
        self.rig.i2c.drive(edges).await;
    }
}
