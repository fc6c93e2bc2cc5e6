//! The tasks that have been woken, which hold the clock still until they have run.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Wake, Waker};

/// A fork's place in the table of forks, or [`SCENARIO`].
pub type TaskId = usize;

pub const SCENARIO: TaskId = usize::MAX;

#[derive(Default)]
pub struct Ready {
    /// The clock loop must look whether it is to return. That is so at least while any task is ready.
    is_interrupted: Cell<bool>,
    scenario: Cell<bool>,
    any_fork: Cell<bool>,
    forks: RefCell<Queue>,
    /// The task that is being polled, after the address of its waker.
    polled: Cell<(usize, TaskId)>,
    elsewhere: Arc<Elsewhere>,
}

#[derive(Default)]
struct Queue {
    order: VecDeque<TaskId>,
    holds: Vec<bool>,
}

/// Wakes from other threads.
#[derive(Default)]
struct Elsewhere {
    any: AtomicBool,
    tasks: Mutex<Vec<TaskId>>,
}

/// Whom a wait wakes. Naming a task saves the atomic counts that a `Waker` keeps.
#[derive(Clone)]
pub enum Sleeper {
    Task(TaskId),
    Other(Waker),
}

struct TaskWaker(TaskId, Arc<Elsewhere>);

impl Wake for TaskWaker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        let Self(task, elsewhere) = &**self;
        let is_here = super::if_running(|kernel| {
            Arc::ptr_eq(&kernel.ready.elsewhere, elsewhere).then(|| kernel.ready.wake(Sleeper::Task(*task)))
        });
        if is_here.flatten().is_none() {
            let mut tasks = elsewhere.tasks.lock().unwrap_or_else(PoisonError::into_inner);
            tasks.push(*task);
            elsewhere.any.store(true, Relaxed);
        }
    }
}

impl Ready {
    pub fn waker(&self, task: TaskId) -> Waker {
        Arc::new(TaskWaker(task, Arc::clone(&self.elsewhere))).into()
    }

    /// `task` is about to be polled with its own `waker`.
    #[inline]
    pub fn note_polled(&self, task: TaskId, waker: &Waker) {
        self.polled.set((waker.data().addr(), task));
    }

    #[inline]
    pub fn sleeper(&self, waker: &Waker) -> Sleeper {
        let (address, task) = self.polled.get();
        if waker.data().addr() == address { Sleeper::Task(task) } else { Sleeper::Other(waker.clone()) }
    }

    #[inline]
    pub fn wake(&self, sleeper: Sleeper) {
        match sleeper {
            Sleeper::Task(SCENARIO) => self.scenario.set(true),
            Sleeper::Task(fork) => self.queue(fork),
            Sleeper::Other(waker) => waker.wake(),
        }
        self.interrupt();
    }

    fn queue(&self, fork: TaskId) {
        let Queue { order, holds } = &mut *self.forks.borrow_mut();
        if holds.len() <= fork {
            holds.resize(fork + 1, false);
        }
        if !std::mem::replace(&mut holds[fork], true) {
            order.push_back(fork);
            self.any_fork.set(true);
        }
    }

    #[inline]
    pub fn interrupt(&self) {
        self.is_interrupted.set(true);
    }

    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.get()
    }

    /// Returns whether the loop is interrupted, by them or by anything else.
    #[inline]
    pub fn notice_other_threads(&self) -> bool {
        if self.elsewhere.any.load(Relaxed) {
            self.collect_from_elsewhere();
        }
        self.is_interrupted()
    }

    #[inline]
    pub fn any(&self) -> bool {
        self.scenario.get() || self.any_fork.get()
    }

    /// Whether it is the scenario's turn, which it must then take.
    #[inline]
    pub fn take_scenario(&self) -> bool {
        self.is_interrupted.set(self.any_fork.get());
        self.scenario.take()
    }

    /// The fork that has waited longest.
    #[inline]
    pub fn take_fork(&self) -> Option<TaskId> {
        if !self.any_fork.get() {
            return None;
        }
        let Queue { order, holds } = &mut *self.forks.borrow_mut();
        self.any_fork.set(order.len() > 1);
        order.pop_front().inspect(|fork| holds[*fork] = false)
    }

    #[cold]
    fn collect_from_elsewhere(&self) {
        let mut tasks = self.elsewhere.tasks.lock().unwrap_or_else(PoisonError::into_inner);
        self.elsewhere.any.store(false, Relaxed);
        tasks.drain(..).for_each(|task| self.wake(Sleeper::Task(task)));
    }
}
