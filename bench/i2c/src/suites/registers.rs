//! Scenarios for the pointer and the software reset. A map that cannot be read is checked by the scoreboard alone.

use crate::regs::{Field, Increment, Register, Regs};
use crate::stage::Stage;
use anyhow::Result;
use neckboard_core::check::check_eq;
use neckboard_core::rng;
use neckboard_core::sim::clocks;
use rand::RngExt;

/// Checks a register against what was written to it.
pub(super) async fn verify(regs: &Regs, register: Register) -> Result<()> {
    if regs.map().readable {
        return regs.check(register, regs.mirror(register)).await;
    }
    clocks(1).await;
    Ok(())
}

async fn verify_all(regs: &Regs) -> Result<()> {
    for &register in regs.map().registers {
        verify(regs, register).await?;
    }
    Ok(())
}

pub async fn software_reset(stage: &Stage) -> Result<()> {
    let regs = &stage.regs;
    let field: Field = regs.map().soft_reset.expect("registered only for a map that has one");
    for &register in regs.map().registers.iter().filter(|register| **register != field.register) {
        regs.write(register, !register.default).await?;
    }
    regs.write(field.register, !field.mask).await?;
    // A decoder that drops an address bit would reset at one of these.
    let neighbours = (0..8 * regs.map().sub_address_bytes).map(|bit| field.register.address ^ 1 << bit);
    for address in neighbours.filter(|&address| regs.map().at(address).is_none()) {
        regs.write_at(address, &[field.mask]).await?;
    }
    verify_all(regs).await?;

    // The transfer goes on: the byte after the reset is acknowledged too.
    regs.write_at(field.register.address, &[field.mask, 0x00]).await?;
    verify_all(regs).await
}

pub async fn pointer(stage: &Stage) -> Result<()> {
    let (regs, map, mut rng) = (&stage.regs, stage.regs.map(), rng());
    let first = map.registers[0];
    regs.write_at(first.address, &rng.random::<[u8; 3]>()).await?;
    regs.write_at(map.last_address(), &rng.random::<[u8; 3]>()).await?;
    verify_all(regs).await?;
    if map.readable {
        read_on(stage, first.address, map.increment != Increment::Never).await?;
        read_on(stage, map.last_address() - 1, map.increment != Increment::Never).await?;
    }
    if map.readable && map.increment != Increment::Never {
        read_through_unmapped(stage).await?;
    }
    if let Increment::Unless(hold) = map.increment {
        // The step after each byte obeys the bit as it was before that byte.
        regs.write_at(hold.register.address, &[hold.mask, 0x11, 0x22]).await?;
        regs.write_at(first.address, &rng.random::<[u8; 3]>()).await?;
        verify_all(regs).await?;
        if map.readable {
            read_on(stage, first.address, false).await?;
        }
        regs.write_at(hold.register.address, &[0x00, 0x00, 0x33]).await?;
        verify_all(regs).await?;
    }
    Ok(())
}

/// Reads four bytes in two transfers, with part of a sub-address sent between them.
async fn read_on(stage: &Stage, start: u16, steps: bool) -> Result<()> {
    let map = stage.regs.map();
    let mut bytes = stage.regs.read_at(start, 2).await?;
    stage.i2c.write(map.address, &map.sub_address(!start)[1..]).await?;
    bytes.extend(stage.i2c.read(map.address, 2).await?);
    let held = |offset: u16| {
        map.at(start.wrapping_add(offset * u16::from(steps)) & map.last_address())
            .map_or(0, |register| stage.regs.mirror(register))
    };
    check_eq(&format!("four bytes from {}", map.label(start)), bytes, (0..4).map(held).collect())
}

/// Unmapped addresses all read alike, so a wrong step among them shows only once the burst reaches a register.
async fn read_through_unmapped(stage: &Stage) -> Result<()> {
    let map = stage.regs.map();
    let (first, last) = (map.registers[0].address, map.last_address());
    // From just below the first register, or one address bit away from there; then all the way round from the top.
    let flips = (0..8 * map.sub_address_bytes).map(|bit| 1 << bit).chain([0]);
    let near = flips.flat_map(|flip| [2, 3].map(|below| ((first.wrapping_sub(below) ^ flip) & last, 8)));
    for (start, count) in near.chain([(last - 1, usize::from(first) + 8)]) {
        for (offset, byte) in stage.regs.read_at(start, count).await?.into_iter().enumerate() {
            let address = start.wrapping_add(offset as u16) & last;
            let held = map.at(address).map_or(0, |register| stage.regs.mirror(register));
            check_eq(&format!("{} in a burst from {}", map.label(address), map.label(start)), byte, held)?;
        }
    }
    Ok(())
}
