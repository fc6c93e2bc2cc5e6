//! Puts a chip's model, which also answers on I²C, into the bench's harness.

use neckboard_bench::check::warn;
use neckboard_bench::cover_bus;
use neckboard_bench::i2c::{BusPins, SentByte, Target};
use neckboard_bench::model::{self, Model, Wiring};
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Field, Map};
use neckboard_bench::verilator_sys::Port;
use neckboard_models::{BusChip, Chip};
use std::rc::Rc;

/// The clocks by which an output may lag its cause, unless its chip's page gives another window.
pub const WINDOW: u64 = 4;

/// Called after each sample with the model, its time and its outputs.
type Observer<C> = Rc<dyn Fn(&mut C, u64, &<C as Chip>::Outputs)>;

/// A chip's model as the harness drives it. The models' crate knows no bench.
pub struct Checked<C: Chip> {
    chip: C,
    observer: Option<Observer<C>>,
    written_to: Option<u16>,
}

impl<C: Chip + 'static> Model for Checked<C> {
    type Inputs = C::Inputs;
    type Outputs = C::Outputs;

    #[inline]
    fn cycle(&mut self, now: u64, inputs: &C::Inputs) -> C::Outputs {
        self.chip.sample(now, inputs);
        let outputs = self.chip.outputs();
        self.observer.iter().for_each(|observer| observer(&mut self.chip, now, &outputs));
        outputs
    }

    fn next_cycle(&self, _: u64) -> Option<u64> {
        self.chip.next_change()
    }

    fn reset(&mut self, fresh: Self) -> Option<C::Outputs> {
        *self = fresh;
        Some(self.chip.outputs())
    }
}

/// The pins of a chip, wired to its model.
pub trait ChipPins: Wiring<Checked<Self::Chip>> {
    type Chip: Chip + 'static;

    /// Drives the input pins.
    fn drive(self, inputs: <Self::Chip as Chip>::Inputs);
}

/// `wiring!` for a chip's model, with the standard window.
macro_rules! chip_wiring {
    ($chip:ty, inputs { $($input:ident: $pin:ident),* $(,)? } outputs $outputs:tt) => {
        use $crate::golden::WINDOW as CHIP_WINDOW;
        neckboard_bench::wiring!(rtl::Pins => $crate::golden::Checked<$chip>, inputs { $($input: $pin),* } outputs within CHIP_WINDOW $outputs);

        impl $crate::golden::ChipPins for rtl::Pins {
            type Chip = $chip;

            fn drive(self, inputs: <$chip as neckboard_models::Chip>::Inputs) {
                $(neckboard_bench::sim::Drive::set(self.$pin, inputs.$input);)*
            }
        }
    };
}
pub(crate) use chip_wiring;

/// A chip's model, checking the RTL.
pub struct Golden<P: ChipPins>(model::Golden<Checked<P::Chip>>);

impl<P: ChipPins> Clone for Golden<P> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<P: ChipPins> Golden<P> {
    pub fn new(pins: P) -> Self {
        Self::with(pins, None)
    }

    /// Also samples when one of `outputs` changes, and calls `observer` after every sample.
    pub fn observed(
        pins: P,
        outputs: &[&'static Port],
        observer: impl Fn(&mut P::Chip, u64, &<P::Chip as Chip>::Outputs) + 'static,
    ) -> Self {
        Self(Self::with(pins, Some(Rc::new(observer))).0.following(outputs))
    }

    fn with(pins: P, observer: Option<Observer<P::Chip>>) -> Self {
        Self(model::Golden::new(pins, move || Checked {
            chip: P::Chip::default(),
            observer: observer.clone(),
            written_to: None,
        }))
    }
}

impl<P: ChipPins<Chip: BusChip>> Golden<P> {
    /// Connects the bus agents, with this model as what the slave must do.
    pub fn connect_bus(&self, rig: &Rig, pins: BusPins, map: Map) {
        rig.i2c.connect(pins);
        rig.i2c.check(self.clone());
        rig.regs.connect(map);
        cover_bus(rig);
    }

    /// A field as the model has it, which is as the bus monitor saw it written.
    pub fn field(&self, field: Field) -> u8 {
        field.of(self.0.model().chip.peek(field.register.address).value)
    }

    fn bus_event<T>(&self, event: impl FnOnce(&mut Checked<P::Chip>) -> T) -> T {
        self.0.update(|model| {
            let answer = event(model);
            model.chip.take_warnings().into_iter().for_each(warn);
            answer
        })
    }
}

impl<P: ChipPins<Chip: BusChip>> Target for Golden<P> {
    fn select(&mut self, address: u8, read: bool) -> bool {
        self.bus_event(|model| model.chip.select(address, read))
    }

    fn write(&mut self, byte: u8) -> bool {
        let outputs = self.bus_event(|model| {
            model.written_to = model.chip.write(byte);
            model.written_to.map(|_| model.chip.outputs())
        });
        outputs.into_iter().for_each(|outputs| self.0.expect("a register write", outputs));
        true
    }

    fn read(&mut self) -> SentByte {
        let byte = self.bus_event(|model| model.chip.read());
        SentByte { value: byte.value, known: byte.known }
    }

    fn read_done(&mut self) {
        self.bus_event(|model| model.chip.read_done());
    }

    fn written_to(&self) -> Option<u16> {
        self.0.model().written_to
    }

    fn peek(&self, sub_address: u16) -> Option<u8> {
        Some(self.0.model().chip.peek(sub_address).value)
    }
}

/// Adds the standard suites of a chip with registers behind I²C, and their testplan.
pub fn add_bus_suites<D: Design>(chip: &mut Scenarios<'_, D>, map: Map) {
    chip.testplan("docs/testplans/bus.md", include_str!("../docs/testplans/bus.md"));
    chip.add_register_suite(map);
    chip.add_i2c_suite();
}
