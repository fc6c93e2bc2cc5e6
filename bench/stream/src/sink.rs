//! Taking a stream from a design.

use crate::beat::Beat;
use crate::monitor::{Event, Monitor, is_running};
use crate::pins::Pins;
use crate::rules::{ALL_TAKEN, DEFAULT_TIMEOUT, PACKET_ENDS, WORD_IN_TIME};
use neckboard_core::check::{Rules, at_end};
use neckboard_core::rng;
use neckboard_core::sim::{self, Alarm, Drive, driver, in_reset};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Poll, Waker};
use verilator_sys::{Input, Output, Pin, Value};

/// The longest that random back-pressure stays as it is while nothing is offered.
const LONGEST_NAP: u64 = 64;
const DEFAULT_LONGEST_PACKET: usize = 1_000_000;

/// Takes a stream out of a design, and keeps the words until they are asked for. Clones share it.
///
/// Ready is low in reset. A reset keeps the words that have come, and ends each `take` that is waiting.
#[derive(Clone)]
pub struct Sink<T> {
    state: Rc<RefCell<State<T>>>,
    alarm: Alarm,
    watchdog: Alarm,
    monitor: Monitor<T>,
}

/// A reset came before the end of a packet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutByReset {
    /// What had come of it.
    pub bytes: Vec<u8>,
}

impl fmt::Display for CutByReset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a reset cut a packet short after {} byte(s)", self.bytes.len())
    }
}

impl std::error::Error for CutByReset {}

struct State<T> {
    pins: Pins<Output<T>, Output<u64>, Input<u64>>,
    /// Each beat, and whether its packet has no more: it is the last, or a reset followed.
    received: VecDeque<(Beat<T>, bool)>,
    waiting: Vec<(Want, Waker)>,
    resets: u64,
    stalls: f64,
    rng: ChaCha8Rng,
    is_running: bool,
    latest_offer: u64,
    timeout: u64,
    longest_packet: usize,
    /// The words since the latest last or reset.
    packet_words: usize,
    /// How many calls wait for words, and for a packet. `waiting` also has those that were given up.
    takers: [usize; 2],
    /// Since when there has been one. The watchdog fills it in, as a taker may be on another clock.
    wanted_since: Option<u64>,
}

/// Counts a call among the takers until it ends or is dropped.
struct Taker<'a, T>(&'a RefCell<State<T>>, usize);

