//! Within a cycle, streams into the design are observed before streams out of it.
//!
//! A word can pass through in one cycle, and a scoreboard must hear of it going in first.

use neckboard_core::sim::{Clock, monitor};
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use verilator_sys::{Direction, Port};

/// A monitor's body that runs once a cycle, however often it is called.
type Turn = RefCell<dyn FnMut(u64) -> Option<u64>>;

thread_local! {
    /// The simulation's monitors own these, so none outlives it.
    static INWARD: RefCell<Vec<(Clock, Weak<Turn>)>> = const { RefCell::new(Vec::new()) };
}

/// Like [`monitor`], for the stream that `valid` belongs to.
pub(crate) fn ordered_monitor(valid: &'static Port, mut body: impl FnMut(u64) -> Option<u64> + 'static) {
    let clock = Clock::current();
    if valid.direction == Direction::Output {
        monitor(&[valid], move |now| {
            INWARD.with_borrow(|inward| {
                for turn in inward.iter().filter(|(own, _)| *own == clock).filter_map(|(_, turn)| turn.upgrade()) {
                    turn.borrow_mut()(now);
                }
            });
            body(now)
        });
        return;
    }
    let (mut seen, mut next) = (None, None);
    let turn: Rc<Turn> = Rc::new(RefCell::new(move |now| {
        if seen.replace(now) != Some(now) {
            next = body(now);
        }
        next
    }));
    INWARD.with_borrow_mut(|inward| {
        inward.retain(|(_, turn)| turn.strong_count() > 0);
        inward.push((clock, Rc::downgrade(&turn)));
    });
    monitor(&[valid], move |now| turn.borrow_mut()(now));
}
