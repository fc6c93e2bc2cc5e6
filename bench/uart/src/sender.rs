//! Sending frames to a design.

use crate::cover::Cover;
use crate::format::{Format, Parity};
use crate::pins::Line;
use crate::resets::Phase;
use crate::rules::{self, ALL_SENT};
use crate::symbol::{Fault, Symbol};
use neckboard_core::check::{Covergroup, Point, Rules, at_end, explain_failure, warn};
use neckboard_core::rng;
use neckboard_core::sim::{Alarm, Clock, Drive, Mailbox, Probe, Signal, cycle, driver, group_waves, in_reset, monitor};
use neckboard_core::time::{Ticks, cycle_at, ticks_at};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use verilator_sys::{Input, Pin};

/// Drives a design's RX. Clones share it.
///
/// Each call queues its frames at once, with the format and baud error of that moment, and ends with the last stop
/// bit. A reset drops all that is queued, with a warning, so each call returns how many of its frames were sent whole.
/// Frames that are queued during a reset wait for its end.
#[derive(Clone)]
pub struct Sender {
    state: Rc<RefCell<State>>,
    alarm: Alarm,
}

struct State {
    line: Line<Input<bool>>,
    clock: Clock,
    rules: Rules,
    format: Format,
    baud_error: f64,
    gaps: f64,
    rng: ChaCha8Rng,
    /// The first stays until it is over.
    queue: VecDeque<Queued>,
    calls: VecDeque<Call>,
    /// What is left of the first, once it has begun.
    levels: Option<VecDeque<(bool, Ticks)>>,
    /// When the present level ends. It keeps the fraction of a clock, so that rounding never adds up.
    time: Ticks,
    is_running: bool,
    /// Nothing has been sent since it was attached, or since a reset.
    is_fresh: bool,
    /// The line was low when it was attached, and there has been no reset since.
    was_left_low: bool,
    begun: u64,
    latest: Option<(Symbol, u64)>,
    cover: Cover,
    kinds: Point,
    probe: Probe,
}

#[derive(Clone, Copy)]
struct Queued {
    symbol: Symbol,
    format: Format,
    baud_error: f64,
}

struct Call {
    symbols: usize,
    sent: usize,
    done: Mailbox<usize>,
}

/// Boxed, so that its type does not depend on what the words were borrowed from.
type Done = std::pin::Pin<Box<dyn Future<Output = usize>>>;

impl Sender {
    /// Attaches to the design's RX: that pin, or what `uart_pins!` finds.
    ///
    /// Until then the line is not idle. So do it in the design's `connect`, or reset the design afterwards.
    pub fn new(line: impl Into<Line<Input<bool>>>, format: Format) -> Self {
        let line: Line<_> = line.into();
        // At power-up, a reset may be about to start.
        let (name, is_running) = (line.name, cycle() > 0 && !in_reset());
        let state = Rc::new(RefCell::new(State {
            line,
            clock: Clock::current(),
            rules: Rules::new(name, &rules::ALL),
            format,
            baud_error: 0.0,
            gaps: 0.0,
            rng: rng(),
            queue: VecDeque::new(),
            calls: VecDeque::new(),
            levels: None,
            time: 0,
            is_running,
            is_fresh: true,
            was_left_low: is_running && !line.pin.get(),
            begun: 0,
            latest: None,
            cover: Cover::new(name, "sent"),
            kinds: Covergroup::new(name).point("sent").named(Symbol::KINDS),
            probe: Probe::text(name, "sent"),
        }));
        line.pin.set(true);
        group_waves(name, &[verilator_sys::Pin::port(line.pin)]);
        let [driven, told, explained, ended] = [(); 4].map(|()| Rc::clone(&state));
        let alarm = driver(&[], move |now| driven.borrow_mut().drive(now));
        let (own_alarm, mut phase) = (alarm.clone(), Phase::Running);
        monitor(&[], move |now| {
            let mut state = told.borrow_mut();
            match phase.advance() {
                Phase::FirstOfReset => state.reset(),
                Phase::Running if !state.is_running => {
                    state.is_running = true;
                    own_alarm.set(now + 1);
                }
                _ => {}
            }
            None
        });
        explain_failure(move || {
            let State { latest, begun, .. } = *explained.borrow();
            latest
                .map(|(symbol, cycle)| format!("{name}: {begun} frame(s) sent, the last from cycle {cycle}: {symbol}"))
        });
        at_end(move || {
            let State { queue, rules, .. } = &*ended.borrow();
            if let Some(Queued { symbol, .. }) = queue.front() {
                rules.broken(ALL_SENT, format_args!("{} frame(s) were never sent whole, first {symbol}", queue.len()));
            }
        });
        Self { state, alarm }
    }

