//! A chip's model as the harness drives it. The models' crate knows no bench.

use super::LATENCY;
use crate::crossing::{Crossing, Omen};
use neckboard_bench::model::Model;
use neckboard_bench::prelude::*;
use neckboard_models::{BusChip, Chip, ReadByte, Timed};
use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

/// Checks that go beside a model. It is made afresh at each reset.
pub trait Observer<C: Chip> {
    /// The model has taken the pins at its clock `now`.
    fn sampled(&mut self, chip: &mut C, now: u64, inputs: &C::Inputs, outputs: &C::Outputs);

    /// It has taken a byte for a register, on the clock of that sample.
    fn written(&mut self, _address: u16, _byte: u8, _outputs: &C::Outputs) {}

    /// The status register, as the RTL's pins show it.
    fn status_pins(&self) -> u8 {
        0
    }

    /// What is coming after the model's clock `now`, in its clocks.
    fn omens(&self, chip: &C, now: u64) -> Vec<Omen>;
}

pub struct Checked<C: Timed> {
    pub chip: C,
    observer: Option<Box<dyn Observer<C>>>,
    crossing: Rc<OnceCell<Crossing>>,
    /// The cycle of the model's clock 0, and its last sample.
    origin: u64,
    now: u64,
    inputs: C::Inputs,
    /// What steers the RTL's video-rate paths, and the changes that are still in its flops.
    steering: C::Steering,
    coming: VecDeque<(u64, C::Steering)>,
    /// When the pins will show what the byte being sent was fetched from, and what they showed.
    status_due: Option<u64>,
    pub status: Option<u8>,
    pub written_to: Option<u16>,
}

impl<C: Timed> Checked<C> {
    pub fn new(chip: C, observer: Option<Box<dyn Observer<C>>>, crossing: Rc<OnceCell<Crossing>>) -> Self {
        Self {
            steering: chip.steering(),
            chip,
            observer,
            crossing,
            origin: 0,
            now: 0,
            inputs: C::Inputs::default(),
            coming: VecDeque::new(),
            status_due: None,
            status: None,
            written_to: None,
        }
    }

    pub fn omens(&self) -> Vec<Omen> {
        let omens = self.observer.iter().flat_map(|observer| observer.omens(&self.chip, cycle() - self.origin));
        omens.map(|omen| Omen { cycle: omen.cycle.map(|clock| self.origin + clock), ..omen }).collect()
    }

    /// Gives the video-rate paths the pins of this clock, and the steering of [`LATENCY`] clocks ago.
    #[inline]
    fn pass_video(&mut self, mut outputs: C::Outputs) -> C::Outputs {
        let latest = self.chip.steering();
        if latest != self.coming.back().map_or(self.steering, |(_, steering)| *steering) {
            self.coming.push_back((self.now + LATENCY, latest));
        }
        while let Some((_, steering)) = self.coming.pop_front_if(|(due, _)| *due <= self.now) {
            self.steering = steering;
        }
        C::pass_video(self.steering, &self.inputs, &mut outputs);
        outputs
    }
}

impl<C: Timed + BusChip> Checked<C> {
    /// Returns the outputs if the byte went to a register.
    pub fn write(&mut self, byte: u8) -> Option<C::Outputs> {
        let running = self.chip.running();
        self.written_to = self.chip.write(byte);
        let (address, outputs) = (self.written_to?, self.chip.outputs());
        self.crossing.get().into_iter().for_each(|crossing| crossing.write(address, byte, running));
        self.observer.iter_mut().for_each(|observer| observer.written(address, byte, &outputs));
        Some(self.pass_video(outputs))
    }

    /// Also returns whether some bits are left to the pins.
    pub fn read(&mut self) -> (ReadByte, bool) {
        let byte = self.chip.read();
        (self.status, self.status_due) = (None, (byte.known != 0xff).then_some(self.now + LATENCY));
        (byte, self.status_due.is_some())
    }
}

impl<C: Timed + 'static> Model for Checked<C> {
    type Inputs = C::Inputs;
    type Outputs = C::Outputs;

    #[inline]
    fn cycle(&mut self, now: u64, inputs: &C::Inputs) -> C::Outputs {
        if now == 0 {
            self.origin = cycle();
        }
        (self.now, self.inputs) = (now, *inputs);
        self.chip.sample(now, inputs);
        let outputs = self.chip.outputs();
        if let Some(observer) = &mut self.observer {
            observer.sampled(&mut self.chip, now, inputs, &outputs);
            if self.status_due.take_if(|due| *due <= now).is_some() {
                self.status = Some(observer.status_pins());
            }
        }
        self.pass_video(outputs)
    }

    #[inline]
    fn next_cycle(&self, _: u64) -> Option<u64> {
        let own = [self.coming.front().map(|(due, _)| *due), self.status_due];
        own.into_iter().flatten().chain(self.chip.next_change()).min()
    }

    fn reset(&mut self, fresh: Self) -> Option<C::Outputs> {
        if let Some(crossing) = self.crossing.get() {
            // The model may have slept since its last sample.
            let last = cycle().saturating_sub(self.origin + 1);
            if last > self.now {
                self.chip.sample(last, &self.inputs);
            }
            crossing.power_on_reset(if self.origin == 0 { 0 } else { self.chip.running() });
        }
        *self = fresh;
        None
    }

    fn in_reset(&mut self, inputs: &C::Inputs) -> Option<C::Outputs> {
        self.inputs = *inputs;
        Some(self.pass_video(self.chip.outputs()))
    }
}
