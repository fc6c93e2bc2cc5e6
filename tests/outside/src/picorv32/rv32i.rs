//! RV32I, from the unprivileged specification's tables of encodings.

use std::collections::BTreeMap;

/// What an instruction does that can be seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    Register {
        index: u8,
        value: u32,
    },
    /// Of a whole word. The bytes that are not written are 0.
    Store {
        address: u32,
        strobes: u8,
        word: u32,
    },
}

pub struct Hart {
    pub pc: u32,
    pub x: [u32; 32],
    pub memory: BTreeMap<u32, u8>,
}

fn signed(value: u32, bits: u32) -> u32 {
    ((value << (32 - bits)) as i32 >> (32 - bits)) as u32
}

fn alu(funct3: u32, alternative: bool, a: u32, b: u32) -> u32 {
    match (funct3, alternative) {
        (0, false) => a.wrapping_add(b),
        (0, true) => a.wrapping_sub(b),
        (1, _) => a << (b % 32),
        (2, _) => ((a as i32) < b as i32).into(),
        (3, _) => (a < b).into(),
        (4, _) => a ^ b,
        (5, false) => a >> (b % 32),
        (5, true) => (a as i32 >> (b % 32)) as u32,
        (6, _) => a | b,
        _ => a & b,
    }
}

impl Hart {
    fn load(&self, address: u32, size: u32) -> u32 {
        (0..size).rev().fold(0, |value, byte| value << 8 | u32::from(self.memory[&(address + byte)]))
    }

    /// Runs up to the first instruction that it does not know, such as EBREAK.
    pub fn run(&mut self) -> Vec<Effect> {
        std::iter::from_fn(|| self.step()).flatten().collect()
    }

    fn step(&mut self) -> Option<Option<Effect>> {
        let (pc, word) = (self.pc, self.load(self.pc, 4));
        let bits = |high: u32, low: u32| word << (31 - high) >> (31 - high + low);
        let (rd, funct3, a, b) =
            (bits(11, 7), bits(14, 12), self.x[bits(19, 15) as usize], self.x[bits(24, 20) as usize]);
        let (immediate, alternative, size) = (signed(bits(31, 20), 12), bits(30, 30) == 1, 1 << (funct3 % 4));
        self.pc += 4;
        let value = match bits(6, 0) {
            0b011_0111 => bits(31, 12) << 12,
            0b001_0111 => pc.wrapping_add(bits(31, 12) << 12),
            0b001_0011 => alu(funct3, funct3 == 5 && alternative, a, immediate),
            0b011_0011 => alu(funct3, alternative, a, b),
            0b000_0011 if funct3 < 4 => signed(self.load(a.wrapping_add(immediate), size), 8 * size),
            0b000_0011 => self.load(a.wrapping_add(immediate), size),
            0b110_0111 => std::mem::replace(&mut self.pc, a.wrapping_add(immediate) & !1),
            0b110_1111 => {
                let offset = bits(31, 31) << 20 | bits(19, 12) << 12 | bits(20, 20) << 11 | bits(30, 21) << 1;
                std::mem::replace(&mut self.pc, pc.wrapping_add(signed(offset, 21)))
            }
            0b110_0011 => {
                let offset = bits(31, 31) << 12 | bits(7, 7) << 11 | bits(30, 25) << 5 | bits(11, 8) << 1;
                let holds = [a == b, false, (a as i32) < b as i32, a < b][funct3 as usize / 2];
                self.pc = if holds == (funct3 % 2 == 0) { pc.wrapping_add(signed(offset, 13)) } else { self.pc };
                return Some(None);
            }
            0b010_0011 => {
                let address = a.wrapping_add(signed(bits(31, 25) << 5 | rd, 12));
                self.memory.extend((address..address + size).zip(b.to_le_bytes()));
                let (lane, kept) = (address % 4, b & u32::MAX >> (32 - 8 * size));
                let (strobes, word) = (((1 << size) - 1) << lane, kept << (8 * lane));
                return Some(Some(Effect::Store { address: address - lane, strobes, word }));
            }
            _ => return None,
        };
        Some((rd != 0).then(|| {
            self.x[rd as usize] = value;
            Effect::Register { index: rd as u8, value }
        }))
    }
}