    /// Changes the format.
    pub fn format(&self, format: Format) -> Self {
        self.state.borrow_mut().format = format;
        self.clone()
    }

    /// Sets the chance, from 0 to 1, that the line idles before a frame. It then does for up to a frame's time.
    #[track_caller]
    pub fn gaps(&self, chance: f64) -> Self {
        assert!((0.0..=1.0).contains(&chance), "the chance of a gap is from 0 to 1, not {chance}");
        self.state.borrow_mut().gaps = chance;
        self.clone()
    }

    /// Makes it send too fast by so many percent, from -50 to 50, or too slowly if that is negative.
    #[track_caller]
    pub fn baud_error(&self, percent: f64) -> Self {
        assert!((-50.0..=50.0).contains(&percent), "a baud error is from -50 to 50%, not {percent}");
        self.state.borrow_mut().baud_error = percent;
        self.clone()
    }

    /// Stops checking the rule of that name. A sender has only `all_sent`.
    #[track_caller]
    pub fn waive(&self, rule: &str) -> Self {
        let state = self.state.borrow();
        assert!(rule == ALL_SENT, "{}: a sender has no rule {rule}; it has {ALL_SENT}", state.line.name);
        state.rules.waive(rule);
        self.clone()
    }

    /// Sends one frame.
    #[track_caller]
    pub fn send(&self, word: u16) -> impl Future<Output = usize> + use<> {
        self.send_all(&[word])
    }

    /// Sends a frame for each word.
    ///
    /// # Panics
    /// If a word has more bits than a frame.
    #[track_caller]
    pub fn send_all(&self, words: &[u16]) -> impl Future<Output = usize> + use<> {
        self.queue(words.iter().map(|word| Symbol::Frame(*word, None)).collect())
    }

    /// Sends a frame for each byte.
    #[track_caller]
    pub fn send_bytes(&self, bytes: &[u8]) -> impl Future<Output = usize> + use<> {
        self.queue(bytes.iter().map(|byte| Symbol::Frame((*byte).into(), None)).collect())
    }

    /// Sends one frame with a fault.
    ///
    /// # Panics
    /// If that is [`Fault::Parity`] and the format has none.
    #[track_caller]
    pub fn send_faulty(&self, word: u16, fault: Fault) -> impl Future<Output = usize> + use<> {
        self.queue(vec![Symbol::Frame(word, Some(fault))])
    }

    /// Holds the line low for so many bits, at least a whole frame's, and then high for the stop bits.
    #[track_caller]
    pub fn send_break(&self, bits: u32) -> impl Future<Output = usize> + use<> {
        let least = self.state.borrow().format.bits();
        assert!(bits >= least, "a break lasts at least a frame of {least} bits, not {bits}");
        self.queue(vec![Symbol::Break(bits)])
    }

    /// Pulls the line low for less than 50 percent of a bit, but at least a clock, and then idles for a bit.
    #[track_caller]
    pub fn send_glitch(&self, percent: f64) -> impl Future<Output = usize> + use<> {
        assert!(0.0 < percent && percent < 50.0, "a glitch lasts between 0 and 50% of a bit, not {percent}");
        self.queue(vec![Symbol::Glitch(percent)])
    }

