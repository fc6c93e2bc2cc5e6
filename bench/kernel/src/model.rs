//! Golden models: plain Rust that says what the outputs must be, checked on every clock.

use crate::check::because;
use crate::kernel::{self, Signature};
use crate::sim::{Alarm, Clock, in_reset, monitor};
use std::cell::{Ref, RefCell};
use std::rc::Rc;
use verilator_sys::Port;

/// What a design must do. It sees only the pins, and knows no simulator.
pub trait Model: Sized + 'static {
    /// A struct with a field for each input that it follows.
    type Inputs;
    /// A struct with a field for each output that it predicts. An `Option` that is `None` allows anything.
    type Outputs;

    /// Takes the inputs that an edge samples, and returns the outputs that the same edge must sample.
    /// So a registered output is worked out before the state changes. `now` counts edges since reset.
    fn cycle(&mut self, now: u64, inputs: &Self::Inputs) -> Self::Outputs;

    /// The next edge that it must see although no input changes. By default that is every one, and
    /// skipping those on which nothing happens makes a simulation several times faster.
    fn next_cycle(&self, now: u64) -> Option<u64> {
        Some(now + 1)
    }

    /// Reset has begun, and `fresh` is a model as at power-up. Returns the outputs for the time in
    /// reset, which by default are not checked.
    fn reset(&mut self, fresh: Self) -> Option<Self::Outputs> {
        *self = fresh;
        None
    }

    /// Returns the outputs in reset, for a design with paths that work there too. It is called after
    /// [`reset`](Self::reset), and whenever an input changes until reset ends.
    fn in_reset(&mut self, _inputs: &Self::Inputs) -> Option<Self::Outputs> {
        None
    }
}

/// Which pin is which field of a model's inputs and outputs. `wiring!` implements it.
pub trait Wiring<M: Model>: Copy + 'static {
    /// The pins behind the model's inputs.
    fn input_ports(self) -> Vec<&'static Port>;
    /// What they show.
    fn inputs(self) -> M::Inputs;
    /// What the RTL's output pins show.
    fn outputs(self) -> M::Outputs;
    /// Gives the scoreboard the outputs that differ from `old`, each with its window or `least_window`.
    fn expect(self, new: &M::Outputs, old: Option<&M::Outputs>, least_window: u64);
}

/// A model on the pins that it was wired to.
trait Wired<M: Model> {
    fn cycle(&self, model: &mut M, now: u64) -> M::Outputs;
    fn in_reset(&self, model: &mut M) -> Option<M::Outputs>;
    fn expect(&self, new: &M::Outputs, old: Option<&M::Outputs>, least_window: u64);
}

impl<M: Model, P: Wiring<M>> Wired<M> for P {
    fn cycle(&self, model: &mut M, now: u64) -> M::Outputs {
        model.cycle(now, &self.inputs())
    }

    fn in_reset(&self, model: &mut M) -> Option<M::Outputs> {
        model.in_reset(&self.inputs())
    }

    fn expect(&self, new: &M::Outputs, old: Option<&M::Outputs>, least_window: u64) {
        Wiring::expect(*self, new, old, least_window);
    }
}

struct State<M: Model, P: ?Sized> {
    model: M,
    /// The first cycle out of reset, which is the model's 0. `None` in reset.
    origin: Option<u64>,
    sampled: Option<u64>,
    published: Option<M::Outputs>,
    pins: P,
}

impl<M: Model, P: Wired<M> + ?Sized> State<M, P> {
    /// Brings the model up to this cycle, and returns the next one that it wants to see.
    #[inline]
    fn sample(&mut self, now: u64) -> Option<u64> {
        let origin = *self.origin.get_or_insert(now);
        if self.sampled.replace(now) != Some(now) {
            let outputs = self.pins.cycle(&mut self.model, now - origin);
            self.publish(outputs, 0);
        }
        self.model.next_cycle(now - origin).map(|cycle| origin.saturating_add(cycle))
    }

    fn in_reset(&mut self) -> Option<M::Outputs> {
        self.pins.in_reset(&mut self.model)
    }

    #[inline]
    fn publish(&mut self, outputs: M::Outputs, least_window: u64) {
        self.pins.expect(&outputs, self.published.as_ref(), least_window);
        self.published = Some(outputs);
    }
}

/// A model that follows the pins on the current clock, and whose outputs the scoreboard holds the
/// RTL to. Clones share it.
pub struct Golden<M: Model> {
    state: Rc<RefCell<State<M, dyn Wired<M>>>>,
    alarm: Alarm,
    clock: Clock,
}

impl<M: Model> Clone for Golden<M> {
    fn clone(&self) -> Self {
        Self { state: Rc::clone(&self.state), alarm: self.alarm.clone(), clock: self.clock }
    }
}

impl<M: Model> Golden<M> {
    /// Starts checking. `fresh` makes the model, now and at each reset.
    pub fn new(pins: impl Wiring<M>, fresh: impl Fn() -> M + 'static) -> Self {
        let state = Rc::new(RefCell::new(State { model: fresh(), origin: None, sampled: None, published: None, pins }));
        let (watched, mut was_in_reset) = (Rc::clone(&state), false);
        let alarm = monitor(&pins.input_ports(), move |now| {
            let (mut state, in_reset) = (watched.borrow_mut(), in_reset());
            if !std::mem::replace(&mut was_in_reset, in_reset) && in_reset {
                (state.origin, state.published) = (None, None);
                because("reset");
                let outputs = state.model.reset(fresh());
                // A synchronous reset shows only after an edge.
                state.in_reset().or(outputs).into_iter().for_each(|outputs| state.publish(outputs, 1));
            } else if in_reset {
                state.in_reset().into_iter().for_each(|outputs| state.publish(outputs, 0));
            }
            if in_reset { None } else { state.sample(now) }
        });
        Self { state, alarm, clock: Clock::current() }
    }

    /// Also gives the model a cycle when one of `ports` changes, for one that judges outputs as they come.
    pub fn following(self, ports: &[&'static Port]) -> Self {
        kernel::with(|kernel| ports.iter().for_each(|port| kernel.watch(port)));
        self.alarm.follow(Signature::of(ports));
        self
    }

    /// The model, which has seen the last edge. Let go of it before the next wait.
    pub fn model(&self) -> Ref<'_, M> {
        Ref::map(self.state.borrow(), |state| &state.model)
    }

    /// From a monitor: gives the model this cycle, and then an event that is not on its pins, such as a transfer.
    pub fn update<T>(&self, event: impl FnOnce(&mut M) -> T) -> T {
        let mut state = self.state.borrow_mut();
        state.sample(self.clock.cycle()).into_iter().for_each(|next| self.alarm.set(next));
        event(&mut state.model)
    }

    /// From a monitor: the outputs are these now, because of such an event. The model gets the next cycle too.
    pub fn expect(&self, cause: &'static str, outputs: M::Outputs) {
        because(cause);
        self.state.borrow_mut().publish(outputs, 0);
        self.alarm.set(self.clock.cycle() + 1);
    }
}
