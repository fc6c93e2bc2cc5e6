//! A scoreboard for transactions.

use super::scoreboard::{count, fail};
use crate::run_record::at_end;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt::Debug;
use std::rc::Rc;

/// Items that must be observed, in order. Any left at the end fail the scenario. Clones share it.
pub struct Expected<T> {
    name: &'static str,
    items: Rc<RefCell<VecDeque<T>>>,
    same_key: Rc<SameKey<T>>,
}

type SameKey<T> = dyn Fn(&T, &T) -> bool;

impl<T: Debug> Debug for Expected<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Expected").field("name", &self.name).field("items", &self.items).finish()
    }
}

impl<T> Clone for Expected<T> {
    fn clone(&self) -> Self {
        Self { name: self.name, items: Rc::clone(&self.items), same_key: Rc::clone(&self.same_key) }
    }
}

impl<T: PartialEq + Debug + 'static> Expected<T> {
    /// An empty queue, called `name` in messages.
    pub fn new(name: &'static str) -> Self {
        Self::by_key(name, |_| ())
    }

    /// Likewise, but only items with the same key must keep their order, as for responses with an ID.
    pub fn by_key<K: PartialEq>(name: &'static str, key: impl Fn(&T) -> K + 'static) -> Self {
        let queue = Self { name, items: Rc::default(), same_key: Rc::new(move |a, b| key(a) == key(b)) };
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

    /// A monitor saw an item. It must be the oldest one predicted with its key.
    pub fn observe(&self, actual: T) {
        count(1);
        let mut items = self.items.borrow_mut();
        let expected = match items.iter().position(|item| (self.same_key)(item, &actual)) {
            Some(0) => items.pop_front(),
            place => place.and_then(|place| items.remove(place)),
        };
        match expected {
            Some(expected) if expected == actual => {}
            Some(expected) => fail(format!("{}: expected {expected:?}, RTL {actual:?}", self.name)),
            None if !items.is_empty() => {
                fail(format!("{}: no expected item has the key of the RTL's {actual:?}", self.name))
            }
            None => fail(format!("{}: expected nothing, RTL {actual:?}", self.name)),
        }
    }
}
