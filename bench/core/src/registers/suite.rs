//! The standard scenarios for any map. On a bus that cannot read, they only write, and a model must check.

use super::layer::Registers;
use super::map::{OnRead, OnWrite, Part, Register};
use crate::check::{check_eq, warn};
use crate::run_record::rng;
use crate::sim::{clocks, reset};
use anyhow::{Context, Result};
use rand::RngExt;
use std::pin::Pin;

/// Long enough for a write to reach its flops, and for hardware that drives a field to show it.
const SETTLING_CLOCKS: u64 = 4;

type Playing<'a> = Pin<Box<dyn Future<Output = Result<()>> + 'a>>;

/// One of the standard scenarios.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Standard {
    /// Its name, which starts with `reg_`.
    pub name: &'static str,
    /// What it shows.
    pub description: &'static str,
    /// Plays it.
    pub play: fn(&Registers) -> Playing<'_>,
}

/// The scenarios for fields that only store what is written.
pub const BASIC: [Standard; 4] = [
    Standard {
        name: "reg_reset_values",
        description: "Every register has its default after power-on and after reset",
        play: |regs| Box::pin(reset_values(regs)),
    },
    Standard {
        name: "reg_read_write",
        description: "Every register keeps its writable bits and no others",
        play: |regs| Box::pin(read_write(regs)),
    },
    Standard {
        name: "reg_bit_bash",
        description: "Every bit sets and clears alone",
        play: |regs| Box::pin(bit_bash(regs)),
    },
    Standard {
        name: "reg_aliasing",
        description: "No register answers at another address; unmapped ones read zero",
        play: |regs| Box::pin(aliasing(regs)),
    },
];

/// Those for strobes, side effects and the back door.
pub const FURTHER: [Standard; 2] = [
    Standard {
        name: "reg_strobes",
        description: "A write of some bytes leaves the others alone",
        play: |regs| Box::pin(strobes(regs)),
    },
    Standard {
        name: "reg_policies",
        description: "Every field does on a read and a write what the map says, also behind the bus",
        play: |regs| Box::pin(policies(regs)),
    },
];

fn all(regs: &Registers) -> impl Iterator<Item = Register> {
    regs.map().registers.iter().copied()
}

fn default(register: Register) -> u64 {
    register.fields.iter().fold(0, |value, field| value | field.reset.unwrap_or(0))
}

async fn verify(regs: &Registers, register: Register) -> Result<()> {
    if regs.shape().can_read && register.is_readable() {
        return regs.read(register).await.map(drop);
    }
    clocks(1).await;
    Ok(())
}

/// Reads every register, and compares it with the mirror.
pub async fn verify_all(regs: &Registers) -> Result<()> {
    for register in all(regs) {
        verify(regs, register).await?;
    }
    Ok(())
}

/// Writes the bytes of `written`, but leaves untested fields as they are. A read-only register may refuse.
async fn write_bytes(regs: &Registers, register: Register, value: u64, written: u64) -> Result<()> {
    let untested = register.parts().filter(|part| !part.field().is_tested);
    let value = untested.fold(value, |value, part| value & !part.field().mask | regs.mirror().harmless(part));
    regs.write_bits(register, value & register.ones(), written)
        .await
        .or_else(|error| if register.is_writable() { Err(error) } else { Ok(()) })
}

async fn write(regs: &Registers, register: Register, value: u64) -> Result<()> {
    write_bytes(regs, register, value, register.ones()).await
}

async fn write_and_verify(regs: &Registers, register: Register, values: impl IntoIterator<Item = u64>) -> Result<()> {
    for value in values {
        write(regs, register, value).await?;
        verify(regs, register)
            .await
            .with_context(|| format!("after a write of {}", register.show(value & register.ones())))?;
    }
    Ok(())
}

async fn reset_values(regs: &Registers) -> Result<()> {
    verify_all(regs).await.context("after power-up")?;
    if reset::is_connected() {
        for register in all(regs) {
            write(regs, register, !default(register)).await?;
        }
        reset::pulse().await;
        verify_all(regs).await.context("after reset")?;
    }
    Ok(())
}

async fn read_write(regs: &Registers) -> Result<()> {
    let mut rng = rng();
    for register in all(regs) {
        let patterns = [0x00, 0xff, 0x55, 0xaa].map(|byte| u64::from_le_bytes([byte; 8]));
        write_and_verify(regs, register, patterns.into_iter().chain([rng.random(), default(register)])).await?;
    }
    Ok(())
}

async fn bit_bash(regs: &Registers) -> Result<()> {
    for register in all(regs) {
        write_and_verify(
            regs,
            register,
            (0..register.width).flat_map(|bit| [1 << bit, !(1 << bit)]).chain([default(register)]),
        )
        .await?;
    }
    Ok(())
}

async fn aliasing(regs: &Registers) -> Result<()> {
    let (map, shape, mut rng) = (regs.map(), regs.shape(), rng());
    // Each order shows a write that also reaches the registers on one side of it.
    for register in map.registers.iter().rev() {
        write(regs, *register, rng.random()).await?;
    }
    verify_all(regs).await?;
    for register in all(regs) {
        write(regs, register, rng.random()).await?;
    }
    verify_all(regs).await?;

    // A decoder that drops or confuses one address bit answers at one of these.
    let words: Vec<u64> = all(regs).flat_map(|register| shape.pieces(register)).map(|piece| piece.address).collect();
    let bits = map.address_bits.unwrap_or_else(|| words.iter().max().map_or(0, |last| 64 - last.leading_zeros()));
    for (register, piece) in all(regs).flat_map(|register| shape.pieces(register).map(move |piece| (register, piece))) {
        let neighbours = ((shape.data_bytes / shape.unit).ilog2()..bits).map(|bit| piece.address ^ 1 << bit);
        for address in neighbours.filter(|address| !words.contains(address)) {
            let marked = regs.mirror().value(register) | 1;
            write(regs, register, marked).await?;
            let other = piece.to_word(!regs.mirror().value(register) | 1);
            poke_unmapped(regs, address, other).await.with_context(|| format!("at the unmapped {address:#04x}"))?;
            verify(regs, register).await.with_context(|| format!("after a write to the unmapped {address:#04x}"))?;
            // Not left for long: a random setting may start a timer that shows in a status register.
            write(regs, register, default(register)).await?;
        }
    }
    verify_all(regs).await
}

