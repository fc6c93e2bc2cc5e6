//! Bit-bangs I²C at 400 kHz on a 12 MHz clock, evaluating both edges of every clock.

use crate::Lm1269;
use marlin::verilog::prelude::*;

// Fast mode's times, in clocks.
const DATA_HOLD: u64 = 4;
const DATA_SETUP: u64 = 12;
const HIGH: u64 = 14;
const START_OR_STOP: u64 = 7;
const BUS_FREE: u64 = 16;

const ADDRESS: u8 = 0x6e;

pub struct Master<'a> {
    chip: Lm1269<'a>,
    /// The master's own side of SDA.
    sda: bool,
    pub cycles: u64,
}

impl<'a> Master<'a> {
    pub fn power_up(chip: Lm1269<'a>) -> Self {
        let mut master = Self { chip, sda: true, cycles: 0 };
        master.hold(true, true, BUS_FREE);
        master.chip.rst_ni = 1;
        master.hold(true, true, BUS_FREE);
        master
    }

    pub fn write(&mut self, register: u8, bytes: [u8; 4]) {
        self.point_at(register);
        bytes.into_iter().for_each(|byte| self.send(byte));
        self.stop();
    }

    pub fn read(&mut self, register: u8) -> [u8; 4] {
        self.point_at(register);
        self.pulse(true, START_OR_STOP);
        self.start();
        self.send(ADDRESS << 1 | 1);
        let bytes = [false, false, false, true].map(|nack| self.exchange(0xff, nack));
        self.stop();
        bytes
    }

    fn point_at(&mut self, register: u8) {
        self.start();
        self.send(ADDRESS << 1);
        self.send(register);
    }

    fn start(&mut self) {
        self.hold(true, false, START_OR_STOP);
    }

    fn stop(&mut self) {
        self.pulse(false, START_OR_STOP);
        self.hold(true, true, BUS_FREE);
    }

    fn send(&mut self, byte: u8) {
        self.exchange(byte, true);
    }

    /// Clocks out nine bits, and returns what SDA showed in the first eight.
    fn exchange(&mut self, byte: u8, ninth: bool) -> u8 {
        let seen = (0..8).rev().fold(0, |seen, bit| seen << 1 | self.pulse(byte >> bit & 1 == 1, HIGH));
        self.pulse(ninth, HIGH);
        seen
    }

    /// Returns SDA as it is at the end.
    fn pulse(&mut self, sda: bool, high: u64) -> u8 {
        self.hold(false, self.sda, DATA_HOLD);
        self.hold(false, sda, DATA_SETUP);
        self.hold(true, sda, high);
        self.chip.sda_i
    }

    fn hold(&mut self, scl: bool, sda: bool, clocks: u64) {
        self.sda = sda;
        self.chip.scl_i = scl.into();
        for _ in 0..clocks {
            self.chip.sda_i = (sda && self.chip.sda_oe_o == 0).into();
            self.chip.clk_i = 0;
            self.chip.eval();
            self.chip.clk_i = 1;
            self.chip.eval();
        }
        self.cycles += clocks;
    }
}
