//! What a scenario holds of a responder.

use super::protocol::Report;
use super::state::State;
use super::stopwatch::Mode;
use super::stretch::Habit;
use super::wiring::Wiring;
use crate::bus::message::{Event, Message};
use crate::bus::target::Target;
use neckboard_core::check::{at_end, explain_failure};
use neckboard_core::sim::{Alarm, Mailbox, driver, group_waves, monitor};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;
use verilator_sys::Pin;

/// Answers a design that is an I²C master, and checks it. Clones share it.
///
/// It works on the clock that is current when it is made. A reset of the design makes it release the bus.
///
/// | Rule | Says |
/// |---|---|
/// | `t_low`, `t_high`, `t_su_dat`, `t_hd_sta`, `t_su_sta`, `t_su_sto`, `t_buf` | That time is at least the mode's |
/// | `f_scl` | No period of SCL is shorter than the mode allows |
/// | `sda_stable` | SDA changes under a high SCL only between bytes, and not before the address |
/// | `sda_released` | The master leaves SDA alone in the target's bits |
/// | `start_first` | SCL falls only after a START |
/// | `stretch_honoured` | The master waits for SCL to rise, and counts tHIGH and its period from there |
/// | `stop_after_nack` | A STOP or a repeated START follows a NACK |
/// | `read_ends_with_nack` | The master refuses the last byte that it reads |
/// | `quiet_in_reset` | It pulls neither line from the second edge of a reset |
/// | `all_stopped` | No transfer is open when the scenario ends |
#[derive(Clone)]
pub struct Responder {
    state: Rc<RefCell<State>>,
    /// Apart from the state, so that a listener can change a setting.
    listeners: Rc<RefCell<Vec<Listener>>>,
}

type Listener = Box<dyn FnMut(&Report)>;

impl Responder {
    /// Attaches to what `i2c_pins!` or `i2c_pads!` finds. It acknowledges nothing until it has a device.
    pub fn new(wiring: impl Into<Wiring>, mode: Mode) -> Self {
        let wiring: Wiring = wiring.into();
        wiring.pull_up();
        if let Wiring::Split(pins) = wiring {
            group_waves(pins.name, &[pins.scl.port(), pins.sda.port()]);
        }
        group_waves(wiring.name(), &wiring.outputs());
        let responder = Self { state: Rc::new(RefCell::new(State::new(wiring, mode))), listeners: Rc::default() };
        let [driven, explained, ended] = [(); 3].map(|()| Rc::clone(&responder.state));
        // Each of the two wakes the other, so one of them has to learn of the other's alarm afterwards.
        let look = Rc::new(OnceCell::<Alarm>::new());
        let own_look = Rc::clone(&look);
        let drive = driver(&wiring.outputs(), move |now| {
            let (next, has_changed) = driven.borrow_mut().drive(now);
            own_look.get().filter(|_| has_changed).into_iter().for_each(|look| look.set(now));
            next
        });
        let own = responder.clone();
        _ = look.set(monitor(&wiring.outputs(), move |now| {
            let is_due = own.state.borrow_mut().observe(now);
            let reports = own.state.borrow_mut().take_reports();
            for report in &reports {
                own.listeners.borrow_mut().iter_mut().for_each(|listener| listener(report));
            }
            is_due.then_some(now + 1).inspect(|next| drive.set(*next))
        }));
        explain_failure(move || Some(format!("{}: {}", wiring.name(), explained.try_borrow().ok()?.summary())));
        at_end(move || ended.borrow().judge_end());
        responder
    }

    /// Puts a device on the bus, such as a [`Memory`](crate::bus::Memory). The first to accept an address answers.
    pub fn device(&self, device: impl Target + 'static) -> Self {
        self.change(|state| state.devices.all.push(Box::new(device)))
    }

    /// Changes the mode whose limits it checks.
    pub fn mode(&self, mode: Mode) -> Self {
        self.change(|state| state.mode = mode)
    }

    /// Sets the chance, from 0 to 1, that it holds SCL after an acknowledge bit, for up to `longest` from the fall.
    #[track_caller]
    pub fn byte_stretches(&self, chance: f64, longest: Duration) -> Self {
        let habit = Habit::new(chance, longest);
        self.change(|state| state.after_bytes = habit)
    }

    /// Like [`byte_stretches`](Self::byte_stretches), for every fall of SCL in a transfer.
    #[track_caller]
    pub fn bit_stretches(&self, chance: f64, longest: Duration) -> Self {
        let habit = Habit::new(chance, longest);
        self.change(|state| state.at_bits = habit)
    }

    /// Refuses the next `count` addresses, whatever they are. No device hears of them.
    pub fn nack_addresses(&self, count: usize) -> Self {
        self.change(|state| state.devices.addresses_to_refuse = count)
    }

    /// Refuses the `place`-th byte after the address, counted from 1, in the next write that has so many. The device
    /// does not get it.
    #[track_caller]
    pub fn nack_byte(&self, place: usize) -> Self {
        assert!(place > 0, "the bytes after an address count from 1");
        self.change(|state| state.devices.byte_to_refuse = Some(place))
    }

    /// Calls `callback` with each message from now on, at the START, STOP or reset that ends it.
    pub fn on_transfer(&self, mut callback: impl FnMut(&Message) + 'static) -> Self {
        self.listen(move |report| {
            if let Report::Message(message) = report {
                callback(message);
            }
        })
    }

    /// Calls `callback` with each condition, byte and acknowledge from now on.
    pub fn on_event(&self, mut callback: impl FnMut(Event) + 'static) -> Self {
        self.listen(move |report| {
            if let Report::Event(event) = report {
                callback(*event);
            }
        })
    }

    /// A new mailbox that gets each message from now on.
    pub fn mailbox(&self) -> Mailbox<Message> {
        let mailbox = Mailbox::new();
        let own = mailbox.clone();
        self.on_transfer(move |message| _ = own.try_put(message.clone()));
        mailbox
    }

    /// Stops checking the rule of that name.
    #[track_caller]
    pub fn waive(&self, rule: &str) -> Self {
        self.state.borrow().rules.waive(rule);
        self.clone()
    }

    fn change(&self, change: impl FnOnce(&mut State)) -> Self {
        change(&mut self.state.borrow_mut());
        self.clone()
    }

    fn listen(&self, listener: impl FnMut(&Report) + 'static) -> Self {
        self.listeners.borrow_mut().push(Box::new(listener));
        self.clone()
    }
}
