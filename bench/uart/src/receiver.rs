//! Taking frames from a design.

use crate::format::Format;
use crate::monitor::Monitor;
use crate::pins::Line;
use crate::rules::{ALL_TAKEN, FRAME_IN_TIME};
use neckboard_core::check::at_end;
use neckboard_core::sim::timeout;
use neckboard_core::time::show;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Poll, Waker};
use std::time::Duration;
use verilator_sys::Output;

const TIMEOUT_FRAMES: u32 = 100;

/// Collects the frames on a design's TX. Clones share it.
#[derive(Clone)]
pub struct Receiver {
    state: Rc<RefCell<State>>,
    monitor: Monitor,
}

#[derive(Default)]
struct State {
    received: VecDeque<u16>,
    frames: u64,
    resets: u64,
    timeout: Option<Duration>,
    waiting: Vec<Waker>,
}

impl Receiver {
    /// Attaches to the design's TX: that pin, or what `uart_pins!` finds.
    #[track_caller]
    pub fn new(line: impl Into<Line<Output<bool>>>, format: Format) -> Self {
        let state = Rc::<RefCell<State>>::default();
        let [reset, told, ended] = [(); 3].map(|()| Rc::clone(&state));
        let monitor = Monitor::with_listener(line.into(), format, move || {
            let mut state = reset.borrow_mut();
            state.resets += 1;
            state.waiting.drain(..).for_each(Waker::wake);
        });
        let judge = monitor.on_transfer(move |frame| {
            let mut state = told.borrow_mut();
            state.received.push_back(frame.data);
            state.frames += 1;
            state.waiting.drain(..).for_each(Waker::wake);
        });
        at_end(move || {
            let received = &ended.borrow().received;
            if let Some(first) = received.front() {
                let left = received.len();
                judge.rules().broken(ALL_TAKEN, format_args!("nobody took {left} frame(s), first {first:#04x}"));
            }
        });
        Self { state, monitor }
    }

    /// Sets how long a `take` waits for each frame. At first that is as long as 100 frames last.
    pub fn timeout(&self, time: Duration) -> Self {
        self.state.borrow_mut().timeout = Some(time);
        self.clone()
    }

    /// The monitor that checks its line.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// Waits for `count` frames and takes their data. If a reset starts meanwhile, it returns the fewer that have come.
    pub async fn take(&self, count: usize) -> Vec<u16> {
        let resets = self.state.borrow().resets;
        loop {
            let (have, is_reset) = (self.state.borrow().received.len(), self.state.borrow().resets != resets);
            if have >= count || is_reset {
                return self.state.borrow_mut().received.drain(..count.min(have)).collect();
            }
            let patience = self.patience();
            if timeout(patience, self.news()).await.is_err() {
                let (time, wanted) = (show(patience), have + 1);
                self.monitor.rules().broken(FRAME_IN_TIME, format_args!("waited {time} for frame {wanted} of {count}"));
                self.news().await;
            }
        }
    }

    /// Like [`take`](Self::take), as bytes.
    ///
    /// # Panics
    /// If a frame has a ninth data bit that is set.
    pub async fn take_bytes(&self, count: usize) -> Vec<u8> {
        let byte = |word| u8::try_from(word).unwrap_or_else(|_| panic!("{word:#x} is no byte: use `take`"));
        self.take(count).await.into_iter().map(byte).collect()
    }

    /// Takes the data that has come so far, without waiting.
    pub fn take_received(&self) -> Vec<u16> {
        self.state.borrow_mut().received.drain(..).collect()
    }

    fn patience(&self) -> Duration {
        let format = self.monitor.present_format();
        let usual = Duration::from_secs_f64(f64::from(TIMEOUT_FRAMES * format.bits()) / format.baud as f64);
        self.state.borrow().timeout.unwrap_or(usual)
    }

    /// Waits for a frame or a reset.
    async fn news(&self) {
        let tally = |state: &State| state.frames + state.resets;
        let known = tally(&self.state.borrow());
        poll_fn(|context| {
            let mut state = self.state.borrow_mut();
            if tally(&state) != known {
                return Poll::Ready(());
            }
            if !state.waiting.iter().any(|waker| waker.will_wake(context.waker())) {
                state.waiting.push(context.waker().clone());
            }
            Poll::Pending
        })
        .await;
    }
}
