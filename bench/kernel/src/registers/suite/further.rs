//! Scenarios for strobes and side effects, which lean on the back doors.

use super::access::{SETTLING_CLOCKS, all, default, doors, verify, verify_all, write, write_bytes};
use crate::registers::{OnRead, OnWrite, Part, Register, Registers};
use crate::run_record::{advise, rng};
use crate::sim::{clocks, reset};
use anyhow::{Context, Result};
use rand::RngExt;

/// Finds the fields that the hardware could change, but leaves alone while only the bus is busy.
async fn find_steady(regs: &Registers) {
    let parts = all(regs).flat_map(|register| doors(regs, register));
    for part in parts.filter(|part| part.field().is_volatile && part.field().is_tested) {
        let mut holds = true;
        for value in patterns(part) {
            regs.poke(part, value);
            clocks(SETTLING_CLOCKS).await;
            holds &= regs.peek(part) == value;
        }
        regs.mirror().steady.extend(holds.then_some(part));
    }
}

/// Gives a register `value` as far as it can: a write-one-to-clear field takes it only through its back door.
async fn fill(regs: &Registers, register: Register, value: u64) -> Result<()> {
    write(regs, register, value).await?;
    for part in doors(regs, register).filter(|part| part.field().is_tested) {
        clocks(SETTLING_CLOCKS).await;
        regs.poke(part, part.field().of(value));
    }
    Ok(())
}

/// In some round, each register is all ones while any one other is written with zeros, and the other way round.
pub async fn isolation(regs: &Registers) -> Result<()> {
    find_steady(regs).await;
    let forwards: Vec<(usize, Register)> = all(regs).enumerate().collect();
    for bit in 0..=forwards.len().max(1).ilog2() + 1 {
        for (ones_where, is_reversed) in [(0, false), (1, false), (0, true), (1, true)] {
            let mut order = forwards.clone();
            order.sort_by_key(|(index, _)| if is_reversed { !index } else { *index });
            for (index, register) in order {
                fill(regs, register, if index >> bit & 1 == ones_where { u64::MAX } else { 0 }).await?;
            }
            verify_all(regs).await.context("after writes to the other registers")?;
        }
    }
    Ok(())
}

pub async fn strobes(regs: &Registers) -> Result<()> {
    find_steady(regs).await;
    for register in all(regs).filter(|_| regs.shape().has_strobes) {
        let has_once =
            register.fields.iter().any(|field| field.on_write == OnWrite::StoreOnce) && reset::is_connected();
        for strobes in 0..1_u64 << (register.width / 8) {
            let written = u64::from_le_bytes(std::array::from_fn(|byte| (strobes >> byte & 1) as u8 * 0xff));
            for (before, value) in [(0, u64::MAX), (u64::MAX, 0), (u64::MAX, u64::MAX), (0, 0)] {
                if has_once {
                    reset::pulse().await
                } else {
                    fill(regs, register, before).await?
                }
                write_bytes(regs, register, value, written).await?;
                for piece in regs.shape().pieces(register).filter(|_| written == 0) {
                    // A slave may refuse a write of no bytes.
                    _ = regs.bus().write(piece.address, piece.to_word(value), 0).await;
                }
                let only = || format!("after a write of only the bytes {}", register.show(written));
                verify(regs, register).await.with_context(only)?;
            }
        }
    }
    verify_all(regs).await
}

pub async fn policies(regs: &Registers) -> Result<()> {
    find_steady(regs).await;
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
        advise(format!(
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
    if !regs.mirror().is_steady(part) {
        return Ok(false);
    }
    for before in patterns(part) {
        for value in patterns(part).map(Some).into_iter().chain([None]) {
            regs.poke(part, before);
            exercise(regs, part, value).await?;
        }
    }
    regs.poke(part, part.field().of(default(part.register)));
    Ok(true)
}
