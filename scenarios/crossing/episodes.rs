//! Episodes: set the chip going, upset it at random moments, and wait for the effect.

use crate::stimulus::{Stimulus, write_all};
use neckboard_bench::prelude::*;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::proptest::strategy::{NewTree, ValueTree};
use neckboard_bench::proptest::test_runner::TestRunner;
use neckboard_bench::rand::SeedableRng;
use neckboard_bench::rand::seq::{IndexedRandom, SliceRandom};
use neckboard_bench::random::Steps;
use neckboard_bench::regs::{Field, Register};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

pub type Rng = rand_chacha::ChaCha8Rng;

/// A way to keep some of a chip's counters running.
#[derive(Debug)]
pub struct Situation {
    pub chip: &'static Stimulus,
    /// Every other field is random.
    pub settings: &'static [(Field, RangeInclusive<u8>)],
    /// Script lines that start the inputs.
    pub inputs: fn(&mut Rng) -> String,
    /// The write that starts the counters, if they need one.
    pub start: Option<(Field, u8)>,
    /// The clocks in which events come, and those that follow the last.
    pub runs_for: u64,
    pub shows_within: u64,
    /// How many kinds of event share an episode, and how often each comes and goes in it.
    pub shared_by: usize,
    pub repeats: usize,
    /// The episodes for each kind of reset.
    pub resets: usize,
    /// The fields and pins that are left alone, since they would end the situation.
    pub except: &'static [&'static str],
    /// An episode for each, in which the video stands still until a counter of that many bits has nearly wrapped.
    pub freezes: &'static [u32],
    /// Whether there are also episodes with writes to near misses of each address, and with a storm of edges.
    pub is_thorough: bool,
}

#[derive(Clone, Copy)]
enum Event {
    Flip(Field),
    Pin(&'static str, u64),
    Video(&'static str),
    ReadAll,
    Freeze(u32),
    NearMisses(Register),
    Storm,
    SoftReset(Field),
    Reset,
}

impl Event {
    fn name(&self) -> &'static str {
        match self {
            Self::Flip(field) => field.name,
            Self::Pin(name, _) | Self::Video(name) => name,
            _ => "",
        }
    }
}

/// The registers as an episode has written them.
struct Settings(Vec<(Register, u8)>);

impl Settings {
    fn change(&mut self, field: Field, new: impl FnOnce(u8) -> u8) -> (Register, u8) {
        let entry = self.0.iter_mut().find(|(register, _)| *register == field.register).expect("it is in the map");
        entry.1 = field.with(entry.1, new(field.of(entry.1)));
        *entry
    }
}

impl Situation {
    /// The steps that bring every event once.
    pub fn steps(&self) -> usize {
        self.round(&mut Rng::seed_from_u64(0)).len()
    }

    pub fn strategy(&'static self) -> Steps {
        Rounds { situation: self, left: RefCell::default() }.boxed()
    }

    fn round(&self, rng: &mut Rng) -> VecDeque<String> {
        let Stimulus { map, modes, inputs, video, .. } = *self.chip;
        let has_modes = |register: &Register| modes.iter().any(|mode| mode.register == *register);
        let plain = map.registers.iter().filter(|register| register.writable != 0 && !has_modes(register));
        let plain = plain.map(|&register| Field { name: register.name, register, mask: register.writable });
        let mut events: Vec<Event> = modes.iter().copied().chain(plain).map(Event::Flip).collect();
        events.extend(inputs.iter().map(|&(name, most)| Event::Pin(name, most)));
        events.extend(video.iter().map(|signal| Event::Video(signal)).chain(map.readable.then_some(Event::ReadAll)));
        events.retain(|event| !self.except.contains(&event.name()));
        events.shuffle(rng);

        let mut groups: Vec<Vec<Event>> =
            events.chunks(self.shared_by).map(|group| group.repeat(self.repeats)).collect();
        let resets = [Event::Reset].into_iter().chain(map.soft_reset.map(Event::SoftReset));
        groups.extend(resets.flat_map(|reset| vec![vec![reset]; self.resets]));
        groups.extend(self.freezes.iter().map(|bits| vec![Event::Freeze(*bits)]));
        if self.is_thorough {
            let acting = map.registers.iter().filter(|register| register.writable == 0 || has_modes(register));
            groups.extend(acting.map(|register| vec![Event::NearMisses(*register)]).chain([vec![Event::Storm]]));
        }
        groups.shuffle(rng);
        groups.iter().flat_map(|events| self.episode(events, rng)).collect()
    }

