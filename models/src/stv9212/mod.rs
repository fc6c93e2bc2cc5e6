//! STV9212: a video processor with clamp pulse generators, PictureBooST and amplifier control.

mod clamp;
mod map;
mod pins;
mod rules;
#[cfg(test)]
mod tests;
mod timed;

pub use pins::{Inputs, Outputs};
pub use timed::Steering;

use crate::chip::{BusChip, Chip, ReadByte, Timed, Warning};
use crate::registers::Registers;
use clamp::{Pulse, Rectifier};
use map::*;

const ADDRESS: u8 = 0xdc >> 1;

/// One step of `BCWIDTH`, 0.33 µs.
const WIDTH_STEP: u64 = 4;

/// The STV9212's model.
#[derive(Clone, Debug)]
pub struct Stv9212 {
    registers: Registers,
    now: u64,
    pins: Inputs,
    rectifier: Rectifier,
    input_clamp: Pulse,
    output_clamp: Pulse,
}

impl Default for Stv9212 {
    fn default() -> Self {
        Self {
            registers: Registers::new(&MAP),
            now: 0,
            pins: Inputs::default(),
            rectifier: Rectifier::default(),
            input_clamp: Pulse::default(),
            output_clamp: Pulse::default(),
        }
    }
}

impl Stv9212 {
    fn blki(&self) -> bool {
        self.pins.blk != self.registers.is_set(BLKPOL)
    }
}

impl Chip for Stv9212 {
    type Inputs = Inputs;
    type Outputs = Outputs;

    const CLOCK_HZ: u64 = 12_000_000;

    fn sample(&mut self, now: u64, pins: &Inputs) {
        let before = std::mem::replace(&mut self.pins, *pins);
        self.now = now;

        // For each pin that has an edge, whether it is the leading one.
        let hs_leads = (pins.hs != before.hs).then(|| self.rectifier.edge(now, pins.hs));
        let blk_leads = (pins.blk != before.blk).then(|| self.blki());

        // BCEDGE = 0 means the trailing edge of HS, but the leading edge of BLK.
        let edge = self.registers.is_set(BCEDGE);
        let triggered = match (self.registers.is_set(BCSC1), self.registers.is_set(BCSC0)) {
            (false, false) => hs_leads == Some(edge),
            (false, true) => blk_leads == Some(!edge),
            (true, _) => false,
        };
        let width = WIDTH_STEP * (u64::from(self.registers.get(BCWIDTH)) + 1);
        if triggered {
            self.input_clamp.start(now, width);
        }
        if blk_leads == Some(true) {
            self.output_clamp.start(now, width);
        }
    }

    fn next_change(&self) -> Option<u64> {
        [self.input_clamp, self.output_clamp].iter().filter_map(|pulse| pulse.end(self.now)).min()
    }

    fn outputs(&self) -> Outputs {
        let Self { registers, pins, .. } = self;
        let on = |field| registers.is_set(field);

        let steering = self.steering();
        let mut outputs = Outputs {
            contrast: registers.get(gain(CRST)),
            brightness: registers.byte(BRIG),
            drive1: registers.get(gain(DRIVE1)),
            drive2: registers.get(gain(DRIVE2)),
            drive3: registers.get(gain(DRIVE3)),
            brightness_range: registers.byte(BRIGRG),
            osd_contrast: registers.byte(OSDCRST),
            ac_mode: on(MOD),
            ibl1: registers.byte(IBL1),
            ibl2: registers.byte(IBL2),
            ibl3: registers.byte(IBL3),
            bandwidth: registers.get(BW),
            vip_deep: on(VIP),
            ib_offset: registers.get(IBOF),
            ibl_narrow: on(IBLRG),
            pb_contrast: registers.get(PBCRST),
            pb_brightness: registers.get(PBBRIG),
            viv_amplitude: registers.get(PBVIVAM),
            viv_time: registers.get(PBVIVTC),
            standby: steering.standby,
            ..Outputs::default()
        };
        Self::pass_video(steering, pins, &mut outputs);
        outputs
    }
}

impl BusChip for Stv9212 {
    fn select(&mut self, address: u8, read: bool) -> bool {
        self.registers.select();
        address == ADDRESS && !read
    }

    fn write(&mut self, byte: u8) -> Option<u16> {
        let address = self.registers.write(byte)?.address;
        rules::check_write(&mut self.registers, address);
        Some(address)
    }

    /// The chip never sends, so a master that reads anyway sees the pull-up.
    fn read(&mut self) -> ReadByte {
        ReadByte { value: 0xff, known: 0xff }
    }

    fn read_done(&mut self) {}

    fn peek(&self, sub_address: u16) -> ReadByte {
        self.registers.peek(sub_address)
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        self.registers.take_warnings()
    }
}
