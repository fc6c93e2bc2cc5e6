//! Scenarios for reset values, storage and the decoder.

use super::access::{all, default, doors, verify, verify_all, verify_signal, write, write_and_verify};
use crate::check::check_eq;
use crate::registers::{OnRead, Part, Registers};
use crate::run_record::{advise, rng};
use crate::sim::{clocks, reset};
use anyhow::{Context, Result};
use rand::RngExt;

pub async fn reset_values(regs: &Registers) -> Result<()> {
    verify_all(regs).await.context("after power-up")?;
    if !reset::is_connected() {
        return Ok(());
    }
    for register in all(regs) {
        write(regs, register, !default(register)).await?;
    }
    verify_doors_in_reset(regs).await.context("in reset")?;
    reset::pulse().await;
    for register in all(regs).filter(|register| regs.shape().can_read && register.is_readable()) {
        let value = regs.read(register).await.context("after reset")?;
        let is_other = |part: &Part| part.field().reset.is_some_and(|reset| reset != value & part.field().mask);
        let visible = register.parts().filter(|part| part.field().on_read != OnRead::Hidden && !regs.has_door(*part));
        for part in visible.filter(is_other) {
            let (name, value) = (part.label(), part.field().of(value));
            advise(format!(
                "{name} reads {value:#x} after reset, not its reset value; a back door would tell whether the hardware has changed it"
            ));
        }
    }
    verify_all(regs).await.context("after reset")
}

/// While the reset lasts, the hardware cannot have changed a field.
async fn verify_doors_in_reset(regs: &Registers) -> Result<()> {
    let parts = all(regs).flat_map(|register| doors(regs, register));
    let parts: Vec<(Part, u64)> = parts.filter_map(|part| Some((part, part.field().of(part.field().reset?)))).collect();
    if parts.is_empty() {
        return Ok(());
    }
    let tested = parts.iter().filter(|(part, _)| part.field().is_tested);
    tested.for_each(|&(part, value)| regs.poke(part, part.field().of(u64::MAX) & !value));
    clocks(1).await;
    reset::hold().await;
    parts.into_iter().try_for_each(|(part, value)| verify_signal(regs, part, value, u64::MAX))
}

pub async fn read_write(regs: &Registers) -> Result<()> {
    let mut rng = rng();
    for register in all(regs) {
        let patterns = [0x00, 0xff, 0x55, 0xaa].map(|byte| u64::from_le_bytes([byte; 8]));
        write_and_verify(regs, register, patterns.into_iter().chain([rng.random(), default(register)])).await?;
    }
    Ok(())
}

pub async fn bit_bash(regs: &Registers) -> Result<()> {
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

pub async fn aliasing(regs: &Registers) -> Result<()> {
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