impl<T> Drop for Taker<'_, T> {
    fn drop(&mut self) {
        let mut state = self.0.borrow_mut();
        state.takers[self.1] -= 1;
        if state.takers == [0; 2] {
            state.wanted_since = None;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Want {
    Beats(usize),
    Packet,
}

impl<T: Value> Sink<T> {
    /// Attaches to a stream out of the design. It is always ready until told otherwise.
    #[track_caller]
    pub fn new(pins: Pins<Output<T>, Output<u64>, Input<u64>>) -> Self {
        pins.ready.set(0);
        let state = Rc::new(RefCell::new(State {
            pins,
            received: VecDeque::new(),
            waiting: Vec::new(),
            resets: 0,
            stalls: 0.0,
            rng: rng(),
            is_running: is_running(),
            latest_offer: 0,
            timeout: DEFAULT_TIMEOUT,
            longest_packet: DEFAULT_LONGEST_PACKET,
            packet_words: 0,
            takers: [0; 2],
            wanted_since: None,
        }));
        let [driven, told, watched, ended] = [(); 4].map(|()| Rc::clone(&state));
        let alarm = driver(&[], move |now| driven.borrow_mut().drive(now));
        let own_alarm = alarm.clone();
        let monitor = Monitor::with_listener(pins, move |event, now, rules| {
            if told.borrow_mut().hear(event, now, rules) {
                own_alarm.set(now + 1);
            }
        });
        let judge = monitor.clone();
        let watchdog = sim::monitor(&[], move |now| watched.borrow_mut().watch(now, judge.rules()));
        let judge = monitor.clone();
        at_end(move || {
            let left: Vec<_> = ended.borrow().received.iter().map(|(beat, _)| *beat).chain(judge.stalled()).collect();
            if let Some(first) = left.first() {
                let left = left.len();
                judge.rules().broken(ALL_TAKEN, format_args!("nobody took {left} word(s), first {first:x?} (hex)"));
            }
        });
        Self { state, alarm, watchdog, monitor }
    }

    /// Sets the chance, from 0 to 1, that ready is low in a cycle.
    #[track_caller]
    pub fn stalls(&self, chance: f64) -> Self {
        assert!((0.0..=1.0).contains(&chance), "the chance of a stall is from 0 to 1, not {chance}");
        self.state.borrow_mut().stalls = chance;
        self.alarm.set(0);
        self.clone()
    }

    /// Sets how many clocks a `take` may wait with no word on offer. At first it is 1,000,000.
    pub fn timeout(&self, clocks: u64) -> Self {
        self.state.borrow_mut().timeout = clocks;
        self.watchdog.set(0);
        self.clone()
    }

    /// Sets how many words a packet that [`take_packet`](Self::take_packet) waits for may have. At first 1,000,000.
    pub fn longest_packet(&self, words: usize) -> Self {
        self.state.borrow_mut().longest_packet = words;
        self.clone()
    }

    /// The monitor that checks its stream.
    pub fn monitor(&self) -> &Monitor<T> {
        &self.monitor
    }

    /// Waits for `count` words and takes them. If a reset starts meanwhile, it returns the fewer that have come.
    pub async fn take(&self, count: usize) -> Vec<T> {
        self.take_beats(count).await.into_iter().map(|beat| beat.data).collect()
    }

    /// Like [`take`](Self::take), with each word's last and keep.
    pub async fn take_beats(&self, count: usize) -> Vec<Beat<T>> {
        self.wait_for(Want::Beats(count)).await
    }

    /// Waits for a whole packet and takes the bytes that it keeps.
    ///
    /// # Panics
    /// If there is no last pin.
    pub async fn take_packet(&self) -> Result<Vec<u8>, CutByReset> {
        let size = self.state.borrow().pins.packet_bytes();
        let beats = self.wait_for(Want::Packet).await;
        let bytes = beats.iter().flat_map(|beat| beat.bytes(size)).collect();
        if beats.last().is_some_and(|beat| beat.last) { Ok(bytes) } else { Err(CutByReset { bytes }) }
    }

    /// Takes the words that have come so far, without waiting.
    pub fn take_received(&self) -> Vec<T> {
        self.state.borrow_mut().received.drain(..).map(|(beat, _)| beat.data).collect()
    }

    async fn wait_for(&self, want: Want) -> Vec<Beat<T>> {
        let (resets, kind) = (self.state.borrow().resets, usize::from(want == Want::Packet));
        self.state.borrow_mut().takers[kind] += 1;
        let _taker = Taker(&self.state, kind);
        poll_fn(|context| {
            let mut state = self.state.borrow_mut();
            let whole = match want {
                Want::Beats(count) => Some(count).filter(|count| *count <= state.received.len()),
                Want::Packet => state.received.iter().position(|(_, is_end)| *is_end).map(|end| end + 1),
            };
            if let Some(count) = whole.or((state.resets != resets).then_some(state.received.len())) {
                return Poll::Ready(state.received.drain(..count).map(|(beat, _)| beat).collect());
            }
            if !state.waiting.iter().any(|(known, waker)| *known == want && waker.will_wake(context.waker())) {
                state.waiting.push((want, context.waker().clone()));
            }
            self.watchdog.set(0);
            Poll::Pending
        })
        .await
    }
}

impl<T: Value> State<T> {
    fn is_random(&self) -> bool {
        0.0 < self.stalls && self.stalls < 1.0
    }

    #[inline]
    fn drive(&mut self, now: u64) -> Option<u64> {
        if !self.is_running {
            return None;
        }
        self.pins.ready.set((!self.rng.random_bool(self.stalls)).into());
        // An idle stream is drawn for less and less often, so that a lone word can meet a stall too.
        self.is_random().then(|| now + (now.saturating_sub(self.latest_offer) / 2).clamp(1, LONGEST_NAP))
    }

    /// Returns the cycle in which the takers' time is up, if nothing is offered until then.
    fn watch(&mut self, now: u64, rules: &Rules) -> Option<u64> {
        if self.takers == [0; 2] || in_reset() {
            self.wanted_since = None;
            return None;
        }
        let deadline = self.latest_offer.max(*self.wanted_since.get_or_insert(now)).checked_add(self.timeout)?;
        if now < deadline {
            return Some(deadline);
        }
        let (valid, clocks, words) = (self.pins.valid.port().name, self.timeout, self.received.len());
        let wait = match self.pins.last.filter(|_| self.takers[1] > 0) {
            Some(last) => format!("take_packet has {words} word(s), none with {}", last.port().name),
            None => format!("a take has {words} word(s) and waits for more"),
        };
        rules.broken(WORD_IN_TIME, format_args!("{valid} has been low for {clocks} clocks; {wait}"));
        None
    }

    /// Returns whether ready must be driven afresh.
    #[inline]
    fn hear(&mut self, event: Event<T>, now: u64, rules: &Rules) -> bool {
        self.latest_offer = now;
        match event {
            Event::Stall { .. } => {}
            Event::Transfer(beat) => {
                self.received.push_back((beat, beat.last));
                self.packet_words = if beat.last { 0 } else { self.packet_words + 1 };
                if self.takers[1] > 0 && self.packet_words >= self.longest_packet.max(1) {
                    rules.broken(PACKET_ENDS, format_args!("{} words have come, none with last", self.packet_words));
                }
                let count = self.received.len();
                let is_met = |(want, _): &mut (Want, Waker)| match *want {
                    Want::Beats(wanted) => wanted <= count,
                    Want::Packet => beat.last,
                };
                self.waiting.extract_if(.., is_met).for_each(|(_, waker)| waker.wake());
            }
            Event::Reset => {
                (self.is_running, self.resets) = (false, self.resets + 1);
                self.packet_words = 0;
                self.pins.ready.set(0);
                self.received.back_mut().into_iter().for_each(|(_, is_end)| *is_end = true);
                self.waiting.drain(..).for_each(|(_, waker)| waker.wake());
            }
            Event::Start => {
                self.is_running = true;
                return true;
            }
        }
        self.is_random()
    }
}
