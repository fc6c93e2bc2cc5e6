//! Watching a line, for its own sake or for a receiver.

use crate::cover::Cover;
use crate::decoder::{Decoder, Frame, Progress};
use crate::format::Format;
use crate::pins::Line;
use crate::resets::Phase;
use crate::rules::{self, ALL_FINISHED, IDLE_IN_RESET};
use neckboard_core::check::{Rules, at_end, count, explain_failure};
use neckboard_core::sim::{Clock, Mailbox, Probe, Signal, group_waves, monitor};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use verilator_sys::Pin;

/// Checks a line's rules and reports its frames. It drives nothing. Clones share it.
///
/// | Rule | Says |
/// |---|---|
/// | `parity` | The parity bit is right |
/// | `stop_bit` | Each stop bit is high, and the last is not cut short |
/// | `bit_time` | Each edge is within the [`tolerance`](Self::tolerance) of a bit's beginning, and is alone there |
/// | `false_start` | A start bit lasts past its middle |
/// | `idle_in_reset` | The line is high from the second edge of a reset |
/// | `all_finished` | No frame is under way when the scenario ends |
/// | `frame_in_time` | A frame that a receiver waits for comes within its timeout |
/// | `all_taken` | A receiver has no frame left when the scenario ends |
/// | `all_sent` | Nor has a sender |
#[derive(Clone)]
pub struct Monitor(Rc<Watch>);

type Callback = Box<dyn FnMut(Frame)>;

struct Watch {
    name: &'static str,
    clock: Clock,
    rules: Rules,
    format: Cell<Format>,
    tolerance: Cell<f64>,
    decoder: RefCell<Option<Decoder>>,
    frames: Cell<u64>,
    /// With the cycle of its end.
    latest: Cell<Option<(Frame, u64)>>,
    callbacks: RefCell<Vec<Callback>>,
    cover: Cover,
    probe: Probe,
}

impl Monitor {
    /// Watches a pin into or out of the design, and takes its name.
    #[track_caller]
    pub fn new(pin: impl Pin<Value = bool>, format: Format) -> Self {
        Self::with_listener(pin.into(), format, || ())
    }

    #[track_caller]
    pub(crate) fn with_listener(
        Line { name, pin }: Line<impl Pin<Value = bool>>,
        format: Format,
        mut on_reset: impl FnMut() + 'static,
    ) -> Self {
        let watch = Rc::new(Watch {
            name,
            clock: Clock::current(),
            rules: Rules::new(name, &rules::ALL),
            format: Cell::new(format),
            tolerance: Cell::new(10.0),
            decoder: RefCell::default(),
            frames: Cell::new(0),
            latest: Cell::new(None),
            callbacks: RefCell::default(),
            cover: Cover::new(name, "received"),
            probe: Probe::text(name, "received"),
        });
        group_waves(name, &[pin.port()]);
        let [own, explained, ended] = [(); 3].map(|()| Rc::clone(&watch));
        let (mut phase, mut before) = (Phase::Running, true);
        monitor(&[pin.port()], move |now| {
            let level = pin.get();
            match phase.advance() {
                Phase::Running => own.step(now, level, std::mem::replace(&mut before, level) != level),
                Phase::FirstOfReset => {
                    before = true;
                    own.cover.reset(own.decoder.take().is_some());
                    own.probe.set_text(|| "-".into());
                    on_reset();
                    Some(now + 1)
                }
                Phase::LaterInReset => {
                    if !level {
                        own.rules.broken(IDLE_IN_RESET, format_args!("{} is low in reset", pin.port().name));
                    }
                    None
                }
            }
        });
        explain_failure(move || Some(format!("{name}: {}", explained.summary())));
        at_end(move || ended.end());
        Self(watch)
    }

    /// Changes the format, from the next frame on.
    pub fn format(&self, format: Format) -> Self {
        self.0.format.set(format);
        self.clone()
    }

    /// Sets how far an edge may be from its place, in percent of a bit. At first it is 10.
    ///
    /// Places count from the start bit's fall, so a baud rate that is 1% off uses 9% by the ninth bit. Less than one
    /// clock is always allowed.
    #[track_caller]
    pub fn tolerance(&self, percent: f64) -> Self {
        assert!((0.0..50.0).contains(&percent), "a tolerance is from 0 to below 50% of a bit, not {percent}");
        self.0.tolerance.set(percent);
        self.clone()
    }

    /// Calls `callback` with each frame from now on, when its last stop bit ends.
    pub fn on_transfer(&self, callback: impl FnMut(Frame) + 'static) -> Self {
        self.0.callbacks.borrow_mut().push(Box::new(callback));
        self.clone()
    }

    /// A new mailbox that gets each frame from now on.
    pub fn mailbox(&self) -> Mailbox<Frame> {
        let mailbox = Mailbox::new();
        let own = mailbox.clone();
        self.on_transfer(move |frame| _ = own.try_put(frame));
        mailbox
    }

    /// Stops checking the rule of that name.
    #[track_caller]
    pub fn waive(&self, rule: &str) -> Self {
        self.0.rules.waive(rule);
        self.clone()
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.0.rules
    }

    pub(crate) fn present_format(&self) -> Format {
        self.0.format.get()
    }
}

impl Watch {
    fn step(&self, now: u64, level: bool, is_edge: bool) -> Option<u64> {
        let progress = self.decoder.borrow_mut().as_mut().map(|decoder| decoder.step(now, level, is_edge, &self.rules));
        match progress {
            Some(Progress::Until(cycle)) => return Some(cycle),
            Some(Progress::Done) => self.decoder.take().into_iter().for_each(|decoder| self.report(&decoder)),
            Some(Progress::FalseStart) => *self.decoder.borrow_mut() = None,
            None => {}
        }
        (is_edge && !level).then(|| {
            let format = self.format.get();
            let decoder = Decoder::new(now, format, format.bit_ticks(self.name, self.clock), self.tolerance.get());
            self.decoder.borrow_mut().insert(decoder).next_look()
        })
    }

    fn report(&self, decoder: &Decoder) {
        let frame = decoder.frame;
        count(1);
        // A transmitter may take a clock to load its next word.
        let gap = self.latest.replace(Some((frame, decoder.end()))).map(|(_, end)| decoder.start > end + 1);
        self.frames.set(self.frames.get() + 1);
        self.cover.frame(frame.data, decoder.format, gap);
        self.probe.set_text(|| format!("#{} {frame}", self.frames.get()));
        tracing::info!(source = self.name, "received #{} {frame}", self.frames.get());
        self.callbacks.borrow_mut().iter_mut().for_each(|callback| callback(frame));
    }

    fn end(&self) {
        match self.decoder.take() {
            Some(decoder) if decoder.may_end(self.clock.cycle()) => self.report(&decoder),
            Some(Decoder { start, .. }) => {
                self.rules
                    .broken(ALL_FINISHED, format_args!("the scenario ended in a frame that began in cycle {start}"));
            }
            None => {}
        }
    }

    fn summary(&self) -> String {
        let mut line = self.latest.get().map_or("no frame received yet".into(), |(frame, end)| {
            format!("{} frame(s) received, the last by cycle {end}: {frame}", self.frames.get())
        });
        line.extend(self.decoder.borrow().as_ref().map(|decoder| format!("; one began in cycle {}", decoder.start)));
        line
    }
}
