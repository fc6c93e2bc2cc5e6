//! Putting one end of a bus into the clock loop.

use super::findings::Findings;
use super::monitor::{Checker, Event, Monitor, is_running};
use super::pace::Pace;
use neckboard_core::sim::{Alarm, driver};
use std::cell::RefCell;
use std::rc::Rc;

/// The pins that a master or memory drives. It learns of the others from the checker `C`.
pub trait Side<C>: 'static {
    /// Sets the pins, perhaps twice in one cycle. Returns when it has more to do although the bus is idle.
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64>;
    /// Takes in what the coming edge does.
    fn observe(&mut self, edge: &C, now: u64, pace: &Pace, findings: &Findings);
    /// Drops all that is under way, and makes the pins idle.
    fn reset(&mut self);
}

#[derive(Clone)]
pub struct Attached {
    pub monitor: Monitor,
    pub pace: Rc<Pace>,
    /// Of the driver.
    pub alarm: Alarm,
}

pub fn attach<C: Checker>(checker: C, mut side: impl Side<C>, on_reset: impl Fn() + 'static) -> Attached {
    side.reset();
    let (pace, state) = (Rc::new(Pace::new()), Rc::new(RefCell::new((side, is_running()))));
    let (driven, own_pace) = (Rc::clone(&state), Rc::clone(&pace));
    let alarm = driver(&[], move |now| {
        let (side, is_running) = &mut *driven.borrow_mut();
        if *is_running { side.drive(now, &own_pace) } else { None }
    });
    let (own_alarm, own_pace) = (alarm.clone(), Rc::clone(&pace));
    let monitor = Monitor::with_listener(checker, move |event, now| {
        let (side, is_running) = &mut *state.borrow_mut();
        match event {
            // Done here and not by the driver, so that the pins are idle at the very first edge of the reset.
            Event::Reset => {
                *is_running = false;
                side.reset();
                on_reset();
            }
            Event::Start => *is_running = true,
            Event::Activity(edge, findings) => side.observe(edge, now, &own_pace, findings),
        }
        own_pace.latest_activity.set(now);
        own_alarm.set(now + 1);
    });
    Attached { monitor, pace, alarm }
}
