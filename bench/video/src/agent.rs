//! The video agent, as scenarios use it.

use super::mode::Mode;
use super::raster::{Disturbance, Disturbances, Raster, VideoPins};
use neckboard_core::rng;
use neckboard_core::sim::{Alarm, Clock, Drive, Pulse, driver};
use std::cell::{OnceCell, RefCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Poll, Waker};
use verilator_sys::Input;

/// A count of lines or fields so far.
type Counter = fn(&Raster) -> u64;

#[derive(Default)]
struct State {
    connection: OnceCell<(VideoPins, Alarm, Clock)>,
    raster: RefCell<Option<Raster>>,
    disturbances: Disturbances,
    waiting: RefCell<Vec<(Counter, u64, Waker)>>,
}

/// Drives sync, flyback and clamp pulses. Clones share it.
///
/// It keeps time in fractions of a clock, so its line rate is exact on average.
#[derive(Clone, Default)]
pub struct Video(Rc<State>);

impl Video {
    /// Attaches it to a design: `video.connect(|video| video.hsync = Some(pins.hsync_i))`.
    pub fn connect(&self, assign: impl FnOnce(&mut VideoPins)) {
        let mut pins = VideoPins::default();
        assign(&mut pins);
        let state = Rc::clone(&self.0);
        let alarm = driver(&[], move |now| {
            let mut raster = state.raster.borrow_mut();
            let raster = raster.as_mut()?;
            let next = raster.play(now);
            for (.., waker) in state.waiting.borrow_mut().extract_if(.., |(counter, due, _)| counter(raster) >= *due) {
                waker.wake();
            }
            Some(next)
        });
        assert!(
            self.0.connection.set((pins, alarm, Clock::current())).is_ok(),
            "this video agent is connected already"
        );
    }

    /// Whether the design has video pins.
    pub fn is_connected(&self) -> bool {
        self.0.connection.get().is_some()
    }

    /// Whether it has been started, and not stopped since.
    pub fn is_running(&self) -> bool {
        self.0.raster.borrow().is_some()
    }

    /// Starts afresh in `mode`: a line on the next clock, and a field two lines later.
    #[track_caller]
    pub fn start(&self, mode: Mode) {
        let (pins, alarm, clock) =
            self.0.connection.get().expect("this design has no video pins: call `video.connect` when it is connected");
        let mut raster = Raster::new(*pins, self.0.disturbances.clone(), *clock, rng(), mode);
        if let Some(old) = self.0.raster.take() {
            (raster.lines, raster.fields) = (old.lines, old.fields);
        }
        self.0.raster.replace(Some(raster));
        alarm.set(clock.cycle());
    }

    /// Leaves every pin at its idle level.
    pub fn stop(&self) {
        self.0.raster.take().iter().for_each(Raster::go_idle);
    }

    #[track_caller]
    fn with_raster<T>(&self, action: impl FnOnce(&mut Raster) -> T) -> T {
        action(self.0.raster.borrow_mut().as_mut().expect("the video is not running: call `video.start` first"))
    }

    /// Changes to `mode` from the next line, with no break in phase.
    #[track_caller]
    pub fn retune(&self, mode: Mode) {
        self.with_raster(|raster| raster.retune(mode));
    }

    /// Leaves HSYNC out of the next `lines` lines. The other pulses go on.
    #[track_caller]
    pub fn drop_sync(&self, lines: u32) {
        self.with_raster(|raster| raster.dropped_lines = lines);
    }

    /// Upsets one of its pins and leaves the others alone. That lasts through changes of mode.
    pub fn disturb(&self, pin: Input<bool>, disturbance: Disturbance) {
        self.0.disturbances.set(pin, disturbance);
        if matches!(disturbance, Disturbance::Absent | Disturbance::Stuck) {
            let idle = self.0.raster.borrow_mut().as_mut().is_some_and(|raster| raster.let_go(pin));
            pin.set(idle != (disturbance == Disturbance::Stuck));
        }
    }

    /// Holds every pin as it is for so many clocks, and then goes on from there.
    #[track_caller]
    pub fn freeze(&self, clocks: u32) {
        self.with_raster(|raster| raster.freeze(clocks));
    }

    pub(crate) fn pins(&self) -> VideoPins {
        self.0.connection.get().map(|(pins, ..)| *pins).unwrap_or_default()
    }

    async fn wait(&self, counter: Counter, count: u64) {
        let due = self.with_raster(|raster| counter(raster)) + count;
        let mut registered = false;
        poll_fn(|context| {
            if self.with_raster(|raster| counter(raster)) >= due {
                return Poll::Ready(());
            }
            if !std::mem::replace(&mut registered, true) {
                self.0.waiting.borrow_mut().push((counter, due, context.waker().clone()));
            }
            Poll::Pending
        })
        .await;
    }

    /// Waits until `count` more lines have started.
    pub async fn lines(&self, count: u64) {
        self.wait(|raster| raster.lines, count).await;
    }

    /// Waits for the start of the line in which the `count`th next field starts.
    pub async fn fields(&self, count: u64) {
        self.wait(|raster| raster.fields, count).await;
    }

    /// How many lines a pulse reached into: its length in lines, rounded up.
    pub fn lines_in(&self, pulse: Pulse) -> u64 {
        // One clock of rounding must not make a pulse of whole lines seem longer.
        let clocks = pulse.clocks().saturating_sub(1) as f64;
        self.with_raster(|raster| (clocks * raster.mode.line_hz / raster.clock.rate().hz() as f64).ceil() as u64)
    }
}
