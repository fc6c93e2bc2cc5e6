//! Waiting in simulated time.

use crate::kernel::{self, Domain, Kernel, Sleeper, WakerKey};
use crate::time::{from_ps, to_ps};
use std::fmt;
use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

/// The count of the current clock's rising edges so far.
#[inline]
pub fn cycle() -> u64 {
    kernel::with(|kernel| {
        kernel.note_restless();
        kernel.domain().now()
    })
}

/// The simulated time.
pub fn now() -> Duration {
    kernel::with(|kernel| {
        kernel.note_restless();
        from_ps(kernel.time_ps())
    })
}

/// The current clock's frequency.
pub fn clock_hz() -> u64 {
    kernel::with(|kernel| kernel.domain().schedule.present().rate.hz)
}

/// Takes a waker back when its wait is dropped, as the loser of a timeout is.
struct Registration {
    /// With none, it is among the kernel's own timers.
    clock: Option<usize>,
    key: WakerKey,
}

impl Drop for Registration {
    fn drop(&mut self) {
        kernel::if_running(|kernel| {
            self.clock.map_or(&kernel.timers, |index| &kernel.domain_at(index).wakers).cancel(self.key)
        });
    }
}

/// Waits until `done`, which can only become true by the event that `register` asks the current clock for.
pub(super) async fn wait(
    done: impl Fn(&Kernel, &Domain) -> bool,
    register: impl Fn(&Kernel, &Domain, Sleeper) -> WakerKey,
) {
    let (index, mut registration) = (kernel::with(|kernel| kernel.current.get()), None);
    poll_fn(|context| {
        kernel::with(|kernel| {
            let domain = kernel.domain_at(index);
            if done(kernel, domain) {
                return Poll::Ready(());
            }
            drop(registration.replace(Registration {
                clock: Some(index),
                key: register(kernel, domain, kernel.ready.sleeper(context.waker())),
            }));
            Poll::Pending
        })
    })
    .await;
}

/// Waits for the kernel to end the wait that `register` asks for. The pins cannot tell, as they may not have settled.
pub(super) async fn wait_settled(register: impl Fn(&Kernel, &Domain, Sleeper) -> WakerKey) {
    let (index, mut registration) = (kernel::with(|kernel| kernel.current.get()), None::<Registration>);
    poll_fn(|context| {
        kernel::with(|kernel| {
            let domain = kernel.domain_at(index);
            match &registration {
                Some(Registration { key, .. }) if !domain.wakers.renew(*key, kernel.ready.sleeper(context.waker())) => {
                    return Poll::Ready(());
                }
                Some(_) => {}
                None => {
                    registration = Some(Registration {
                        clock: Some(index),
                        key: register(kernel, domain, kernel.ready.sleeper(context.waker())),
                    })
                }
            }
            Poll::Pending
        })
    })
    .await;
}

/// Waits for `count` rising edges: `repeat (count) @(posedge clk)`.
#[inline]
pub fn clocks(count: u64) -> impl Future<Output = ()> {
    Clocks { count, registration: None }
}

/// Written out, since the layers of an `async fn` would take as long as a small design's clock.
struct Clocks {
    count: u64,
    registration: Option<Registration>,
}

impl Future for Clocks {
    type Output = ();

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        if self.registration.is_none() { self.begin(context.waker()) } else { self.resume(context.waker()) }
    }
}

impl Clocks {
    #[inline(never)]
    fn begin(&mut self, waker: &Waker) -> Poll<()> {
        if self.count == 0 {
            return Poll::Ready(());
        }
        kernel::with(|kernel| {
            let domain = kernel.domain();
            let key = domain.wakers.at_cycle(domain.now().saturating_add(self.count), kernel.ready.sleeper(waker));
            // There was none, and so there is nothing to drop.
            std::mem::forget(self.registration.replace(Registration { clock: Some(domain.index), key }));
        });
        Poll::Pending
    }