    fn episode(&self, events: &[Event], rng: &mut Rng) -> Vec<String> {
        let (chip, map) = (self.chip, self.chip.map);
        let writable = map.registers.iter().filter(|register| register.writable != 0);
        let mut settings =
            Settings(writable.map(|&register| (register, rng.random::<u8>() & register.writable)).collect());
        for (field, values) in self.settings {
            settings.change(*field, |_| rng.random_range(values.clone()));
        }
        let start = |settings: &mut Settings| {
            self.start.map(|(field, value)| write_all(map, &[settings.change(field, |_| value)]).concat())
        };
        let mut steps = vec!["reset".to_owned()];
        steps.extend(write_all(map, &settings.0));
        steps.push((self.inputs)(rng));
        steps.extend(start(&mut settings));

        let is_polled = rng.random();
        let pass = |clocks| if is_polled { chip.poll(clocks) } else { chip.wait(clocks) };

        // Each event comes at one moment and, unless it is a reset, is undone at another.
        let mut moments: Vec<(u64, usize)> =
            (0..2 * events.len()).map(|index| (rng.random_range(0..self.runs_for), index / 2)).collect();
        moments.sort_unstable();
        let (mut now, mut done) = (0, vec![None; events.len()]);
        for (moment, index) in moments {
            steps.push(pass(moment - std::mem::replace(&mut now, moment)));
            let is_undoing = done[index].is_some();
            let mut draw = |most: u64| *done[index].get_or_insert_with(|| rng.random_range(1..=most));
            match (events[index], is_undoing) {
                (Event::Flip(field), _) => {
                    let flipped = draw(field.of(0xff).into()) as u8;
                    steps.extend(write_all(map, &[settings.change(field, |old| old ^ flipped)]));
                }
                (Event::Pin(name, most), false) => steps.push(format!("pin {name} {}", draw(most))),
                (Event::Pin(name, _), true) => steps.push(format!("pin {name} 0")),
                (Event::Video(signal), false) => {
                    let late = format!("late {}", draw(3));
                    steps.push(format!("video {signal} {}", ["absent", "stuck", &late].choose(rng).unwrap_or(&"")));
                }
                (Event::Video(signal), true) => steps.push(format!("video {signal} normal")),
                (Event::ReadAll, _) => steps.push(chip.read_all()),
                (Event::Freeze(bits), false) => {
                    let clocks = (1 << bits) - draw(chip.line_clocks / 2);
                    steps.push(format!("video freeze {clocks}\n{}", chip.wait(clocks)));
                }
                (Event::NearMisses(register), false) => {
                    steps.push(chip.near_misses(register, (2 * draw(0x80) - 1) as u8))
                }
                (Event::Storm, false) => steps.push(format!("{}\n{}", chip.storm(draw(40)), (self.inputs)(rng))),
                (Event::Freeze(_) | Event::NearMisses(_) | Event::Storm, true) => {}
                (Event::SoftReset(field), false) => {
                    draw(1);
                    steps.extend(write_all(map, &[(field.register, field.mask)]));
                }
                (Event::Reset, false) => steps.push(format!("pin rst_ni 0 for {}\nwait 1us", draw(10))),
                // Firmware sets the chip up again, while the inputs go on.
                (Event::SoftReset(_) | Event::Reset, true) => steps.extend(write_all(map, &settings.0)),
            }
        }
        let before_reading = rng.random_range(0..self.shows_within);
        steps.push(pass(before_reading));
        steps.extend(chip.status.map(|register| chip.read(register, 1)));
        steps.extend([pass(self.shows_within - before_reading), chip.quiet(), pass(SILENCE)]);
        steps
    }
}

/// The clocks with no input that end an episode, in which the short timeouts run out.
const SILENCE: u64 = 3200;

/// Gives the steps of one round after another. They do not simplify, but each can be left out.
#[derive(Debug)]
struct Rounds {
    situation: &'static Situation,
    left: RefCell<VecDeque<String>>,
}

impl Strategy for Rounds {
    type Tree = Just<String>;
    type Value = String;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let mut left = self.left.borrow_mut();
        if left.is_empty() {
            *left = self.situation.round(&mut Rng::seed_from_u64(any::<u64>().new_tree(runner)?.current()));
        }
        Ok(Just(left.pop_front().unwrap_or_default()))
    }
}
