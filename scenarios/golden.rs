//! Joins a golden model to the monitors and the scoreboard.

use neckboard_bench::check::{because, warn};
use neckboard_bench::i2c::{BusPins, SentByte, Target};
use neckboard_bench::regs::{Field, Map};
use neckboard_bench::sim::{Alarm, cycle, in_reset, monitor};
use neckboard_bench::verilator_sys::Port;
use neckboard_bench::{Rig, cover_bus};
use neckboard_models::{BusChip, Chip};
use std::cell::RefCell;
use std::rc::Rc;

/// The clocks by which an output may lag its cause, unless its chip's page gives another window.
pub const WINDOW: u64 = 4;

type Inputs<P> = <<P as Wiring>::Model as Chip>::Inputs;
type Outputs<P> = <<P as Wiring>::Model as Chip>::Outputs;

/// Which pin is which field of a model's inputs and outputs. [`wiring!`] implements it.
pub trait Wiring: Copy + 'static {
    type Model: Chip + 'static;

    fn input_ports(self) -> Vec<&'static Port>;
    /// What the input pins show.
    fn inputs(self) -> Inputs<Self>;
    /// Drives the input pins.
    fn drive(self, inputs: Inputs<Self>);
    /// What the RTL's output pins show.
    fn outputs(self) -> Outputs<Self>;
    /// Gives the scoreboard the outputs that differ from `old`.
    fn expect(self, new: &Outputs<Self>, old: Option<&Outputs<Self>>);
}

/// Implements [`Wiring`] from `field: pin` pairs. An output may add `within CLOCKS`.
macro_rules! wiring {
    (
        $pins:ty => $($model:ident)::+ in $($module:ident)::+,
        inputs { $($input:ident: $input_pin:ident),* $(,)? }
        outputs { $($output:ident: $output_pin:ident $(within $window:literal)?),* $(,)? }
    ) => {
        const _: () = {
            use $($module)::+::{Inputs, Outputs};
            use neckboard_bench::prelude::{Drive, Pin, Signal};

            impl $crate::golden::Wiring for $pins {
                type Model = $($module)::+::$($model)::+;

                fn input_ports(self) -> Vec<&'static neckboard_bench::verilator_sys::Port> {
                    vec![$(self.$input_pin.port()),*]
                }

                fn inputs(self) -> Inputs {
                    Inputs { $($input: self.$input_pin.get()),* }
                }

                fn drive(self, inputs: Inputs) {
                    $(self.$input_pin.set(inputs.$input);)*
                }

                fn outputs(self) -> Outputs {
                    Outputs { $($output: self.$output_pin.get().into()),* }
                }

                fn expect(self, new: &Outputs, old: Option<&Outputs>) {
                    $(if old.is_none_or(|old| old.$output != new.$output) {
                        neckboard_bench::check::expect(self.$output_pin, new.$output, [$($window,)? $crate::golden::WINDOW][0]);
                    })*
                }
            }
        };
    };
}
pub(crate) use wiring;

/// Called after each sample with the model, its time and its outputs.
type Observer<P> = Box<dyn FnMut(&mut <P as Wiring>::Model, u64, &Outputs<P>)>;

struct State<P: Wiring> {
    pins: P,
    model: P::Model,
    /// The first cycle out of reset, which is the model's clock 0. `None` in reset.
    origin: Option<u64>,
    sampled: Option<u64>,
    published: Option<Outputs<P>>,
    observer: Observer<P>,
    written_to: Option<u16>,
}

impl<P: Wiring> State<P> {
    /// Brings the model up to this cycle, and returns the next one that it wants to see.
    fn sample(&mut self, now: u64) -> Option<u64> {
        let origin = *self.origin.get_or_insert(now);
        if self.sampled.replace(now) != Some(now) {
            self.model.sample(now - origin, &self.pins.inputs());
            let outputs = self.model.outputs();
            (self.observer)(&mut self.model, now - origin, &outputs);
            self.publish(outputs);
        }
        self.model.next_change().map(|clock| origin + clock)
    }