    #[inline(never)]
    fn resume(&mut self, waker: &Waker) -> Poll<()> {
        let Some(Registration { clock: Some(index), key: (due, _) }) = self.registration else {
            return Poll::Ready(());
        };
        kernel::with(|kernel| {
            let domain = kernel.domain_at(index);
            if domain.wakers.next_timer() <= due || kernel.begun(domain) < due {
                return self.wait_on(kernel, domain, due, waker);
            }
            // It has fired, and so there is nothing to take back.
            std::mem::forget(self.registration.take());
            Poll::Ready(())
        })
    }

    /// Something else has woken its task.
    #[inline(never)]
    fn wait_on(&mut self, kernel: &Kernel, domain: &Domain, due: u64, waker: &Waker) -> Poll<()> {
        self.registration = (kernel.begun(domain) < due).then(|| Registration {
            clock: Some(domain.index),
            key: domain.wakers.at_cycle(due, kernel.ready.sleeper(waker)),
        });
        if self.registration.is_none() { Poll::Ready(()) } else { Poll::Pending }
    }
}

/// Waits, within this cycle, until the outputs are what its rising edge will sample.
///
/// Inputs that are set afterwards still reach that edge, but not the fall before it.
pub async fn settled() {
    wait_settled(|_, domain, sleeper| domain.wakers.on_settling(sleeper)).await;
}

/// Waits for `time`, rounded up to whole clocks: `#time`.
///
/// If the clock is only watched, or stops or changes rate meanwhile, it waits for exactly that time.
pub async fn delay(time: Duration) {
    let (due_ps, due_cycle, retimings) = kernel::with(|kernel| {
        let (domain, due_ps) = (kernel.domain(), kernel.time_ps() + to_ps(time));
        let stretch = domain.schedule.present();
        let due_cycle = match kernel.is_at_start(domain) || time.is_zero() {
            true => domain.now() + stretch.rate.cycles_covering(time),
            false => stretch.cycle_from(due_ps).max(domain.now() + 1),
        };
        (due_ps, due_cycle, (domain.running.get() && domain.next_hz.get().is_none()).then_some(domain.retimings.get()))
    });
    let is_steady = |domain: &Domain| retimings == Some(domain.retimings.get());
    wait(
        |kernel, domain| time.is_zero() || !is_steady(domain) || kernel.begun(domain) >= due_cycle,
        |_, domain, sleeper| domain.wakers.at_cycle(due_cycle, sleeper),
    )
    .await;

    let mut registration = None;
    poll_fn(|context| {
        kernel::with(|kernel| {
            if is_steady(kernel.domain()) || kernel.time_ps() >= due_ps {
                return Poll::Ready(());
            }
            drop(registration.replace(Registration {
                clock: None,
                key: kernel.wake_at(due_ps, kernel.ready.sleeper(context.waker())),
            }));
            Poll::Pending
        })
    })
    .await;
}

/// Waits until `condition` holds for what an edge samples: `wait (condition)`.
///
/// It wakes on every clock. For a condition on one pin, [`Signal::until`](super::Signal::until) is
/// much faster.
pub async fn until(mut condition: impl FnMut() -> bool) {
    let is_late =
        kernel::with(|kernel| kernel.dut.top().description().ports.iter().any(|port| kernel.settles_late(port)));
    loop {
        if is_late {
            settled().await;
        }
        if condition() {
            return;
        }
        clocks(1).await;
    }
}

/// A [`timeout`] ran out.
#[derive(Debug)]
pub struct TimedOut {
    after: Duration,
    place: &'static std::panic::Location<'static>,
}

impl fmt::Display for TimedOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "timed out after {:?} at {}", self.after, self.place)
    }
}

impl std::error::Error for TimedOut {}

/// Gives `future` this much simulated time. If both end on one clock, the future wins.
#[track_caller]
pub fn timeout<T>(time: Duration, future: impl Future<Output = T>) -> impl Future<Output = Result<T, TimedOut>> {
    let place = std::panic::Location::caller();
    async move {
        tokio::select! {
            biased;
            value = future => Ok(value),
            () = delay(time) => Err(TimedOut { after: time, place }),
        }
    }
}
