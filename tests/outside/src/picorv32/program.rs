//! Random instructions. Any sequence of them is a program that ends, so any can be left out when it shrinks.

use neckboard_bench::prelude::*;

/// No instruction writes this register. Loads, stores and JALR start from its value.
pub const BASE_REGISTER: u8 = 31;
pub const BASE: u32 = 0x600;
/// The bytes that loads and stores reach.
pub const DATA: std::ops::Range<u32> = 0x7e0..0x820;
const MOST_SKIPPED: u32 = 3;
const EBREAK: u32 = 0x0010_0073;

#[step]
pub enum Operation {
    Add,
    Sub,
    Sll,
    Slt,
    Sltu,
    Xor,
    Srl,
    Sra,
    Or,
    And,
}

#[step]
pub enum Condition {
    Eq,
    Ne,
    Lt,
    Ge,
    Ltu,
    Geu,
}

#[step]
pub struct X(#[values(0..BASE_REGISTER)] u8);

/// How many instructions a jump passes over.
#[step]
pub struct Skip(#[values(0..=MOST_SKIPPED)] u32);

/// A size as a power of two, and a place in the data, which is rounded down to it.
#[step]
pub struct Place(#[values(0..3_u32)] u32, #[values(DATA)] u32);

#[step]
pub enum Instruction {
    #[weight(16)]
    Register(Operation, X, X, X),
    #[weight(6)]
    Immediate(Operation, X, X, #[values(-2048..2048_i32)] i32),
    #[weight(2)]
    Lui(X, #[values(0..1_u32 << 20)] u32),
    #[weight(2)]
    Auipc(X, #[values(0..1_u32 << 20)] u32),
    /// Most operations make small values, and loads bring back large ones.
    #[weight(8)]
    Load {
        rd: X,
        place: Place,
        unsigned: bool,
    },
    #[weight(3)]
    Store(X, Place),
    #[weight(3)]
    Branch(Condition, X, X, Skip),
    Jal(X, Skip),
    Jalr(X, Skip),
}

impl Operation {
    /// Its funct3 and funct7.
    fn code(&self) -> (u32, u32) {
        let funct3 = [0, 0, 1, 2, 3, 4, 5, 5, 6, 7][self.clone() as usize];
        (funct3, if matches!(self, Self::Sub | Self::Sra) { 0x20 } else { 0 })
    }
}

impl Instruction {
    fn encode(&self, pc: u32) -> u32 {
        let word = |opcode: u32, rd: u32, funct3: u32, rs1: u8, upper: u32| {
            upper << 20 | u32::from(rs1) << 15 | funct3 << 12 | rd << 7 | opcode
        };
        let offset = |&Place(size, address): &Place| (address >> size << size) - BASE;
        let distance = |skip: &Skip| 4 * (skip.0 + 1);
        match self {
            Self::Register(operation, rd, a, b) => {
                word(0x33, rd.0.into(), operation.code().0, a.0, operation.code().1 << 5 | u32::from(b.0))
            }
            Self::Immediate(operation, rd, a, value) => {
                let ((funct3, funct7), value) = (operation.code(), *value as u32);
                word(0x13, rd.0.into(), funct3, a.0, if funct3 % 4 == 1 { funct7 << 5 | value & 31 } else { value })
            }
            Self::Lui(rd, upper) => upper << 12 | word(0x37, rd.0.into(), 0, 0, 0),
            Self::Auipc(rd, upper) => upper << 12 | word(0x17, rd.0.into(), 0, 0, 0),
            Self::Load { rd, place, unsigned } => word(
                0x03,
                rd.0.into(),
                place.0 | u32::from(*unsigned && place.0 < 2) << 2,
                BASE_REGISTER,
                offset(place),
            ),
            Self::Store(source, place) => {
                word(0x23, offset(place) & 31, place.0, BASE_REGISTER, offset(place) & !31 | u32::from(source.0))
            }
            Self::Branch(condition, a, b, skip) => {
                word(0x63, distance(skip), [0, 1, 4, 5, 6, 7][condition.clone() as usize], a.0, b.0.into())
            }
            Self::Jal(rd, skip) => word(0x6f, rd.0.into(), 0, 0, distance(skip)),
            Self::Jalr(rd, skip) => word(0x67, rd.0.into(), 0, BASE_REGISTER, (pc + distance(skip)).wrapping_sub(BASE)),
        }
    }
}

/// The bytes from address 0. Wherever the last jump lands, it finds an EBREAK.
pub fn assemble(instructions: impl Iterator<Item = Instruction>) -> Vec<u8> {
    let words = instructions.zip((0..).step_by(4)).map(|(instruction, pc)| instruction.encode(pc));
    let bytes: Vec<u8> = words.chain([EBREAK; MOST_SKIPPED as usize + 1]).flat_map(u32::to_le_bytes).collect();
    assert!(bytes.len() <= DATA.start as usize, "the program reaches its data");
    bytes
}
