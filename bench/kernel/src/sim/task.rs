//! Forking tasks and joining them.

use super::clock::Clock;
use crate::kernel;
use anyhow::Result;
use std::future::{Future, poll_fn};
use std::panic::resume_unwind;
use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Wake, Waker};

#[derive(Debug, Default)]
struct Flag(AtomicBool);

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

/// Runs the clocks until `future` is done, for code that cannot await. Monitors and drivers go on; other tasks stand still.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let woken = Arc::new(Flag::default());
    let waker = Waker::from(Arc::clone(&woken));
    let mut future = pin!(future);
    loop {
        woken.0.store(false, Relaxed);
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return value;
        }
        run_until_woken(&woken);
    }
}

fn run_until_woken(woken: &Flag) {
    kernel::with(|kernel| {
        // It stays so until the scenario's next turn, so the loop will look at the flag.
        kernel.ready.interrupt();
        kernel.as_task(false, || kernel.within(0, || kernel.run_until(|| woken.0.load(Relaxed))));
        if kernel.failed() {
            // A blocking caller might retry for ever, so leave it the way a panic would.
            resume_unwind(Box::new(()));
        }
    });
}

/// A forked task. Await it for its result; dropping it lets it run on.
#[derive(Debug)]
pub struct Task<T> {
    handover: Arc<Handover<T>>,
    waker: Waker,
}

#[derive(Debug)]
struct Handover<T> {
    is_cancelled: AtomicBool,
    /// The result, and who waits for it.
    ending: Mutex<(Option<T>, Option<Waker>)>,
}

impl<T> Handover<T> {
    fn ending(&self) -> MutexGuard<'_, (Option<T>, Option<Waker>)> {
        self.ending.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn end(&self, result: Result<T>) {
        match result {
            Ok(value) => {
                let (_, joiner) = std::mem::replace(&mut *self.ending(), (Some(value), None));
                joiner.into_iter().for_each(Waker::wake);
            }
            Err(error) => kernel::with(|kernel| kernel.fail(format!("{error:#}"))),
        }
    }
}

impl<T> Task<T> {
    /// Ends it at its next wait: `disable`.
    pub fn cancel(self) {
        self.handover.is_cancelled.store(true, Relaxed);
        self.waker.wake();
    }
}

impl<T> Future for Task<T> {
    type Output = T;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        let (value, joiner) = &mut *self.handover.ending();
        *joiner = Some(context.waker().clone());
        value.take().map_or(Poll::Pending, Poll::Ready)
    }
}

/// Starts `future` in this cycle and goes on: `fork … join_none`.
///
/// If it returns an error or panics, the scenario fails. It ends with the scenario, and is on the current clock. To run futures
/// that borrow the environment side by side, use `join!`.
pub fn fork<T: 'static>(future: impl Future<Output = Result<T>> + 'static) -> Task<T> {
    let handover = Arc::new(Handover { is_cancelled: false.into(), ending: Mutex::new((None, None)) });
    let (own, future) = (Arc::clone(&handover), Clock::current().run(future));
    let task = async move {
        let mut future = pin!(future);
        poll_fn(|context| match own.is_cancelled.load(Relaxed) {
            true => Poll::Ready(()),
            false => future.as_mut().poll(context).map(|result| own.end(result)),
        })
        .await;
    };
    Task { handover, waker: kernel::with(|kernel| kernel.fork(Box::pin(task))) }
}

/// For the body of an `#[inline(never)]` function that many scenarios await. An `async fn` would be compiled again in
/// each of their modules.
pub(crate) fn compiled_once<'a, T>(future: impl Future<Output = T> + 'a) -> Pin<Box<dyn Future<Output = T> + 'a>> {
    Box::pin(future)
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