    #[track_caller]
    fn queue(&self, symbols: Vec<Symbol>) -> Done {
        let (mut state, done) = (self.state.borrow_mut(), Mailbox::new());
        let State { format, baud_error, line: Line { name, .. }, .. } = *state;
        for symbol in &symbols {
            if let Symbol::Frame(word, fault) = *symbol {
                assert!(word <= format.all_ones(), "{name}: {word:#x} has more than {} bits", format.data_bits);
                assert!(
                    fault != Some(Fault::Parity) || format.parity != Parity::None,
                    "{name}: there is no parity bit"
                );
            }
        }
        let call = Call { symbols: symbols.len(), sent: 0, done: done.clone() };
        if symbols.is_empty() {
            call.end();
        } else {
            state.queue.extend(symbols.into_iter().map(|symbol| Queued { symbol, format, baud_error }));
            state.calls.push_back(call);
            self.alarm.set(0);
        }
        Box::pin(async move { done.get().await })
    }
}

impl Call {
    fn end(self) {
        _ = self.done.try_put(self.sent);
    }
}

impl State {
    fn drive(&mut self, now: u64) -> Option<u64> {
        while self.is_running && cycle_at(self.time) <= now {
            match self.levels.as_mut().map(VecDeque::pop_front) {
                Some(Some((level, ticks))) => {
                    self.line.pin.set(level);
                    self.time += ticks;
                }
                Some(None) => self.finish(),
                None => self.begin(*self.queue.front()?, now),
            }
        }
        self.is_running.then(|| cycle_at(self.time))
    }

    fn begin(&mut self, Queued { symbol, format, baud_error }: Queued, now: u64) {
        let Line { name, pin } = self.line;
        if std::mem::take(&mut self.was_left_low) {
            let pin = pin.port().name;
            warn(format!(
                "{name}: {pin} was low until its sender was attached: do that in `connect`, or reset afterwards"
            ));
        }
        let bit = (format.bit_ticks(name, self.clock) as f64 / (1.0 + baud_error / 100.0)).round() as Ticks;
        let was_idle = cycle_at(self.time) < now;
        if was_idle {
            self.time = ticks_at(now);
        }
        // A receiver must see the line idle before its first start bit.
        let is_first = std::mem::take(&mut self.is_fresh);
        let mut gap = if is_first { bit } else { 0 };
        if self.rng.random_bool(self.gaps) {
            gap += self.rng.random_range(1..=u64::from(format.bits()) * bit);
        }
        self.time += gap;
        self.levels = Some(symbol.levels(format, bit).into());
        (self.begun, self.latest) = (self.begun + 1, Some((symbol, cycle_at(self.time))));
        self.probe.set_text(|| format!("#{} {symbol}", self.begun));
        tracing::info!(source = self.line.name, "sending #{} {symbol}", self.begun);
        if let Symbol::Frame(data, _) = symbol {
            self.cover.frame(data, format, (!is_first).then_some(was_idle || gap > 0));
        }
    }

    fn finish(&mut self) {
        self.levels = None;
        self.queue.pop_front().into_iter().for_each(|queued| self.kinds.sample(queued.symbol.kind()));
        self.calls[0].sent += 1;
        self.calls.pop_front_if(|call| call.sent == call.symbols).into_iter().for_each(Call::end);
    }

    /// A monitor calls this, so that the line is idle at the very first edge of the reset.
    fn reset(&mut self) {
        if !std::mem::take(&mut self.is_running) {
            return;
        }
        (self.time, self.is_fresh, self.was_left_low) = (0, true, false);
        self.line.pin.set(true);
        self.cover.reset(self.levels.take().is_some());
        self.probe.set_text(|| "-".into());
        if !self.queue.is_empty() {
            warn(format!("{}: a reset dropped {} frame(s) that were not sent yet", self.line.name, self.queue.len()));
        }
        self.queue.clear();
        self.calls.drain(..).for_each(Call::end);
    }
}
