//! Tasks on tokio, and the count of those that are ready, which holds the clock still.

use super::clock::Clock;
use crate::kernel;
use anyhow::Result;
use std::cell::RefCell;
use std::future::{Future, poll_fn};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Once, OnceLock};
use std::task::{Context, Poll, Wake, Waker};
use tokio::task::JoinHandle;

thread_local! {
    /// How many tasks have been woken and not yet polled.
    static READY: Arc<AtomicUsize> = Arc::default();
    /// `Some` while a simulation runs: the message of its last panic.
    static PANIC: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub(crate) fn ready_count() -> Arc<AtomicUsize> {
    READY.with(Arc::clone)
}

/// Stands between a task and tokio's waker, so that a wake from any source is counted.
struct Readiness {
    ready: AtomicBool,
    count: Arc<AtomicUsize>,
    tokio: OnceLock<Waker>,
}

impl Readiness {
    fn set(&self, ready: bool) {
        match (self.ready.swap(ready, Relaxed), ready) {
            (false, true) => self.count.fetch_add(1, Relaxed),
            (true, false) => self.count.fetch_sub(1, Relaxed),
            _ => 0,
        };
    }
}

impl Wake for Readiness {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        self.set(true);
        self.tokio.get().into_iter().for_each(Waker::wake_by_ref);
    }
}

/// Takes a task that has ended out of the count for good.
struct Counted(Arc<Readiness>);

impl Drop for Counted {
    fn drop(&mut self) {
        if self.0.ready.swap(true, Relaxed) {
            self.0.count.fetch_sub(1, Relaxed);
        }
    }
}

/// Makes `future` a task of the simulation. An error or a panic in it fails the scenario.
pub(crate) fn supervised<T>(future: impl Future<Output = Result<T>>) -> impl Future<Output = Option<T>> {
    let counted = Counted(Arc::new(Readiness { ready: false.into(), count: ready_count(), tokio: OnceLock::new() }));
    counted.0.set(true);
    async move {
        let counted = counted;
        let waker = Waker::from(Arc::clone(&counted.0));
        // tokio's fairness budget would put a task off until after the clock had moved.
        let mut future = pin!(tokio::task::unconstrained(future));
        poll_fn(|context| {
            counted.0.tokio.get_or_init(|| context.waker().clone());
            counted.0.set(false);
            let mut turn = || future.as_mut().poll(&mut Context::from_waker(&waker));
            match guarded(|| kernel::with(|kernel| kernel.as_task(true, &mut turn))) {
                Some(Poll::Pending) => Poll::Pending,
                Some(Poll::Ready(Ok(value))) => Poll::Ready(Some(value)),
                Some(Poll::Ready(Err(error))) => {
                    kernel::with(|kernel| kernel.fail(format!("{error:#}")));
                    Poll::Ready(None)
                }
                None => Poll::Ready(None),
            }
        })
        .await
    }
}

/// Turns a panic in `action` into the scenario's failure, instead of a message on standard error.
pub(crate) fn guarded<T>(action: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let others = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if PANIC.with_borrow(Option::is_none) {
                return others(panic);
            }
            let place = panic.location().map(ToString::to_string).unwrap_or_default();
            PANIC.set(Some(format!("panic at {place}: {}", panic.payload_as_str().unwrap_or("no message"))));
        }));
    });
    let outer = PANIC.replace(Some(String::new()));
    let result = catch_unwind(AssertUnwindSafe(action));
    let message = PANIC.replace(outer).unwrap_or_default();
    result.map_err(|_| kernel::with(|kernel| kernel.fail(message))).ok()
}

/// Runs the clocks until `future` is done, for code that cannot await. Monitors and drivers go on; other tasks stand still.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let woken = Arc::new(Readiness { ready: false.into(), count: Arc::default(), tokio: OnceLock::new() });
    let waker = Waker::from(Arc::clone(&woken));
    let mut future = pin!(future);
    loop {
        woken.set(false);
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return value;
        }
        let failed = kernel::with(|kernel| {
            kernel.as_task(false, || kernel.within(0, || kernel.run_until(|| woken.ready.load(Relaxed))));
            kernel.failed()
        });
        if failed {
            // A blocking caller might retry for ever, so leave it the way a panic would.
            resume_unwind(Box::new(()));
        }
    }
}

/// A forked task. Await it for its result; dropping it lets it run on.
#[derive(Debug)]
pub struct Task<T>(JoinHandle<Option<T>>);

impl<T> Task<T> {
    /// Ends it at its next wait: `disable`.
    pub fn cancel(self) {
        self.0.abort();
    }
}

impl<T> Future for Task<T> {
    type Output = T;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        match Pin::new(&mut self.0).poll(context) {
            Poll::Ready(Ok(Some(value))) => Poll::Ready(value),
            // A task that gave no value has failed the scenario.
            _ => Poll::Pending,
        }
    }
}

/// Starts `future` in this cycle and goes on: `fork … join_none`.
///
/// If it returns an error or panics, the scenario fails. It ends with the scenario, and is on the current clock. To run futures
/// that borrow the environment side by side, use `join!`.
pub fn fork<T: 'static>(future: impl Future<Output = Result<T>> + 'static) -> Task<T> {
    Task(tokio::task::spawn_local(supervised(Clock::current().run(future))))
}

/// Waits for every task: `fork … join`.
pub async fn join_all<T>(tasks: impl IntoIterator<Item = Task<T>>) -> Vec<T> {
    // Collected first, so that an iterator which forks starts them all together.
    let tasks: Vec<Task<T>> = tasks.into_iter().collect();
    let mut values = Vec::new();
    for task in tasks {
        values.push(task.await);
    }
    values
}

/// Waits for the first task to end and takes it out; the others run on: `fork … join_any`.
pub async fn join_any<T>(tasks: &mut Vec<Task<T>>) -> T {
    poll_fn(|context| {
        for index in 0..tasks.len() {
            if let Poll::Ready(value) = Pin::new(&mut tasks[index]).poll(context) {
                tasks.remove(index);
                return Poll::Ready(value);
            }
        }
        Poll::Pending
    })
    .await
}
