//! Feeding a stream into a design.

use crate::beat::{Beat, ones};
use crate::monitor::{Event, Monitor, is_running};
use crate::pins::Pins;
use crate::rules::{ALL_SENT, DEFAULT_TIMEOUT, READY_IN_TIME};
use neckboard_core::check::{at_end, warn};
use neckboard_core::rng;
use neckboard_core::sim::{Alarm, Drive, Mailbox, driver};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::any::TypeId;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use verilator_sys::{Input, Output, Pin, Value};

type SourcePins<T> = Pins<Input<T>, Input<u64>, Output<u64>>;

/// Drives a stream into a design. Clones share it.
///
/// Each `send` queues its words at once, behind those of earlier calls, and ends when the design has taken them.
/// A reset drops all words that are queued, with a warning, so each call returns how many of its words were taken.
/// Words that are queued during a reset wait for its end.
#[derive(Clone)]
pub struct Source<T> {
    state: Rc<RefCell<State<T>>>,
    alarm: Alarm,
    monitor: Monitor<T>,
}

struct State<T> {
    pins: SourcePins<T>,
    queue: VecDeque<Beat<T>>,
    calls: VecDeque<Call>,
    gaps: f64,
    timeout: u64,
    has_noise: bool,
    rng: RefCell<ChaCha8Rng>,
    is_running: bool,
    is_offering: bool,
    gap_end: u64,
}

struct Call {
    words: usize,
    taken: usize,
    done: Mailbox<usize>,
}

impl<T: Value> Source<T> {
    /// Attaches to a stream into the design. It leaves no gaps until told to.
    #[track_caller]
    pub fn new(pins: Pins<Input<T>, Input<u64>, Output<u64>>) -> Self {
        pins.valid.set(0);
        let state = Rc::new(RefCell::new(State {
            pins,
            queue: VecDeque::new(),
            calls: VecDeque::new(),
            gaps: 0.0,
            timeout: DEFAULT_TIMEOUT,
            has_noise: true,
            rng: RefCell::new(rng()),
            is_running: is_running(),
            is_offering: false,
            gap_end: 0,
        }));
        let [driven, told, ended] = [(); 3].map(|()| Rc::clone(&state));
        let alarm = driver(&[], move |now| driven.borrow_mut().drive(now));
        let own_alarm = alarm.clone();
        let monitor = Monitor::with_listener(pins, move |event, now, rules| {
            match event {
                Event::Stall { clocks } => {
                    if clocks > told.borrow().timeout {
                        let ready = pins.ready.port().name;
                        rules
                            .broken(READY_IN_TIME, format_args!("a word has waited {} clocks for {ready}", clocks - 1));
                    }
                    return;
                }
                Event::Reset => told.borrow_mut().reset(),
                Event::Start => told.borrow_mut().is_running = true,
                Event::Transfer(_) => told.borrow_mut().advance(),
            }
            own_alarm.set(now + 1);
        });
        let judge = monitor.clone();
        at_end(move || {
            let queue = &ended.borrow().queue;
            if let Some(first) = queue.front() {
                let left = queue.len();
                judge.rules().broken(ALL_SENT, format_args!("{left} word(s) were never sent, first {first:x?} (hex)"));
            }
        });
        Self { state, alarm, monitor }
    }

    /// Sets the chance, from 0 to 1, that it lets a clock pass where it could offer a word.
    #[track_caller]
    pub fn gaps(&self, chance: f64) -> Self {
        assert!((0.0..=1.0).contains(&chance), "the chance of a gap is from 0 to 1, not {chance}");
        self.state.borrow_mut().gaps = chance;
        self.clone()
    }

    /// Sets how many clocks a word may wait for ready. At first it is 1,000,000.
    pub fn timeout(&self, clocks: u64) -> Self {
        self.state.borrow_mut().timeout = clocks;
        self.clone()
    }

    /// Sets whether it drives random values while valid is low and in bytes that are not kept. At first it does.
    pub fn noise(&self, on: bool) -> Self {
        self.state.borrow_mut().has_noise = on;
        self.clone()
    }

    /// The monitor that checks its stream.
    pub fn monitor(&self) -> &Monitor<T> {
        &self.monitor
    }

    /// Sends one word. Any last pin is high with it.
    pub fn send(&self, word: T) -> impl Future<Output = usize> + use<T> {
        self.send_all(&[word])
    }

    /// Sends words. Any last pin is high with the final one.
    pub fn send_all(&self, words: &[T]) -> impl Future<Output = usize> + use<T> {
        let pins = self.state.borrow().pins;
        let beat = |(place, &word)| Beat::new(word, pins.last.is_some() && place == words.len(), pins.keep_all());
        self.queue((1..).zip(words).map(beat))
    }

