//! An in-order scoreboard for transactions.

use super::scoreboard::{count, fail};
use crate::notes::at_end;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt::Debug;
use std::rc::Rc;

/// Items that must be observed, in order. Any left at the end fail the scenario. Clones share it.
#[derive(Debug)]
pub struct Expected<T> {
    name: &'static str,
    items: Rc<RefCell<VecDeque<T>>>,
}

impl<T> Clone for Expected<T> {
    fn clone(&self) -> Self {
        Self { name: self.name, items: Rc::clone(&self.items) }
    }
}

impl<T: PartialEq + Debug + 'static> Expected<T> {
    /// An empty queue, called `name` in messages.
    pub fn new(name: &'static str) -> Self {
        let queue = Self { name, items: Rc::default() };
        let items = Rc::clone(&queue.items);
        let none_left = move || {
            if let Some(first) = items.borrow().front() {
                fail(format!("{name}: {} expected item(s) never came, first {first:?}", items.borrow().len()));
            }
        };
        at_end(none_left);
        queue
    }

    /// The model predicts an item.
    pub fn push(&self, item: T) {
        self.items.borrow_mut().push_back(item);
    }

    /// A monitor saw an item. It must be the oldest one predicted.
    pub fn observe(&self, actual: T) {
        count(1);
        match self.items.borrow_mut().pop_front() {
            Some(expected) if expected == actual => {}
            Some(expected) => fail(format!("{}: expected {expected:?}, RTL {actual:?}", self.name)),
            None => fail(format!("{}: expected nothing, RTL {actual:?}", self.name)),
        }
    }
}