async fn poke_unmapped(regs: &Registers, address: u64, word: u64) -> Result<()> {
    let (shape, is_strict) = (regs.shape(), regs.map().unmapped_reads_zero);
    let written = regs.bus().write(address, word, u8::MAX >> (8 - shape.data_bytes)).await;
    let read = if shape.can_read { Some(regs.bus().read(address).await) } else { None };
    if is_strict { written.and(read.map_or(Ok(()), |read| check_eq("the word", read?, 0))) } else { Ok(()) }
}

async fn strobes(regs: &Registers) -> Result<()> {
    let mut rng = rng();
    for register in all(regs).filter(|_| regs.shape().has_strobes) {
        let bytes = (0..register.width / 8).map(|byte| 0xff << (8 * byte));
        for written in bytes.flat_map(|byte| [byte, register.ones() & !byte]) {
            write(regs, register, rng.random()).await?;
            let inverse = !regs.mirror().value(register);
            write_bytes(regs, register, inverse, written).await?;
            verify(regs, register)
                .await
                .with_context(|| format!("after a write of only the bytes {}", register.show(written)))?;
        }
    }
    verify_all(regs).await
}

async fn policies(regs: &Registers) -> Result<()> {
    let mut unchecked = Vec::new();
    for part in all(regs).flat_map(Register::parts).filter(|part| part.field().is_tested) {
        let field = part.field();
        let is_plain = matches!(field.on_write, OnWrite::Store | OnWrite::Ignore) && field.on_read == OnRead::Keep;
        let is_checked = match regs.has_door(part) {
            true => through_the_back_door(regs, part).await,
            false if is_plain || field.is_volatile || field.on_read == OnRead::Hidden => {
                Ok(is_plain && !field.is_volatile)
            }
            false => from_reset(regs, part).await,
        };
        unchecked.extend((!is_checked.with_context(|| format!("trying {}", part.label()))?).then(|| part.label()));
    }
    if !unchecked.is_empty() {
        warn(format!(
            "not all that these fields do was seen, for want of a back door or since the hardware changes them: {}",
            unchecked.join(", ")
        ));
    }
    verify_all(regs).await
}

/// Zeros, ones, and two patterns that are each other's inverse.
fn patterns(part: Part) -> [u64; 4] {
    let (ones, random) = (part.field().of(u64::MAX), part.field().of(rng().random()));
    [0, ones, random, ones & !random]
}

/// Writes the field, and reads it twice for what the first read does.
async fn exercise(regs: &Registers, part: Part, value: Option<u64>) -> Result<()> {
    if let Some(value) = value {
        let kept = part.register.parts().fold(0, |kept, other| kept | regs.mirror().harmless(other));
        write(regs, part.register, kept & !part.field().mask | part.placed(value)).await?;
    }
    for _ in 0..2 {
        clocks(SETTLING_CLOCKS).await;
        if regs.has_door(part) {
            let (held, known) = regs.mirror().held(part);
            check_eq("its signal", part.placed(regs.peek(part)) & known, held & known)?;
        }
        verify(regs, part.register).await?;
    }
    Ok(())
}

/// Only reset can give such a field the bits for a write or a read to change. Says whether it does.
async fn from_reset(regs: &Registers, part: Part) -> Result<bool> {
    for value in patterns(part).map(Some).into_iter().chain([None]) {
        if reset::is_connected() {
            reset::pulse().await;
        }
        exercise(regs, part, value).await?;
        exercise(regs, part, value.map(|value| part.field().of(!part.placed(value)))).await?;
    }
    let field = part.field();
    let is_idle = match (field.on_write, field.on_read) {
        (OnWrite::Unknown, _) | (_, OnRead::Unknown) => true,
        (OnWrite::OneClears | OnWrite::ZeroClears | OnWrite::Clear, OnRead::Keep)
        | (OnWrite::Ignore, OnRead::Clear) => field.reset != Some(field.mask),
        (OnWrite::OneSets | OnWrite::ZeroSets | OnWrite::Set, OnRead::Keep) | (OnWrite::Ignore, OnRead::Set) => {
            field.reset != Some(0)
        }
        _ => false,
    };
    Ok(!is_idle)
}

/// Says whether the hardware leaves the field alone for long enough.
async fn through_the_back_door(regs: &Registers, part: Part) -> Result<bool> {
    for value in patterns(part).into_iter().filter(|_| part.field().is_volatile) {
        regs.poke(part, value);
        clocks(SETTLING_CLOCKS).await;
        if regs.peek(part) != value {
            return Ok(false);
        }
    }
    regs.take_as_steady(Some(part));
    for before in patterns(part) {
        for value in patterns(part).map(Some).into_iter().chain([None]) {
            regs.poke(part, before);
            exercise(regs, part, value).await?;
        }
    }
    regs.poke(part, part.field().of(default(part.register)));
    regs.take_as_steady(None);
    Ok(true)
}
