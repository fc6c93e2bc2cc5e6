//! The pins that a workload drives, for other loops to replay.

use super::{Workload, run};
use neckboard_bench::Options;
use neckboard_bench::check::at_end;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{monitor, now};
use neckboard_bench::verilator_sys::{Direction, Pins, Port, Top};
use std::cell::RefCell;
use std::marker::PhantomData;

pub struct Recording {
    pub top: &'static Top,
    /// Each pin with its half period in nanoseconds, the main one first.
    pub clocks: Vec<(&'static Port, u64)>,
    pub inputs: Vec<&'static Port>,
    pub outputs: Vec<&'static Port>,
    /// For each change, when it came and then every input. With one clock that is a cycle, and with two the
    /// nanosecond of the edge that samples it.
    pub changes: Vec<u64>,
    pub final_outputs: Vec<u64>,
    pub cycles: u64,
}

impl Recording {
    /// With no changes yet.
    pub fn of<W: Workload>() -> Self {
        let top = PinsOf::<W::Design>::TOP;
        let main = (top.description().clock.expect("a workload has a clock"), W::Design::CLOCK_HZ);
        let second = W::SECOND_CLOCK.map(|(name, hz)| (top.port(name).expect("it names a port"), hz));
        let clocks = Vec::from_iter([main].into_iter().chain(second).map(|(pin, hz)| (pin, 500_000_000 / hz)));
        let others = top.ports().iter().filter(|port| clocks.iter().all(|(clock, _)| clock != port));
        let (inputs, mut outputs): (Vec<_>, Vec<_>) = others.partition(|port| port.direction == Direction::Input);
        outputs.retain(|port| W::is_defined(port.name));
        Self { top, clocks, inputs, outputs, changes: Vec::new(), final_outputs: Vec::new(), cycles: 0 }
    }

    pub fn rows(&self) -> impl Iterator<Item = (u64, &[u64])> {
        self.changes.chunks(1 + self.inputs.len()).map(|row| (row[0], &row[1..]))
    }
}

thread_local! {
    static RECORDING: RefCell<Option<Recording>> = const { RefCell::new(None) };
}

fn with_recording(action: impl FnOnce(&mut Recording)) {
    RECORDING.with_borrow_mut(|recording| action(recording.as_mut().expect("`record` has begun one")));
}

/// A design whose inputs are recorded from power-up on.
struct Recorded<W>(PhantomData<W>);

impl<W: Workload> Design for Recorded<W> {
    type Pins = PinsOf<W::Design>;
    const NAME: &'static str = W::Design::NAME;
    const CLOCK_HZ: u64 = W::Design::CLOCK_HZ;

    fn connect(pins: Self::Pins, rig: &Rig) -> Self {
        W::Design::connect(pins, rig);
        let Recording { top, inputs, outputs, .. } = Recording::of::<W>();
        let pins = Vec::from_iter(inputs.iter().map(|port| top.input::<u64>(port.name, port.width)));
        let note = move |cycle: u64| {
            let when = if W::SECOND_CLOCK.is_some() { now().as_nanos() as u64 } else { cycle };
            let row = [when].into_iter().chain(pins.iter().map(|pin| pin.get()));
            with_recording(|recording| recording.changes.extend(row));
            None
        };
        let second = W::SECOND_CLOCK.map(|(name, _)| Clock::of(top.input::<bool>(name, 1)));
        for clock in [Clock::MAIN].into_iter().chain(second) {
            clock.enter(|| monitor(&inputs, note.clone()));
        }
        at_end(move || {
            let values = outputs.iter().map(|port| top.output::<u64>(port.name, port.width).get());
            with_recording(|recording| recording.final_outputs = values.collect());
        });
        Self(PhantomData)
    }
}

pub fn record<W: Workload>() -> Result<Recording> {
    RECORDING.set(Some(Recording::of::<W>()));
    let cycles = run::<W, Recorded<W>>(W::LENGTH, Options::default())?;
    Ok(Recording { cycles, ..RECORDING.take().expect("it was set above") })
}
