//! Taking a stream from a design.

use crate::beat::Beat;
use crate::monitor::{Event, Monitor, is_running};
use crate::pins::Pins;
use crate::rules::ALL_TAKEN;
use neckboard_core::check::at_end;
use neckboard_core::rng;
use neckboard_core::sim::{Alarm, Drive, driver};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Poll, Waker};
use verilator_sys::{Input, Output, Value};

/// The longest that random back-pressure stays as it is while nothing is offered.
const LONGEST_NAP: u64 = 64;

/// Takes a stream out of a design, and keeps the words until they are asked for. Clones share it.
///
/// Ready is low in reset. A reset keeps the words that have come, and ends each `take` that is waiting.
#[derive(Clone)]
pub struct Sink<T> {
    state: Rc<RefCell<State<T>>>,
    alarm: Alarm,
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
        }));
        let [driven, told, ended] = [(); 3].map(|()| Rc::clone(&state));
        let alarm = driver(&[], move |now| driven.borrow_mut().drive(now));
        let own_alarm = alarm.clone();
        let monitor = Monitor::with_listener(pins, move |event, now| {
            if told.borrow_mut().hear(event, now) {
                own_alarm.set(now + 1);
            }
        });
        let judge = monitor.clone();
        at_end(move || {
            let left: Vec<_> = ended.borrow().received.iter().map(|(beat, _)| *beat).chain(judge.stalled()).collect();
            if let Some(first) = left.first() {
                let left = left.len();
                judge.rules().broken(ALL_TAKEN, format_args!("nobody took {left} word(s), first {first:x?} (hex)"));
            }
        });
        Self { state, alarm, monitor }
    }

    /// Sets the chance, from 0 to 1, that ready is low in a cycle.
    #[track_caller]
    pub fn stalls(&self, chance: f64) -> Self {
        assert!((0.0..=1.0).contains(&chance), "the chance of a stall is from 0 to 1, not {chance}");
        self.state.borrow_mut().stalls = chance;
        self.alarm.set(0);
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
        let resets = self.state.borrow().resets;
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

    /// Returns whether ready must be driven afresh.
    #[inline]
    fn hear(&mut self, event: Event<T>, now: u64) -> bool {
        self.latest_offer = now;
        match event {
            Event::Stall => {}
            Event::Transfer(beat) => {
                self.received.push_back((beat, beat.last));
                let count = self.received.len();
                let is_met = |(want, _): &mut (Want, Waker)| match *want {
                    Want::Beats(wanted) => wanted <= count,
                    Want::Packet => beat.last,
                };
                self.waiting.extract_if(.., is_met).for_each(|(_, waker)| waker.wake());
            }
            Event::Reset => {
                (self.is_running, self.resets) = (false, self.resets + 1);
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
