//! Puts a chip's model, which also answers on I²C, into the bench's harness.

mod checked;

pub use checked::{Checked, Observer};

use crate::crossing::{Crossing, foresee_with};
use neckboard_bench::check::warn;
use neckboard_bench::cover_bus;
use neckboard_bench::i2c::{BusPins, SentByte, Target};
use neckboard_bench::model::{self, Wiring};
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Field, Map};
use neckboard_bench::verilator_sys::Port;
use neckboard_models::{BusChip, Chip, Timed};
use std::cell::OnceCell;
use std::rc::Rc;

/// The clocks by which an output lags its cause, unless its chip's page gives another figure.
pub const LATENCY: u64 = 3;

/// The pins of a chip, wired to its model.
pub trait ChipPins: Wiring<Checked<Self::Chip>> {
    type Chip: Timed + 'static;

    /// Drives the input pins.
    fn drive(self, inputs: <Self::Chip as Chip>::Inputs);
}

/// `wiring!` for a chip's model, with the standard latency. A video-rate output is `after 0`.
macro_rules! chip_wiring {
    ($chip:ty, inputs { $($input:ident: $pin:ident),* $(,)? } outputs $outputs:tt) => {
        use $crate::golden::LATENCY as CHIP_LATENCY;
        neckboard_bench::wiring!(rtl::Pins => $crate::golden::Checked<$chip>, inputs { $($input: $pin),* } outputs after CHIP_LATENCY $outputs);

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
pub struct Golden<P: ChipPins>(model::Golden<Checked<P::Chip>>, Rc<OnceCell<Crossing>>);

impl<P: ChipPins> Clone for Golden<P> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), Rc::clone(&self.1))
    }
}

impl<P: ChipPins> Golden<P> {
    pub fn new(pins: P) -> Self {
        Self::with(pins, &[], || (Default::default(), None))
    }

    /// Also samples when one of `outputs` changes. `observer` makes the checks that go beside the model.
    pub fn observed<O: Observer<P::Chip> + 'static>(
        pins: P,
        outputs: &[&'static Port],
        observer: impl Fn() -> O + 'static,
    ) -> Self {
        Self::of(pins, outputs, move || (Default::default(), observer()))
    }

    /// Likewise, for another model than the default one.
    pub fn of<O: Observer<P::Chip> + 'static>(
        pins: P,
        outputs: &[&'static Port],
        fresh: impl Fn() -> (P::Chip, O) + 'static,
    ) -> Self {
        let golden = Self::with(pins, outputs, move || {
            let (chip, observer) = fresh();
            (chip, Some(Box::new(observer)))
        });
        let seer = golden.0.clone();
        foresee_with(move || seer.model().omens());
        golden
    }

    fn with(
        pins: P,
        outputs: &[&'static Port],
        fresh: impl Fn() -> (P::Chip, Option<Box<dyn Observer<P::Chip>>>) + 'static,
    ) -> Self {
        let crossing = Rc::default();
        let shared = Rc::clone(&crossing);
        let checked = move || {
            let (chip, observer) = fresh();
            Checked::new(chip, observer, Rc::clone(&shared))
        };
        Self(model::Golden::new(pins, checked).following(outputs), crossing)
    }

    pub fn chip<T>(&self, look: impl FnOnce(&P::Chip) -> T) -> T {
        look(&self.0.model().chip)
    }

    /// Covers `modes` and both resets against each of the model's counters, given with the clocks in which it shows
    /// a fault.
    pub fn cover_crossing(&self, map: Map, modes: &'static [Field], counters: &'static [(&'static str, u64)]) {
        assert!(counters.iter().map(|(name, _)| name).eq(P::Chip::COUNTERS), "these are not the model's counters");
        let _ = self.1.set(Crossing::new(map, modes, counters));
    }
}

impl<P: ChipPins<Chip: BusChip>> Golden<P> {
    /// Connects the bus agents, with this model as what the slave must do.
    pub fn connect_bus(&self, rig: &Rig, pins: BusPins, map: Map) {
        self.check_bus(rig, pins, map);
        cover_bus(rig);
    }

    /// Likewise, with no coverage.
    pub fn check_bus(&self, rig: &Rig, pins: BusPins, map: Map) {
        rig.i2c.connect(pins);
        rig.i2c.check(self.clone());
        rig.regs.connect(map);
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
        let outputs = self.bus_event(|model| model.write(byte));
        outputs.into_iter().for_each(|outputs| self.0.expect("a register write", outputs));
        true
    }

    fn read(&mut self) -> SentByte {
        let (byte, is_open) = self.bus_event(Checked::read);
        if is_open {
            // This has the model ask for the clock on which the pins show it.
            self.0.update(|_| ());
        }
        SentByte { value: byte.value, known: byte.known }
    }

    fn open_bit(&mut self, index: u8) -> Option<bool> {
        self.0.model().status.map(|status| status >> index & 1 == 1)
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
    chip.testplan("docs/testplans/bus.md", include_str!("../../docs/testplans/bus.md"));
    chip.add_register_suite(map);
    chip.add_i2c_suite();
}
