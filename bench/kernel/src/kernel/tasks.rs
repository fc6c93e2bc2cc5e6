//! Gives the scenario and its forks their turns between the clock's edges.
//!
//! A general executor takes ten times as long over a turn as a small design does over a clock.

use super::Kernel;
use super::ready::{SCENARIO, Sleeper, TaskId};
use std::cell::RefCell;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

/// Tasks that wake each other this often within one cycle will never let it end.
const MOST_ROUNDS: u32 = 1_000_000;
/// After so many turns of forks, the scenario has one. Saved seeds depend on it.
const TURNS_IN_A_ROUND: usize = 61;

struct Fork {
    future: Pin<Box<dyn Future<Output = ()>>>,
    waker: Waker,
}

#[derive(Default)]
pub struct Forks {
    /// A place is empty while its fork runs, and once that has ended.
    places: RefCell<Vec<Option<Fork>>>,
    vacant: RefCell<Vec<TaskId>>,
}

impl Kernel {
    /// Returns the new task's waker.
    pub fn fork(&self, future: Pin<Box<dyn Future<Output = ()>>>) -> Waker {
        let mut places = self.forks.places.borrow_mut();
        let task = self.forks.vacant.borrow_mut().pop().unwrap_or_else(|| {
            places.push(None);
            places.len() - 1
        });
        let waker = self.ready.waker(task);
        places[task] = Some(Fork { future, waker: waker.clone() });
        self.ready.wake(Sleeper::Task(task));
        waker
    }

    /// Takes turns between the tasks, until none is ready, and the clock loop, until one is.
    pub fn run_scenario(&self, mut scenario: Pin<&mut dyn Future<Output = anyhow::Result<()>>>) {
        let waker = self.ready.waker(SCENARIO);
        self.ready.wake(Sleeper::Task(SCENARIO));
        let (mut last_moment, mut rounds) = (self.moment(), 0);
        while !self.failed() {
            if self.ready.take_scenario()
                && let Poll::Ready(result) = self.poll(SCENARIO, scenario.as_mut(), &waker)
            {
                return result.unwrap_or_else(|error| self.fail(format!("{error:#}")));
            }
            self.ready.notice_other_threads();
            self.run_until(|| self.ready.any());
            rounds = if std::mem::replace(&mut last_moment, self.moment()) == self.moment() { rounds + 1 } else { 0 };
            if rounds > MOST_ROUNDS {
                self.fail("hang: tasks keep waking each other and no time passes".into());
            }
            let turns = std::iter::from_fn(|| self.ready.take_fork().filter(|_| !self.failed()));
            turns.take(TURNS_IN_A_ROUND).for_each(|fork| self.give_turn(fork));
        }
    }

    #[inline(never)]
    fn give_turn(&self, task: TaskId) {
        let Some(mut fork) = self.forks.places.borrow_mut()[task].take() else { return };
        match self.poll(task, fork.future.as_mut(), &fork.waker) {
            Poll::Pending => self.forks.places.borrow_mut()[task] = Some(fork),
            Poll::Ready(()) => self.forks.vacant.borrow_mut().push(task),
        }
    }

    #[inline(always)]
    fn poll<T>(&self, task: TaskId, future: Pin<&mut dyn Future<Output = T>>, waker: &Waker) -> Poll<T> {
        self.ready.note_polled(task, waker);
        self.as_task(true, || future.poll(&mut Context::from_waker(waker)))
    }

    /// Drops those that are still running.
    pub fn end_forks(&self) {
        self.forks.vacant.take();
        drop(self.forks.places.take());
    }
}
