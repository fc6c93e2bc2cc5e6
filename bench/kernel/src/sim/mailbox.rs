//! Queues between tasks, and from monitors to tasks.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use tokio::sync::Notify;

/// A first-in, first-out queue, like SystemVerilog's `mailbox`. Clones share it.
#[derive(Debug)]
pub struct Mailbox<T>(Rc<Shared<T>>);

#[derive(Debug)]
struct Shared<T> {
    items: RefCell<VecDeque<T>>,
    capacity: usize,
    changed: Notify,
}

impl<T> Clone for Mailbox<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> Default for Mailbox<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Mailbox<T> {
    /// A mailbox that is never full.
    pub fn new() -> Self {
        Self::bounded(usize::MAX)
    }

    /// A mailbox that holds `capacity` items at most.
    pub fn bounded(capacity: usize) -> Self {
        Self(Rc::new(Shared { items: RefCell::default(), capacity, changed: Notify::new() }))
    }

    /// Adds an item, or gives it back if the mailbox is full.
    pub fn try_put(&self, item: T) -> Result<(), T> {
        if self.len() >= self.0.capacity {
            return Err(item);
        }
        self.0.items.borrow_mut().push_back(item);
        self.0.changed.notify_waiters();
        Ok(())
    }

    /// Adds an item, waiting for room.
    pub async fn put(&self, mut item: T) {
        while let Err(refused) = self.try_put(item) {
            item = refused;
            self.0.changed.notified().await;
        }
    }

    /// Takes the oldest item, if there is one.
    pub fn try_get(&self) -> Option<T> {
        let item = self.0.items.borrow_mut().pop_front()?;
        self.0.changed.notify_waiters();
        Some(item)
    }

    /// Takes the oldest item, waiting for one.
    pub async fn get(&self) -> T {
        loop {
            match self.try_get() {
                Some(item) => return item,
                None => self.0.changed.notified().await,
            }
        }
    }

    /// How many items wait in it.
    pub fn len(&self) -> usize {
        self.0.items.borrow().len()
    }

    /// Whether none do.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
