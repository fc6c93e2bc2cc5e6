//! The steps that the standard scenarios share.

use crate::check::count;
use crate::registers::{Part, Register, Registers};
use crate::sim::clocks;
use anyhow::{Context, Result, ensure};

/// Long enough for a write to reach its flops, and for hardware that drives a field to show it.
pub const SETTLING_CLOCKS: u64 = 4;

pub fn all(regs: &Registers) -> impl Iterator<Item = Register> {
    regs.map().registers.iter().copied()
}

pub fn default(register: Register) -> u64 {
    register.fields.iter().fold(0, |value, field| value | field.reset.unwrap_or(0))
}

pub fn doors(regs: &Registers, register: Register) -> impl Iterator<Item = Part> {
    register.parts().filter(|part| regs.has_door(*part))
}

/// Compares a register with the mirror, through its back doors and then through the bus.
pub async fn verify(regs: &Registers, register: Register) -> Result<()> {
    for part in doors(regs, register) {
        clocks(SETTLING_CLOCKS).await;
        let (held, known) = regs.mirror().held(part);
        verify_signal(regs, part, part.field().of(held), part.field().of(known))?;
    }
    if regs.shape().can_read && register.is_readable() {
        return regs.read(register).await.map(drop);
    }
    clocks(1).await;
    Ok(())
}

pub fn verify_signal(regs: &Registers, part: Part, expected: u64, known: u64) -> Result<()> {
    let actual = regs.peek(part);
    count(u64::from(known != 0));
    ensure!((actual ^ expected) & known == 0, "the signal of {} is {actual:#x}, expected {expected:#x}", part.label());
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
pub async fn write_bytes(regs: &Registers, register: Register, value: u64, written: u64) -> Result<()> {
    let untested = register.parts().filter(|part| !part.field().is_tested);
    let value = untested.fold(value, |value, part| value & !part.field().mask | regs.mirror().harmless(part));
    regs.write_bits(register, value & register.ones(), written)
        .await
        .or_else(|error| if register.is_writable() { Err(error) } else { Ok(()) })
}

pub async fn write(regs: &Registers, register: Register, value: u64) -> Result<()> {
    write_bytes(regs, register, value, register.ones()).await
}

pub async fn write_and_verify(
    regs: &Registers,
    register: Register,
    values: impl IntoIterator<Item = u64>,
) -> Result<()> {
    for value in values {
        write(regs, register, value).await?;
        verify(regs, register)
            .await
            .with_context(|| format!("after a write of {}", register.show(value & register.ones())))?;
    }
    Ok(())
}