    fn publish(&mut self, outputs: Outputs<P>) {
        self.pins.expect(&outputs, self.published.as_ref());
        self.published = Some(outputs);
    }

    fn hold_in_reset(&mut self) {
        if self.origin.take().is_some() || self.published.is_none() {
            (self.model, self.published) = (P::Model::default(), None);
            because("reset");
            self.publish(self.model.outputs());
        }
    }
}

/// A model that follows the pins, and whose outputs the scoreboard holds the RTL to.
pub struct Golden<P: Wiring> {
    state: Rc<RefCell<State<P>>>,
    alarm: Alarm,
}

impl<P: Wiring> Clone for Golden<P> {
    fn clone(&self) -> Self {
        Self { state: Rc::clone(&self.state), alarm: self.alarm.clone() }
    }
}

impl<P: Wiring> Golden<P> {
    pub fn new(pins: P) -> Self {
        Self::observed(pins, &[], |_, _, _| {})
    }

    /// Also samples when one of `outputs` changes, and calls `observer` after every sample.
    pub fn observed(
        pins: P,
        outputs: &[&'static Port],
        observer: impl FnMut(&mut P::Model, u64, &Outputs<P>) + 'static,
    ) -> Self {
        let state = State {
            pins,
            model: P::Model::default(),
            origin: None,
            sampled: None,
            published: None,
            observer: Box::new(observer),
            written_to: None,
        };
        let state = Rc::new(RefCell::new(state));
        let watched = Rc::clone(&state);
        let alarm = monitor(&[&pins.input_ports(), outputs].concat(), move |now| {
            let mut state = watched.borrow_mut();
            if in_reset() {
                state.hold_in_reset();
                return None;
            }
            state.sample(now)
        });
        Self { state, alarm }
    }
}

impl<P: Wiring<Model: BusChip>> Golden<P> {
    /// Connects the bus agents, with this model as what the slave must do.
    pub fn connect_bus(&self, rig: &Rig, pins: BusPins, map: Map) {
        rig.i2c.connect(pins);
        rig.i2c.check(self.clone());
        rig.regs.connect(map);
        cover_bus(rig);
    }

    /// A field as the model has it, which is as the bus monitor saw it written.
    pub fn field(&self, field: Field) -> u8 {
        field.of(self.state.borrow().model.peek(field.register.address).value)
    }

    fn bus_event<T>(&self, event: impl FnOnce(&mut P::Model) -> T) -> T {
        let mut state = self.state.borrow_mut();
        state.sample(cycle()).into_iter().for_each(|next| self.alarm.set(next));
        let answer = event(&mut state.model);
        state.model.take_warnings().into_iter().for_each(warn);
        answer
    }
}

impl<P: Wiring<Model: BusChip>> Target for Golden<P> {
    fn select(&mut self, address: u8, read: bool) -> bool {
        self.bus_event(|model| model.select(address, read))
    }

    fn write(&mut self, byte: u8) -> bool {
        let written_to = self.bus_event(|model| model.write(byte));
        let mut state = self.state.borrow_mut();
        state.written_to = written_to;
        if written_to.is_some() {
            let outputs = state.model.outputs();
            because("a register write");
            state.publish(outputs);
            self.alarm.set(cycle() + 1);
        }
        true
    }

    fn read(&mut self) -> SentByte {
        let byte = self.bus_event(BusChip::read);
        SentByte { value: byte.value, known: byte.known }
    }

    fn read_done(&mut self) {
        self.bus_event(BusChip::read_done);
    }

    fn written_to(&self) -> Option<u16> {
        self.state.borrow().written_to
    }

    fn peek(&self, sub_address: u16) -> Option<u8> {
        Some(self.state.borrow().model.peek(sub_address).value)
    }
}