    /// Sends bytes as one packet, the first in the lowest bits of a word.
    ///
    /// # Panics
    /// If there is no last pin, or the bytes do not fill whole words and there is no keep pin.
    #[track_caller]
    pub fn send_packet(&self, bytes: &[u8]) -> impl Future<Output = usize> + use<T> {
        let size = self.state.borrow().pins.packet_bytes();
        let words = bytes.len().div_ceil(size).max(1);
        let beat = |index| Beat::of_bytes(bytes.chunks(size).nth(index).unwrap_or_default(), index + 1 == words);
        self.send_beats(&(0..words).map(beat).collect::<Vec<_>>())
    }

    /// Sends beats just as they are.
    ///
    /// # Panics
    /// If one needs a last or keep pin that is not there.
    #[track_caller]
    pub fn send_beats(&self, beats: &[Beat<T>]) -> impl Future<Output = usize> + use<T> {
        let pins = self.state.borrow().pins;
        for beat in beats {
            assert!(pins.last.is_some() || !beat.last, "{}: {beat:x?} needs a `last` pin", pins.name);
            assert!(pins.keep.is_some() || beat.keep == pins.keep_all(), "{}: {beat:x?} needs a `keep` pin", pins.name);
        }
        self.queue(beats.iter().copied())
    }

    fn queue(&self, beats: impl Iterator<Item = Beat<T>>) -> Done {
        let (mut state, done) = (self.state.borrow_mut(), Mailbox::new());
        let before = state.queue.len();
        state.queue.extend(beats);
        let call = Call { words: state.queue.len() - before, taken: 0, done: done.clone() };
        if call.words == 0 {
            call.end();
        } else {
            state.calls.push_back(call);
            self.alarm.set(0);
        }
        Box::pin(async move { done.get().await })
    }
}

/// Boxed, so that its type does not depend on what the words were borrowed from.
type Done = std::pin::Pin<Box<dyn Future<Output = usize>>>;

impl Call {
    fn end(self) {
        _ = self.done.try_put(self.taken);
    }
}

impl<T: Value> State<T> {
    #[inline]
    fn drive(&mut self, now: u64) -> Option<u64> {
        if self.is_offering {
            return None;
        }
        let Some(&beat) = self.queue.front().filter(|_| self.is_running) else {
            self.idle();
            return None;
        };
        if now < self.gap_end || self.gaps > 0.0 && self.rng.get_mut().random_bool(self.gaps) {
            self.gap_end = now + 1;
            self.idle();
            return Some(now + 1);
        }
        let has_holes = self.has_noise && beat.keep != self.pins.keep_all();
        self.is_offering = true;
        self.show(1, Beat { data: if has_holes { beat.filled(self.random_word()) } else { beat.data }, ..beat });
        None
    }

    fn idle(&mut self) {
        if !self.has_noise {
            return self.pins.valid.set(0);
        }
        let bits: u64 = self.rng.get_mut().random();
        self.show(0, Beat::new(self.random_word(), bits >> 63 != 0, bits & self.pins.keep_all()));
    }

    #[inline]
    fn show(&self, valid: u64, beat: Beat<T>) {
        self.pins.valid.set(valid);
        self.pins.data.set(beat.data);
        self.pins.last.into_iter().for_each(|last| last.set(beat.last.into()));
        self.pins.keep.into_iter().for_each(|keep| keep.set(beat.keep));
    }

    fn random_word(&self) -> T {
        let width = self.pins.data.port().width;
        let signed = [TypeId::of::<i8>(), TypeId::of::<i16>(), TypeId::of::<i32>(), TypeId::of::<i64>()];
        T::from_pieces(|index| {
            let bits: u64 = self.rng.borrow_mut().random();
            match signed.contains(&TypeId::of::<T>()) {
                true => (bits.cast_signed() >> (64 - width)).cast_unsigned(),
                false => bits & ones(width.saturating_sub(64 * index as u32)),
            }
        })
    }

    #[inline]
    fn advance(&mut self) {
        if std::mem::take(&mut self.is_offering) {
            self.queue.pop_front();
            self.calls[0].taken += 1;
            self.calls.pop_front_if(|call| call.taken == call.words).into_iter().for_each(Call::end);
        }
    }

    /// A monitor calls this, so that valid is low at the very first edge of the reset.
    fn reset(&mut self) {
        (self.is_running, self.is_offering) = (false, false);
        self.pins.valid.set(0);
        if !self.queue.is_empty() {
            warn(format!("{}: a reset dropped {} word(s) that were not sent yet", self.pins.name, self.queue.len()));
        }
        self.queue.clear();
        self.calls.drain(..).for_each(Call::end);
    }
}
